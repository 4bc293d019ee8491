"""Rows of text, whatever kind of file they came from, and how many of them a file may hold."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from uncertainty.errors import RefusalError, gettext_noop

MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000
LAST_ROW = 2**20  # a spreadsheet's, which may save every empty row down to it

_ERRORS = {"#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!", "#SPILL!", "#CALC!"}
_UNSEEN = " \t\r\n\xa0\u2007\u202f\u3000\u200b\u200e\u200f\u202a\u202c\u202d\ufeff"

DecimalMark = Literal[".", ","]


class TableError(RefusalError):
    """A file that cannot be read as a table."""


class Number(str):
    """A workbook's number as its cell shows it, which may not be all that is stored."""

    __slots__ = ("stored",)
    stored: float


class Spanned(str):
    """A merged cell's text, in a column after its first."""

    __slots__ = ()


def is_error(cell: str) -> bool:
    """Whether a spreadsheet's formula gave no value here."""
    return cell in _ERRORS


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # as a spreadsheet shows it, from 1
    cells: list[str]  # trimmed, up to the last that is not blank

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Merge(NamedTuple):
    """Rows by their numbers, and columns from 0. Both ends are included."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass
class Sheet:
    name: str  # blank in a file that has no sheets
    rows: list[Row] = field(default_factory=list)  # without the empty ones
    decimal_mark: DecimalMark = "."

    @cached_property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)


class Tally:
    """Fills the sheets of one file, and refuses as soon as they hold too much."""

    def __init__(self) -> None:
        self.rows = self.cells = 0

    def add(self, sheet: Sheet, number: int, texts: Iterable[str]) -> None:
        check_row(number)
        cells = [text if type(text) is Number else text.strip(_UNSEEN) for text in texts]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            check_width(len(cells))
            self._count(1, len(cells))
            sheet.rows.append(Row(number, cells))

    def merge(self, sheet: Sheet, merges: Iterable[Merge]) -> None:
        """A merged cell applies to every row and column that it covers."""
        numbers = [row.number for row in sheet.rows]
        for top, bottom, left, right in merges:
            rows = sheet.rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
            if not (rows and rows[0].number == top and (text := rows[0].cell(left))):
                continue
            cells = [text, *[Spanned(text)] * (min(right + 1, sheet.width) - left - 1)]
            self._count(0, len(rows) * len(cells))
            for row in rows:
                row.cells.extend([""] * (left - len(row.cells)))
                row.cells[left : left + len(cells)] = cells

    def _count(self, rows: int, cells: int) -> None:
        self.rows += rows
        self.cells += cells
        check_row(self.rows, MAX_ROWS)
        if self.cells > MAX_CELLS:
            template = gettext_noop("The file has more than %(limit)s cells. Split it.")
            raise TableError("too_many_cells", template, limit=MAX_CELLS)


def check_row(number: int, last: int = LAST_ROW) -> None:
    if number > last:
        template = gettext_noop("The file has more than %(limit)s rows. Split it.")
        raise TableError("too_many_rows", template, limit=MAX_ROWS)


def check_width(columns: int) -> None:
    if columns > MAX_COLUMNS:
        template = gettext_noop("The file has more than %(limit)s columns. Remove some.")
        raise TableError("too_many_columns", template, limit=MAX_COLUMNS)
