"""What is to be written, whatever the format."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

ROWS_AT_ONCE = 500

# A Decimal is shown with its own digits, so 5.90 stays 5.90. A float is shown as it fits.
Cell = str | int | float | Decimal | date | None


class Heading(list[object]):
    """A row in bold."""


@dataclass(frozen=True)
class Sheet:
    """The `head`, if there is one, stays in view. The rows are read once, as they are written."""

    title: object
    head: Sequence[object]
    rows: Iterable[Sequence[object]]
    is_for_typing: bool = False  # its empty cells are text, so that 00123 keeps its zeros


@dataclass(frozen=True)
class Column:
    """Its `source` is a function of the row, or a path such as `device.customer.name`."""

    heading: object
    source: str | Callable[[Any], object]

    def of(self, row: Any) -> object:
        if callable(self.source):
            return self.source(row)
        for name in self.source.split("."):
            row = None if row is None else getattr(row, name)
        return row() if callable(row) else row


def sheet_of(title: object, columns: Sequence[Column], rows: Iterable[Any]) -> Sheet:
    if isinstance(rows, QuerySet):
        rows = rows.iterator(ROWS_AT_ONCE)
    head = [column.heading for column in columns]
    return Sheet(title, head, ([column.of(row) for column in columns] for row in rows))


def cell_of(value: object) -> Cell:
    """A spreadsheet knows no time zones, so a moment is given in the one that is active."""
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, datetime):
        local = timezone.make_naive(value) if timezone.is_aware(value) else value
        return local.replace(microsecond=0)
    if value is None or isinstance(value, int | float | Decimal | date):
        return value
    return str(value) or None


def text_of(cell: Cell) -> str:
    if cell is None:
        return ""
    return f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
