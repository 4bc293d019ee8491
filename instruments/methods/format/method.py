"""A method: one specification's items, standards, conditions and layouts."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

import pydantic
from pydantic import model_validator

from instruments.methods.format.fields import (
    Field,
    Name,
    Quantity,
    Short,
    Symbol,
    Title,
    most,
    one_way,
)
from instruments.methods.format.items import Item, Term
from instruments.methods.format.layouts import Layout
from instruments.methods.tables import Frozen, Text
from uncertainty.errors import RefusalError, gettext_noop

REPEATABILITY = Text(zh="测量重复性", en="Repeatability")


class Specification(Frozen):
    title: Title
    code: Title = Text(zh="", en="")
    """The code that certificates cite, unless the lab types another."""


class Span(Frozen):
    start: Quantity | None = pydantic.Field(None, alias="from")
    to: Quantity | None = None


class Allowance(Frozen):
    absolute: Quantity | None = None
    relative: Quantity | None = None
    """A part of the reading, such as "0.1 %"."""


class Role(Frozen):
    """What a standard must be to serve."""

    title: Title
    unit: Symbol
    several: bool = False
    """More than one standard may serve in a record."""
    range: Span = Span.model_validate({})
    """What its range must cover."""
    resolution: Quantity | None = None
    """The coarsest that will do."""
    accuracy: Allowance | None = None
    """The largest MPE, or U at k = 2, that will do."""
    channels: Annotated[int, pydantic.Field(ge=1, le=1000)] = 1
    """The fewest sensors."""


class Departure(Frozen):
    clause: Short
    text: Text


class Expected(Frozen):
    """What a result must come to. Give one key at least."""

    value: float | None = None
    """Unrounded, in the result's unit. It must agree to 1e-9."""
    U: float | None = None
    """Unrounded. It must agree to 1e-6 of itself."""
    text: str | None = None
    """The value as it is printed."""
    U_text: str | None = None
    k_text: str | None = None
    """The coverage factor as it is printed, where the method gives p."""

    @model_validator(mode="after")
    def _expects_something(self) -> Self:
        if not self.model_fields_set:
            template = gettext_noop("Give at least one of: %(keys)s.")
            raise RefusalError("incomplete", template, keys=", ".join(type(self).model_fields))
        return self


class Example(Frozen):
    """A record, and results by their paths within its items, such as `force.0.error`."""

    title: Title
    record: dict[str, Any]
    expected: Annotated[dict[str, Expected], pydantic.Field(min_length=1)]


class Method(Frozen):
    format: Literal[1]
    code: Annotated[str, pydantic.Field(pattern=r"^[a-z0-9]+(-[a-z0-9]+)*$", max_length=50)]
    """The method's name, in small letters, digits and hyphens."""
    title: Title
    specification: Specification
    interval_months: Annotated[int, pydantic.Field(ge=1, le=240)]
    """The interval that the specification suggests."""
    k: Annotated[float, pydantic.Field(ge=1, le=10)] = 2
    """The coverage factor."""
    p: Annotated[float, pydantic.Field(ge=0.68, le=0.9999)] | None = None
    """Instead of k, a coverage probability such as 0.95. Each result then has its own k."""

    environment: Annotated[dict[Name, Field], most(100)]
    """The conditions, typed once for the record and printed on the certificate."""
    details: Annotated[dict[Name, Field], most(100)] = {}
    """Whatever else is typed once for the record, such as the device's range or class."""
    standards: Annotated[dict[Name, Role], most(50)]
    """The roles in which standards from the register serve."""
    items: Annotated[dict[Name, Item], most(100)]
    certificate: Annotated[tuple[Layout, ...], most(100)]
    """The tables of the certificate's results."""
    departures: tuple[Departure, ...] = ()
    """Where the method departs from the specification, or is still to be checked against it."""
    examples: Annotated[tuple[Example, ...], most(50)] = ()

    @model_validator(mode="after")
    def _has_one_coverage(self) -> Self:
        one_way(self, "k", "p", or_none=True)
        return self

    @property
    def coverage(self) -> str:
        """What all its U have in common, as a heading says it."""
        return f"*p* = {100 * self.p:g} %" if self.p else f"*k* = {self.k:g}"

    @cached_property
    def names_used(self) -> frozenset[str]:
        """Every name that a formula reads."""
        formulas = [formula for item in self.items.values() for formula in item.formulas]
        return frozenset(name for formula in formulas for name in formula.names)

    def takes_values_of(self, role: str) -> bool:
        """Whether a result rests on this standard's certified values or drift."""
        fields = (field for item in self.items.values() for field in item.fields.values())
        names = {f"{role}.{each}" for each in ("value", "correction", "drift")}
        return bool(names & self.names_used) or any(field.pieces_of == role for field in fields)

    @property
    def details_printed(self) -> set[str]:
        """Those among the certificate's results. The others are the lab's own notes."""
        sections = (section for layout in self.certificate for section in layout.sections)
        return {section.detail for section in sections if section.detail}

    def term_title(self, term: Term) -> Text:
        return term.title or (
            self.standards[term.standard].title if term.standard else REPEATABILITY
        )
