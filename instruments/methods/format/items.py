"""An item of calibration: its fields, and its measurement model."""

from typing import Annotated, Literal, Self

import pydantic
from pydantic import model_validator

from instruments.methods.format.fields import (
    Field,
    Formula,
    Name,
    Short,
    Small,
    Symbol,
    Title,
    most,
    one_way,
)
from instruments.methods.format.layouts import Layout
from instruments.methods.tables import Frozen, Text
from uncertainty import formulas
from uncertainty.errors import RefusalError, gettext_noop
from uncertainty.terms import Estimator

# Each way to give a term, with the keys that only it takes.
_WAYS = {
    "repeatability": {"study", "averaged", "estimator", "or_resolution"},
    "standard": {"at", "pieces", "channel", "part"},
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

    title: Title | None = None
    unit: Symbol
    """The unit that its line of the budget is shown in."""
    when: Formula | None = None
    """A condition. Where it does not hold, the term is left out."""
    dof: Formula | None = None
    """Its degrees of freedom. A repeatability has its own; any other term's are infinite."""

    repeatability: Formula | None = None
    """The readings, for a Type A term with u = s/√m."""
    study: Formula | None = None
    """A separate series that gives s instead, where it is filled in."""
    averaged: Formula | None = None
    """m, the readings that the result averages. By default, all of them."""
    estimator: Estimator = "bessel"
    """How s is found: by Bessel's formula, or by the range method."""
    or_resolution: Formula | None = None
    """A resolution r. Only the larger of s/√m and r/(2√3) counts."""

    standard: Name | None = None
    """The role whose traceability certificate gives u."""
    at: Formula | None = None
    """The reading at which the standard is used."""
    pieces: Name | None = None
    """Instead of `at`, the field that names the pieces used. Their u are added linearly."""
    channel: Formula | None = None
    """The standard's sensor, from 1."""
    part: Literal["accuracy", "certificate", "drift"] = "accuracy"
    """The standard's accuracy, the U of its certified point, or the half-width of its drift."""

    half_width: Formula | None = None
    """For a quantity that lies within ± this."""
    distribution: Literal["rectangular", "triangular", "arcsine"] = "rectangular"

    u: Formula | None = None
    """A standard uncertainty, given as such."""

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        one_way(self, *_WAYS)
        given = self.model_fields_set
        needs = [(key, way) for way, keys in _WAYS.items() for key in sorted(keys)]
        one_way(self, "at", "pieces", or_none=True)
        one_way(self, "channel", "pieces", or_none=True)
        needs += [] if self.pieces else [("standard", "at")]
        for key, needed in [*needs, ("u", "title"), ("half_width", "title")]:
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
    """The result may lie this far to either side."""
    at_most: Formula | None = None
    at_least: Formula | None = None
    about: Formula | None = None
    """What the limit is measured from, where that is not zero."""
    replaced_by: Formula | None = None
    """The field that overrides the limit where it is filled in."""
    reference: bool = False
    """The specification gives the limit for reference only."""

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
    title: Title
    formula: Formula
    unit: Symbol
    unit_from: Name | None = None
    """The choice that gives the unit in which each row states it. Plots keep to `unit`."""
    uncertainty: bool = True
    """False prints no U, though the terms carry on into other results."""
    places: Annotated[int, pydantic.Field(ge=0, le=20)] | None = None
    """The decimal places of a result without U."""
    plus_minus: bool = False
    """Prints ± before the value."""
    limit: Limit | None = None


class Rule(Frozen):
    holds: Formula
    """The condition that each row must meet."""
    at: Name
    """The field, or else the role, at which the message is shown."""
    severity: Literal["blocking", "deviation", "note"]
    """Whether breaking it stops the record, needs a written deviation, or is only noted."""
    message: Text


class Item(Frozen):
    title: Title
    clause: Short
    """Where the specification describes it."""
    instruction: Text
    """What the form tells the calibrator to do."""
    optional: bool = False
    """It may be left out without a deviation."""
    rows: Small = 1
    """The fewest different points."""
    points: Annotated[tuple[dict[str, Short], ...], most(200)] = ()
    """The rows that the specification prescribes, such as { setting = "5" }."""
    points_within: Annotated[float, pydantic.Field(ge=0, le=1)] = 0
    """0.05 accepts a setting within 5 % of a prescribed one."""
    suggested: Annotated[tuple[dict[str, Short], ...], most(200)] = ()
    """Rows that a new form offers, and that nobody must keep."""

    fields: Annotated[dict[Name, Field], most(100)]
    steps: Annotated[dict[Name, Formula], most(100)] = {}
    """Named formulas that are not printed."""
    terms: Annotated[dict[Name, Term], most(100)] = {}
    results: Annotated[dict[Name, Result], most(100)]
    rules: Annotated[tuple[Rule, ...], most(100)] = ()
    record: Annotated[tuple[Layout, ...], most(20)]
    """The tables of the form and the raw record. Every field needs a place in one."""

    @property
    def point_fields(self) -> list[str]:
        """The fields marked `point` that every row has, in the file's order."""
        return [name for name, field in self.fields.items() if field.point and not field.optional]

    @property
    def point_numbers(self) -> list[str]:
        return [name for name in self.point_fields if self.fields[name].shape == "number"]

    @property
    def point(self) -> str | None:
        """The number at which a row is calibrated: where a standard is used, or else the first."""
        numbers, used_at = self.point_numbers, [t.at.names for t in self.terms.values() if t.at]
        on_a_standard = [name for name in numbers if self.fields[name].read_on or {name} in used_at]
        return next(iter(on_a_standard or numbers), None)

    @property
    def naming_fields(self) -> list[str]:
        """The first of these that is filled in names its row. A choice of unit never does."""
        passed_over = {field.unit_from for field in self.fields.values()}
        passed_over |= set(self.point_numbers) - {self.point}
        return [name for name in self.point_fields if name not in passed_over]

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
        named = [field.read_on or field.pieces_of for field in self.fields.values()]
        return {role for role in (*named, *(t.standard for t in self.terms.values())) if role}
