"""The names of columns, where a header takes more than one row."""

from collections.abc import Sequence
from itertools import pairwise

from instruments.spreadsheets.sheets import Row, Spanned


def column_letter(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def headings(rows: Sequence[Row]) -> list[list[str]]:
    """What stands above each column, from the top down, without blanks or repeats.

    A group's name applies to the columns that it is merged over. CSV loses the merging, so there
    it applies to the blank cells on its right, as far as the row below names them.
    """
    width = max((len(row.cells) for row in rows), default=0)
    lines = [[row.cell(column) for column in range(width)] for row in rows]
    for line, below in pairwise(lines):
        if not any(isinstance(cell, Spanned) for cell in line):
            for column in range(1, width):
                if not line[column] and below[column] and below[column - 1]:
                    line[column] = line[column - 1]
    return [list(dict.fromkeys(filter(None, names))) for names in zip(*lines, strict=True)]
