"""An item of calibration: its fields, and its measurement model."""

from typing import Annotated, Literal, Self

import pydantic
from pydantic import model_validator

from instruments.methods.format.fields import Field, Formula, Name, Small, Symbol, one_way
from instruments.methods.format.layouts import Layout
from instruments.methods.tables import Frozen, Text
from uncertainty import formulas
from uncertainty.errors import RefusalError, gettext_noop
from uncertainty.terms import Estimator

# Each way to give a term, with the keys that only it takes.
_WAYS = {
    "repeatability": {"study", "averaged", "estimator", "or_resolution"},
    "standard": {"at", "channel", "part"},
    "half_width": {"distribution"},
    "u": set(),
}


class Part(Frozen):
    @property
    def formulas(self) -> dict[str, formulas.Formula]:
        """Each formula of this part, under its key in the file."""
        return {key: value for key, value in self if isinstance(value, formulas.Formula)}


class Term(Part):
    """A zero with an uncertainty."""

    title: Text | None = None
    unit: Symbol
    when: Formula | None = None
    dof: Formula | None = None

    repeatability: Formula | None = None
    study: Formula | None = None
    averaged: Formula | None = None
    estimator: Estimator = "bessel"
    or_resolution: Formula | None = None

    standard: Name | None = None
    at: Formula | None = None
    channel: Formula | None = None
    part: Literal["accuracy", "certificate", "drift"] = "accuracy"

    half_width: Formula | None = None
    distribution: Literal["rectangular", "triangular", "arcsine"] = "rectangular"

    u: Formula | None = None

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        one_way(self, *_WAYS)
        given = self.model_fields_set
        needs = [(key, way) for way, keys in _WAYS.items() for key in sorted(keys)]
        for key, needed in [*needs, ("standard", "at"), ("u", "title"), ("half_width", "title")]:
            if key in given and needed not in given:
                raise RefusalError(
                    "incomplete",
                    gettext_noop("“%(key)s” needs “%(needed)s” beside it. Add it."),
                    key=key,
                    needed=needed,
                )
        return self


class Limit(Part):
    within: Formula | None = None
    at_most: Formula | None = None
    at_least: Formula | None = None
    about: Formula | None = None
    replaced_by: Formula | None = None
    reference: bool = False

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        one_way(self, "within", "at_most", "at_least")
        return self

    @property
    def sign(self) -> str:
        return "±" if self.within else "≤" if self.at_most else "≥"

    @property
    def bound(self) -> formulas.Formula:
        return next(bound for bound in (self.within, self.at_most, self.at_least) if bound)

    def __str__(self) -> str:
        return f"{self.about or ''} {self.sign} {self.bound}".strip()


class Result(Frozen):
    title: Text
    formula: Formula
    unit: Symbol
    uncertainty: bool = True  # false prints no U, though the terms carry on into other results
    places: Annotated[int, pydantic.Field(ge=0, le=20)] | None = None
    plus_minus: bool = False
    limit: Limit | None = None


class Rule(Frozen):
    holds: Formula
    at: Name
    severity: Literal["blocking", "deviation", "note"]
    message: Text


class Item(Frozen):
    title: Text
    clause: str
    instruction: Text
    optional: bool = False
    rows: Small = 1
    points: tuple[dict[str, str], ...] = ()
    points_within: Annotated[float, pydantic.Field(ge=0, le=1)] = 0
    suggested: tuple[dict[str, str], ...] = ()

    fields: dict[Name, Field]
    steps: dict[Name, Formula] = {}
    terms: dict[Name, Term] = {}
    results: dict[Name, Result]
    rules: tuple[Rule, ...] = ()
    record: tuple[Layout, ...]

    @property
    def formulas(self) -> list[formulas.Formula]:
        limits = [result.limit for result in self.results.values() if result.limit]
        return [
            *self.steps.values(),
            *(result.formula for result in self.results.values()),
            *(rule.holds for rule in self.rules),
            *(
                formula
                for part in (*self.terms.values(), *limits)
                for formula in part.formulas.values()
            ),
            *(count for field in self.fields.values() for count in field.counts),
        ]

    @property
    def roles(self) -> set[str]:
        """The standards without which this item cannot be done."""
        named = [field.read_on for field in self.fields.values()]
        return {role for role in (*named, *(t.standard for t in self.terms.values())) if role}
