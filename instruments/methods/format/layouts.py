"""The three kinds of table that specifications draw."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from instruments.methods.format.fields import Name, Short, Small, Title, most, one_way
from instruments.methods.tables import Frozen, Text
from uncertainty.errors import RefusalError, gettext_noop


def _empty() -> RefusalError:
    return RefusalError("empty", gettext_noop("This shows nothing. Fill it in, or remove it."))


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
    text: Short | None = None
    """The same in every row, such as a dash."""
    point: bool = False
    """The row's number and setting, where its fields stand in another table."""
    columns: "Columns" = ()

    title: Title | None = None
    formula: Short = ""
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
        if not (self.field or self.of_result or self.point or self.columns) and self.text is None:
            raise _empty()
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
    title: Title
    span: Small = 1
    """The columns that it heads."""
    over: tuple[Title, ...] = ()
    """The headings under it."""


class Section(Frozen):
    """A line for each row of an item. Neighbours with one title share it, and its number."""

    title: Title
    subtitle: Title | None = None
    item: Name | None = None
    detail: Name | None = None
    """Instead of an item, one of the record's details."""
    cells: Columns = ()
    span: Small = 1
    """The columns that the title takes."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        one_way(self, "item", "detail")
        if any(cell.columns for cell in self.cells):
            template = gettext_noop("A section's cell cannot hold columns. List them as cells.")
            raise RefusalError("nested", template)
        return self

    @property
    def width(self) -> int:
        return self.span + sum(cell.span for cell in self.cells)


class Layout(Frozen):
    """A table, given by its `columns`, its `grid` or its `sections`."""

    title: Title | None = None
    item: Name | None = None
    """On a certificate, the item whose rows it shows."""
    notes: Annotated[tuple[Text, ...], most(20)] = ()

    columns: Columns = ()
    largest_U: Annotated[tuple[Name, ...], most(100)] = ()  # noqa: N815
    """The results whose largest U is stated below the table."""

    grid: Name | None = None
    """The grid that it draws, with a line for each sensor at each point."""
    wrap: Small = 8
    """A grid's readings on a line."""

    sections: Annotated[tuple[Section, ...], most(200)] = ()
    headings: tuple[Heading, ...] = ()
    """Those above the sections."""

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        one_way(self, "columns", "grid", "sections")
        if not (self.columns or self.grid or self.sections):
            raise _empty()
        return self
