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
    limit: Name | None = None
    text: str | None = None
    point: bool = False  # the row's number and setting, where its fields stand in another table
    columns: "Columns" = ()

    title: Text | None = None
    formula: str = ""  # printed under the title
    numbers_only: bool = False  # a series headed 1, 2, 3 and nothing more
    wrap: Small | None = None  # readings on a line
    always: bool = False  # printed even when optional and blank
    span: Small = 1  # in a summary

    @model_validator(mode="after")
    def _shows_one_thing(self) -> Self:
        one_way(self, "field", "result", "U", "limit", "text", "point", "columns")
        return self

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
    over: tuple[Text, ...] = ()


class Section(Frozen):
    """A line for each row of an item. Neighbours with one title share it, and its number."""

    title: Text
    subtitle: Text | None = None
    item: Name | None = None
    detail: Name | None = None
    cells: Columns = ()
    span: Small = 1  # of the title

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        one_way(self, "item", "detail")
        return self


class Layout(Frozen):
    title: Text | None = None
    item: Name | None = None  # on a certificate; a record's table stands in its item
    notes: tuple[Text, ...] = ()

    columns: Columns = ()
    largest_U: tuple[Name, ...] = ()  # noqa: N815

    grid: Name | None = None
    wrap: Small = 8

    sections: tuple[Section, ...] = ()
    headings: tuple[Heading, ...] = ()

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        one_way(self, "columns", "grid", "sections")
        return self
