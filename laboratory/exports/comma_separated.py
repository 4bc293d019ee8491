"""CSV has no types, so text that a spreadsheet would run as a formula gets an apostrophe."""

import csv
import io
from collections.abc import Sequence
from typing import IO

from laboratory.exports.sheets import Sheet, cell_of, text_of
from laboratory.models.base import folded

FORMULA_SIGNS = ("=", "+", "-", "@")


def escaped(text: str) -> str:
    return f"'{text}" if _is_like_a_formula(text) else text


def unescaped(text: str) -> str:
    """Undoes `escaped` exactly. It is for CSV alone: an xlsx cell is never escaped so."""
    return text.removeprefix("'") if _is_like_a_formula(text) else text


def _is_like_a_formula(text: str) -> bool:
    """Behind any apostrophes of its own too, or `'=1` could not be told from an escaped `=1`."""
    return folded(text.lstrip("'")).lstrip().startswith(FORMULA_SIGNS)


def write(sheets: Sequence[Sheet], file: IO[bytes]) -> None:
    """Several sheets follow one another, each under its title."""
    # Without the byte order mark, Excel in China reads the file as GBK.
    text = io.TextIOWrapper(file, "utf-8-sig", errors="replace", newline="")
    writer = csv.writer(text)
    for place, sheet in enumerate(sheets):
        if place:
            writer.writerow([])
        if len(sheets) > 1:
            writer.writerow(_fields([sheet.title]))
        if sheet.head:
            writer.writerow(_fields(sheet.head))
        writer.writerows(map(_fields, sheet.rows))
    text.detach()


def _fields(row: Sequence[object]) -> list[str]:
    cells = map(cell_of, row)
    return [escaped(cell) if isinstance(cell, str) else text_of(cell) for cell in cells]
