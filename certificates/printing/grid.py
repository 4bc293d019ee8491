"""Fits a table to the page: its column widths, its type size and where it may break.

WeasyPrint's automatic layout is slow, lets a wide table run off the paper, and cannot carry a
cell that spans rows over a page. So tables are measured here and drawn with fixed columns.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from certificates.printing.fonts import ems
from instruments.methods import VERDICTS
from instruments.methods.tables import SCOPE_MARK, Cell, Table

PAGE_WIDTH = 170 / 25.4 * 72  # points between the margins; these four mirror document.css
SIZES = (9.0, 8.0, 7.0)  # points
PADDING = 0.9  # ems, both sides of a cell with its rule
ENGLISH = 0.75  # of the size of the Chinese
AIR = 1.0  # ems more around a number, where there is room
WIDEST_WORD = 8.0  # ems; a longer word is broken, but never a number
WIDEST_LINE = 16.0  # ems that a cell may ask for before it would rather wrap
TALLEST_GROUP = 16  # rows kept on one page

NUMBER = re.compile(r"[-−+±≤≥<>]?\s?[\d.,]+(?:[eE][-+]?\d+)?[\d.°′″'\"]*(?:\s?[^\s\d]{1,5})?")
WORD = re.compile(r"[\u2e80-\uffff]{1,5}|[^ \n\u2e80-\uffff]+")
# A heading's end, kept whole so that it wraps as 扩展/不确定度 and not as 扩展不确定/度.
LAST_WORD = re.compile(r"(?<=[一-鿿]{2})(?:[一-鿿]{4}|[一-鿿]{2})(?![一-鿿])")
# Never broken: the 合格 of 不合格 must not stand on a line of its own.
VERDICT = re.compile(f"(?:{'|'.join(each.name.zh for each in VERDICTS.values())})；?")
TIED = re.compile(r"(?:\*\w+\* )?\(\*\w+\* = [\d.]+\)|\*\w+\* = [\d.]+|(?<=\d) (?=%)| [−+] ")


@dataclass(frozen=True)
class Placed:
    cell: Cell
    rows: range
    columns: range


Rows = list[list[Placed]]


@dataclass(frozen=True)
class Grid:
    size: float  # points
    widths: list[float]  # per cent
    head: Rows
    groups: list[Rows]  # of the body; a page may end between two

    @property
    def is_short(self) -> bool:
        return sum(map(len, self.groups)) <= TALLEST_GROUP / 2


def is_number(text: str) -> bool:
    return NUMBER.fullmatch(text) is not None


def tied(words: str) -> str:
    """So that no line ends within `*U* (*k* = 2)` or a difference."""
    return TIED.sub(lambda match: match[0].replace(" ", "\u00a0"), words)


def lay_out(table: Table) -> list[Grid]:
    """One grid; or, if too wide for the smallest type, several that repeat the first column."""
    head, body = _place(table.head), _place(table.body)
    count = max((placed.columns.stop for placed in head + body), default=0)
    head, body = _squared(head, count), _squared(body, count)
    if not count:
        return []
    bands = [list(range(count))]
    least = _needs(head + body, count)[0]
    if sum(least) * SIZES[-1] > PAGE_WIDTH:
        bands = _bands(least)
    return [_grid(_in_columns(head, band), _in_columns(body, band), len(band)) for band in bands]


def _place(rows: Sequence[Sequence[Cell]]) -> list[Placed]:
    """As HTML does: each cell takes the first column that no cell above reaches into."""
    placed: list[Placed] = []
    free_from: dict[int, int] = {}
    for row, cells in enumerate(rows):
        column = 0
        for cell in cells:
            while free_from.get(column, 0) > row:
                column += 1
            down = range(row, min(row + cell.rowspan, len(rows)))
            across = range(column, column + cell.colspan)
            placed.append(Placed(_in_words(cell), down, across))
            free_from |= dict.fromkeys(across, down.stop)
            column = across.stop
    return placed


def _in_words(cell: Cell) -> Cell:
    """A choice prints as its label, not as the value that the record stores."""
    for choice in cell.entry.choices if cell.entry else ():
        if choice.value == cell.text.strip():
            return cell.model_copy(update={"label": choice.label, "text": ""})
    return cell


def _squared(cells: list[Placed], count: int) -> list[Placed]:
    """With blank cells where a row falls short, so that its rules are drawn."""
    taken = {(row, column) for each in cells for row in each.rows for column in each.columns}
    blanks = [
        Placed(Cell(), range(row, row + 1), range(column, column + 1))
        for row in range(_height(cells))
        for column in range(count)
        if (row, column) not in taken
    ]
    return cells + blanks


def _height(cells: list[Placed]) -> int:
    return max((placed.rows.stop for placed in cells), default=0)


def _bands(least: list[float]) -> list[list[int]]:
    """The fewest equal sets of columns that each fit beside the first."""
    others = range(1, len(least))
    for parts in others:
        bands = [[0, *part] for part in _divided(others, parts)]
        if all(sum(least[column] for column in band) * SIZES[1] <= PAGE_WIDTH for band in bands):
            return bands
    return [[0, column] for column in others] or [[0]]


def _divided(whole: range, parts: int) -> list[range]:
    step = math.ceil(len(whole) / parts)
    return [whole[start : start + step] for start in range(0, len(whole), step)]


def _in_columns(cells: list[Placed], band: list[int]) -> list[Placed]:
    position = {column: n for n, column in enumerate(band)}
    return [
        replace(placed, columns=range(kept[0], kept[-1] + 1))
        for placed in cells
        if (kept := [position[column] for column in placed.columns if column in position])
    ]


def _grid(head: list[Placed], body: list[Placed], count: int) -> Grid:
    least, liked = _needs(head + body, count)
    size = next((size for size in SIZES if sum(least) * size <= PAGE_WIDTH), SIZES[-1])
    widths = _share(PAGE_WIDTH / size, least, liked)
    return Grid(
        size=size,
        widths=[round(100 * width / sum(widths), 2) for width in widths],
        head=_rows(head, range(_height(head))),
        groups=[_rows(body, rows) for rows in _groups(body)],
    )


def _groups(body: list[Placed]) -> Iterator[range]:
    """Rows that a spanning cell ties together, in equal parts where they are too many."""
    tied = {row for placed in body for row in placed.rows[1:]}
    starts = [row for row in range(_height(body) + 1) if row not in tied]
    for start, stop in pairwise(starts):
        yield from _divided(range(start, stop), math.ceil((stop - start) / TALLEST_GROUP))


def _rows(cells: list[Placed], rows: range) -> Rows:
    """A cell that began above these rows is repeated in the first of them."""
    lines: Rows = [[] for _row in rows]
    for placed in cells:
        if placed.rows.start < rows.stop and rows.start < placed.rows.stop:
            kept = range(max(placed.rows.start, rows.start), min(placed.rows.stop, rows.stop))
            lines[kept.start - rows.start].append(replace(placed, rows=kept))
    return [sorted(line, key=lambda placed: placed.columns.start) for line in lines]


def _needs(cells: list[Placed], count: int) -> tuple[list[float], list[float]]:
    """Each column's least width, and the width at which nothing in it wraps, in ems."""
    least, liked = [1 + PADDING] * count, [1 + PADDING] * count
    for placed in sorted(cells, key=lambda placed: len(placed.columns)):
        for widths, need in zip((least, liked), _cell_needs(placed.cell), strict=True):
            short = need + PADDING - sum(widths[column] for column in placed.columns)
            for column in placed.columns:
                widths[column] += max(short, 0) / len(placed.columns)
    return least, list(map(max, least, liked))


def _cell_needs(cell: Cell) -> tuple[float, float]:
    if cell.label is None:
        lines = [(f"{cell.text} {cell.unit}".strip() + SCOPE_MARK * cell.outside_scope, 1.0)]
        if is_number(cell.text):
            width = ems(lines[0][0].replace("-", "−"))
            return width, width + AIR
    else:
        zh, en = (tied(words).replace("*", "") for words in (cell.label.zh, cell.label.en))
        lines = [(zh, 1.0), (en, ENGLISH), (f"({cell.unit})", 1.0), (cell.text, 1.0)]
    words = [ems(word) * scale for line, scale in lines for word in _words(line)]
    if cell.label and not cell.heading:
        words += map(ems, VERDICT.findall(cell.label.zh))
    widths = [ems(line) * scale for line, scale in lines]
    # A heading has its English below; any other label, such as a verdict, has it beside.
    longest_line = max(widths) if cell.heading else sum(widths)
    return min(max(words, default=0), WIDEST_WORD), min(longest_line, WIDEST_LINE)


def _words(line: str) -> list[str]:
    return WORD.findall(LAST_WORD.sub(r" \g<0>", line))


def _share(room: float, least: list[float], liked: list[float]) -> list[float]:
    """Columns as nearly equal as their needs allow, by raising one level under all of them."""
    floors, ceilings = (liked, [room] * len(liked)) if sum(liked) <= room else (least, liked)

    def at(level: float) -> list[float]:
        return [max(low, min(level, high)) for low, high in zip(floors, ceilings, strict=True)]

    low, high = 0.0, room
    while high - low > 0.001:
        middle = (low + high) / 2
        low, high = (middle, high) if sum(at(middle)) <= room else (low, middle)
    return at(low)
