"""Numbers in cells, and which mark a sheet puts before its decimals."""

import math
import re
from itertools import islice

from instruments.spreadsheets.sheets import DecimalMark, Number, Sheet
from uncertainty.readings import KEYBOARD, MAX_LENGTH


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} '’\u202f][0-9]{{3}})+"
    return re.compile(rf"([+-]?) ?({whole})(?:[{mark}]([0-9]*))?([eE][+-]?[0-9]{{1,3}})?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_ORDINARY = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,15})?")
_WITH_UNIT = re.compile(r"([+-]?[0-9][0-9.,]*)\s*(?:[^\W\d]|[%°℃℉])[^\d]*")


def number_in(cell: str, mark: DecimalMark = ".") -> str | None:
    """The cell's number with a decimal point, and its digits as written. None if it is none."""
    if isinstance(cell, Number):
        # A format may add zeros, or hide the noise of a 32-bit float. It may not drop digits.
        shown = number_in(str(cell))
        is_whole = shown and math.isclose(float(shown), cell.stored, rel_tol=2e-7)
        return shown if is_whole else f"{cell.stored:.15g}"
    if mark == "." and _ORDINARY.fullmatch(cell):
        return cell
    if len(cell) > MAX_LENGTH or ":" in cell:
        return None
    parts = _PATTERNS[mark].fullmatch(cell.translate(KEYBOARD).strip())
    if not parts or not (parts[2] or parts[3]):
        return None
    sign, whole, decimals, exponent = parts.groups("")
    whole = re.sub(r"\D", "", whole) or "0"
    return sign.lstrip("+") + whole + (f".{decimals}" if decimals else "") + exponent


def decimal_mark_of(sheet: Sheet) -> DecimalMark:
    """The mark of most numbers that can be read in one way alone, such as 20,5 or 1,234.5.

    Where all can be read both ways, as 15,796 can, their mark is the decimal one: instruments
    write three decimals often, and never group the thousands of every reading.
    """
    plain = dict.fromkeys(".,", 0)
    either = dict.fromkeys(".,", 0)
    for row in islice(sheet.rows, 0, None, len(sheet.rows) // 500 + 1):
        for cell in row.cells:
            if not isinstance(cell, Number) and ("," in cell or "." in cell):
                figure = unit[1] if (unit := _WITH_UNIT.fullmatch(cell)) else cell
                point, comma = number_in(figure, "."), number_in(figure, ",")
                if point or comma:
                    mark = "." if point and (not comma or "." in figure) else ","
                    (either if point and comma else plain)[mark] += 1
    # A stray 1.2 in a preamble does not outweigh a thousand readings.
    weights = {mark: plain[mark] + either[mark] / 4 for mark in ".,"}
    return "," if weights[","] > weights["."] else "."
