"""Finds a register's header among titles and preambles, by the names in it."""

import re
from collections.abc import Mapping, Sequence

from instruments.registers.reading.columns import Columns
from instruments.registers.reading.headings import plain, readings_of
from instruments.spreadsheets import Row, Spanned

LONGEST_HEADING = 100


def keys_named(columns: Columns, row: Row) -> set[str]:
    """The columns that a row would name as a header."""
    cells = (cell for cell in row.cells if cell and not isinstance(cell, Spanned))
    return {min(found)[1] for cell in cells if (found := meanings(columns, [cell]))}


def header_among(columns: Columns, rows: list[Row], by_hand: Mapping[str, str]) -> list[Row]:
    told = {plain(name) for name in by_hand if not re.fullmatch("[A-Z]{1,2}", name)} - {""}

    def likeness(row: Row) -> tuple[int, int]:
        keys = keys_named(columns, row)
        count = len(keys) + len(told & set(map(plain, row.cells))) + ("name" in keys)
        labels = sum(cell.endswith((":", "：")) for cell in row.cells)  # of a preamble
        filled = len(set(row.cells) - {""})
        # Of rows that are plainly headers the first counts. Where nothing is recognised, the
        # first row of a table's width will do.
        return (min(count, 4) if labels in (0, filled) else 0), min(filled, 3)

    at = max(range(len(rows)), key=lambda index: likeness(rows[index]))
    first, last = at, at
    while first and at - first < 2 and _is_one_header(columns, rows[first - 1], rows[first]):
        first -= 1
    while last - at < 2 and rows[last + 1 :] and _is_one_header(columns, *rows[last : last + 2]):
        last += 1
    return rows[first : last + 1]


def _is_one_header(columns: Columns, upper: Row, lower: Row) -> bool:
    """Such as groups over their parts, Chinese over English, or names over their units."""
    cells = [cell for cell in (*upper.cells, *lower.cells) if cell]
    if lower.number > upper.number + 1 or any(re.search(r"\d\d|[:：]", cell) for cell in cells):
        return False
    if len(set(upper.cells) - {""}) < 2:
        return False  # a title
    above, below = keys_named(columns, upper), keys_named(columns, lower)
    only_units = all(re.fullmatch(r"([(（\[].*[)）\]])?", cell) for cell in lower.cells)
    pairs = list(zip(upper.cells, lower.cells, strict=False))
    merged = any(top and top == bottom for top, bottom in pairs)
    # CSV leaves a blank where the cell was merged.
    unmerged = "name" in above and any(top and not bottom for top, bottom in pairs[:2])
    joined = any(meanings(columns, [text]) for a, b in pairs if a and b for text in (a + b, b + a))
    return only_units or merged or len(above & below) > 1 or (unmerged and bool(below or joined))


def meanings(columns: Columns, names: Sequence[str]) -> list[tuple[int, str]]:
    """Each column that a heading can be, with how doubtful that is. Of its rows the last counts."""
    # 上次检定 over 日期 reads downwards, and 编号 over 出厂 upwards.
    texts = dict.fromkeys(["".join(names), *names[-1:], "".join(names[::-1]), *names[::-1]])
    for text in (text for text in texts if 0 < len(text) <= LONGEST_HEADING):
        for readings in readings_of(text):
            found = [
                (doubt, column.key)
                for column in columns.each
                for reading in readings
                if (doubt := column.doubt_about(reading)) is not None
            ]
            if found:
                return found
    return []
