"""A method: one specification's items, standards, conditions and layouts."""

from functools import cached_property
from typing import Annotated, Any, Literal

import pydantic

from instruments.methods.format.fields import Field, Name, Quantity, Symbol
from instruments.methods.format.items import Item, Term
from instruments.methods.format.layouts import Layout
from instruments.methods.tables import Frozen, Text

REPEATABILITY = Text(zh="测量重复性", en="Repeatability")


class Specification(Frozen):
    title: Text
    code: Text = Text(zh="", en="")


class Span(Frozen):
    start: Quantity | None = pydantic.Field(None, alias="from")
    to: Quantity | None = None


class Allowance(Frozen):
    absolute: Quantity | None = None
    relative: Quantity | None = None


class Role(Frozen):
    """What a standard must be to serve. `Method.items_needing` says where it serves."""

    title: Text
    unit: Symbol
    several: bool = False
    range: Span = Span.model_validate({})
    resolution: Quantity | None = None
    accuracy: Allowance | None = None
    channels: int = 1


class Departure(Frozen):
    clause: str
    text: Text


class Expected(Frozen):
    value: float
    U: float | None = None
    text: str | None = None
    U_text: str | None = None


class Example(Frozen):
    """A record, and results by their paths within its items, such as `force.0.error`."""

    title: Text
    record: dict[str, Any]
    expected: Annotated[dict[str, Expected], pydantic.Field(min_length=1)]


class Method(Frozen):
    format: Literal[1]
    code: Annotated[str, pydantic.Field(pattern=r"^[a-z0-9]+(-[a-z0-9]+)*$", max_length=50)]
    title: Text
    specification: Specification
    interval_months: Annotated[int, pydantic.Field(ge=1)]
    k: Annotated[float, pydantic.Field(ge=1, le=10)] = 2

    environment: dict[Name, Field]
    details: dict[Name, Field] = {}
    standards: dict[Name, Role]
    items: dict[Name, Item]
    certificate: tuple[Layout, ...]
    departures: tuple[Departure, ...] = ()
    examples: tuple[Example, ...] = ()

    @cached_property
    def names_used(self) -> frozenset[str]:
        """Every name that a formula reads."""
        formulas = [formula for item in self.items.values() for formula in item.formulas]
        return frozenset(name for formula in formulas for name in formula.names)

    def items_needing(self, role: str) -> list[str]:
        return [name for name, item in self.items.items() if role in item.roles]

    def term_title(self, term: Term) -> Text:
        return term.title or (
            self.standards[term.standard].title if term.standard else REPEATABILITY
        )
