"""The three kinds of table that specifications draw."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from instruments.methods.format.fields import Name, Small, one_way
from instruments.methods.tables import Frozen, Text


class Column(Frozen):
    """Shows one thing of a row, or heads further `columns`. A bare name is a field."""

    field: Name | None = None
    result: Name | None = None
    U: Name | None = None
    """The result whose expanded uncertainty it shows."""
    k: Name | None = None
    """The result whose coverage factor it shows."""
    dof: Name | None = None
    """The result whose effective degrees of freedom it shows, where the method gives p."""
    limit: Name | None = None
    """The result whose limit it shows."""
    text: str | None = None
    """The same in every row, such as a dash."""
    point: bool = False
    """The row's number and setting, where its fields stand in another table."""
    columns: "Columns" = ()

    title: Text | None = None
    formula: str = ""
    """Printed under the title."""
    numbers_only: bool = False
    """Heads a series with 1, 2, 3 and nothing more."""
    wrap: Small | None = None
    """The readings on a line."""
    always: bool = False
    """Printed even when it is optional and blank."""
    span: Small = 1
    """The columns that it takes, in a section."""

    @model_validator(mode="after")
    def _shows_one_thing(self) -> Self:
        one_way(self, "field", "result", "U", "k", "dof", "limit", "text", "point", "columns")
        return self

    @property
    def of_result(self) -> str | None:
        """The result that it shows something of."""
        return self.result or self.U or self.k or self.dof or self.limit

    def leaves(self) -> Iterator["Column"]:
        if not self.columns:
            yield self
        for column in self.columns:
            yield from column.leaves()


Columns = tuple[
    Annotated[Column, BeforeValidator(lambda raw: {"field": raw} if isinstance(raw, str) else raw)],
    ...,
]
Column.model_rebuild()


class Heading(Frozen):
    title: Text
    span: Small = 1
    """The columns that it heads."""
    over: tuple[Text, ...] = ()
    """The headings under it."""


class Section(Frozen):
    """A line for each row of an item. Neighbours with one title share it, and its number."""

    title: Text
    subtitle: Text | None = None
    item: Name | None = None
    detail: Name | None = None
    """Instead of an item, one of the record's details."""
    cells: Columns = ()
    span: Small = 1
    """The columns that the title takes."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        one_way(self, "item", "detail")
        return self


class Layout(Frozen):
    """A table, given by its `columns`, its `grid` or its `sections`."""

    title: Text | None = None
    item: Name | None = None
    """On a certificate, the item whose rows it shows."""
    notes: tuple[Text, ...] = ()

    columns: Columns = ()
    largest_U: tuple[Name, ...] = ()  # noqa: N815
    """The results whose largest U is stated below the table."""

    grid: Name | None = None
    """The grid that it draws, with a line for each sensor at each point."""
    wrap: Small = 8
    """A grid's readings on a line."""

    sections: tuple[Section, ...] = ()
    headings: tuple[Heading, ...] = ()
    """Those above the sections."""

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        one_way(self, "columns", "grid", "sections")
        return self
