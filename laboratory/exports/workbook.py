"""xlsx, written a row at a time."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice, pairwise, zip_longest
from pathlib import Path
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from laboratory.exports.sheets import Cell, Heading, Sheet, cell_of, text_of

MOST_ROWS = 2**20 - 1  # what a worksheet holds below its head
MOST_DIGITS = 15  # a spreadsheet would round a longer number, so that one is written as text
MOST_DECIMALS = 30  # of a number format
MOST_CHARACTERS = 32_767  # in a cell
FIRST_DAY = date(1900, 3, 1)  # programs disagree about earlier ones
ROWS_MEASURED = 200
NARROWEST, WIDEST = 8, 50
WHOLE_SHEET = "A1:XFD1048576"
A4 = 9  # as the format numbers its papers
TEXT = "@"
BOLD = Font(name="Calibri", size=11, bold=True)
RIGHT = Alignment(horizontal="right", indent=1)  # or a number would touch the text that follows it

# What XML cannot hold is written as `_x0001_`, and so is an underscore that would be read so.
UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
NOT_IN_TITLES = re.compile(r"[\\/*?:\[\]'\x00-\x1f]")


def write(sheets: Sequence[Sheet], file: IO[bytes]) -> None:
    """Rows that one worksheet cannot hold go on in another."""
    book = Workbook(write_only=True)
    book.properties.creator = "LabCal"
    for sheet in sheets:
        rows = iter(sheet.rows)
        _add(book, sheet, islice(rows, MOST_ROWS))
        for first in rows:
            _add(book, sheet, chain([first], islice(rows, MOST_ROWS - 1)))
    book.save(file)


def _add(book: Workbook, sheet: Sheet, rows: Iterator[Sequence[object]]) -> None:
    # A title has 31 characters at most, and one that is taken gets a number.
    page = book.create_sheet(NOT_IN_TITLES.sub(" ", str(sheet.title))[:28].strip() or None)
    first = list(islice(rows, ROWS_MEASURED))
    if sheet.head:
        first.insert(0, Heading(sheet.head))
        page.freeze_panes = "A2"
        page.print_title_rows = "1:1"
    # A cell that is alone in its row may run on into its neighbours.
    measured = (row for row in first if len(row) > 1 or sheet.head)
    for place, column in enumerate(zip_longest(*measured), 1):
        width = max(NARROWEST, *map(_width, column))
        column = page.column_dimensions[get_column_letter(place)]
        column.width = min(width, WIDEST) + 3
        if sheet.is_for_typing:
            column.width, column.number_format = max(column.width, 20), TEXT
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.page_setup.paperSize = A4
    page.calculate_dimension = lambda: WHOLE_SHEET  # keeps room for `_state_size`
    across = down = 0
    for row, below in pairwise(chain(first, rows, [()])):
        cells = [_written(page, cell_of(each)) for each in row]
        if isinstance(row, Heading):
            _as_headings(cells, below)
        page.append(cells)
        across, down = max(across, len(cells)), down + 1
    page.close()
    _state_size(page, f"A1:{get_column_letter(across or 1)}{down or 1}")


def _state_size(page: Any, size: str) -> None:
    """It stands before the rows and is known after them. Without it, openpyxl reads them twice."""
    room = f'"{WHOLE_SHEET}"'.encode()
    with Path(page._writer.out).open("r+b") as xml:
        xml.seek(xml.read(1000).index(room))
        xml.write(f'"{size}"'.encode().ljust(len(room)))


def _as_headings(cells: list[Any], below: Sequence[object]) -> None:
    for cell, value in zip_longest(cells, map(cell_of, below)):
        if cell is not None:
            cell.font = BOLD
            if isinstance(value, int | float | Decimal | date):
                cell.alignment = RIGHT


def _width(value: object) -> int:
    text = text_of(cell_of(value))[:WIDEST]
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in text)


def _written(page: Any, value: Cell) -> Any:
    if value is None:
        return None
    number_format = _format_of(value)
    if number_format == TEXT:
        text = UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text_of(value))
        if len(text) > MOST_CHARACTERS:
            text = text[: MOST_CHARACTERS - 1] + "…"
        cell = WriteOnlyCell(page, text)
        cell.data_type = "s"  # or `=1+1` would be a formula, and `#N/A` an error
    else:
        cell = WriteOnlyCell(page, value)  # type: ignore[arg-type]
        cell.alignment = RIGHT
    cell.number_format = number_format
    return cell


def _format_of(value: str | int | float | Decimal | date) -> str:
    if isinstance(value, str):
        return TEXT
    if isinstance(value, datetime):
        return "yyyy-mm-dd hh:mm:ss" if value.date() >= FIRST_DAY else TEXT
    if isinstance(value, date):
        return "yyyy-mm-dd" if value >= FIRST_DAY else TEXT
    if isinstance(value, float):
        return "General" if math.isfinite(value) else TEXT
    _sign, digits, exponent = Decimal(value).as_tuple()
    if not isinstance(exponent, int) or len(digits) > MOST_DIGITS:
        return TEXT
    if exponent > 0 or -exponent > MOST_DECIMALS:
        return _with_decimals(len(digits) - 1) + "E+00"
    return _with_decimals(-exponent)


def _with_decimals(count: int) -> str:
    return f"0.{'0' * count}" if count else "0"
