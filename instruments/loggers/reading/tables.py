"""Finds the scans among a sheet's titles, set-up tables, events and summaries."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from instruments.loggers.reading.cells import BLANK, STAMPS, VALUES, Cell, Kind, read_cell
from instruments.loggers.reading.words import SUMMARY, TIME
from instruments.spreadsheets import DecimalMark, Row, Sheet

TIMED_WEIGHT = 4  # a few rows with times are likelier to be the scans than many without

Shape = tuple[int | None, bool]  # the column of a row's time, and whether a word begins the row


class Line:
    """A row, with what each of its cells holds."""

    __slots__ = ("cells", "is_summary", "row", "shape", "weight")

    def __init__(self, row: Row, mark: DecimalMark) -> None:
        self.row = row
        self.cells = [read_cell(text, mark) for text in row.cells]
        kinds = [cell.kind for cell in self.cells]
        time = next((kinds.index(kind) for kind in STAMPS if kind in kinds), None)
        first = next((cell for cell in self.cells if cell.kind is not Kind.BLANK), BLANK)
        self.shape: Shape = time, first.kind is Kind.TEXT
        self.is_summary = first.kind is Kind.TEXT and bool(SUMMARY.search(first.text))
        values = 0 if self.is_summary else sum(map(kinds.count, VALUES))
        # How much it looks like a scan: by its readings, less so among many words.
        self.weight = values and values**2 / (values + kinds.count(Kind.TEXT))
        if time is not None:
            self.weight *= TIMED_WEIGHT

    @property
    def number(self) -> int:
        return self.row.number

    @property
    def first(self) -> int:
        """The first column that is not blank."""
        return next(column for column, text in enumerate(self.row.cells) if text)

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else BLANK

    def columns_of(self, *kinds: Kind) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell.kind in kinds]


@dataclass(eq=False)
class Table:
    sheet: Sheet
    above: Sequence[Line]  # its header, and all before it
    lines: list[Line] = field(default_factory=list)
    strays: list[Line] = field(default_factory=list)  # with numbers, among or after the scans

    @property
    def time_column(self) -> int | None:
        return self.lines[0].shape[0]

    @cached_property
    def weight(self) -> float:
        return sum(line.weight for line in self.lines)

    @cached_property
    def width(self) -> int:
        return max(len(line.cells) for line in self.lines)

    def column(self, column: int) -> list[Cell]:
        return [each.cells[column] if column < len(each.cells) else BLANK for each in self.lines]


def tables_in(sheet: Sheet) -> Iterator[Table]:
    """The runs of rows in the sheet's weightiest shape. Only a new header parts two of them."""
    lines = [Line(row, sheet.decimal_mark) for row in sheet.rows]
    weights = defaultdict[Shape, float](float)
    for line in lines:
        weights[line.shape] += line.weight
    shape = max(weights, key=weights.__getitem__)
    table: Table | None = None
    between: list[Line] = []
    for line in lines:
        if line.shape != shape or not line.weight:
            between.append(line)
            continue
        if table and any(_is_a_new_header(each, line, table) for each in between):
            yield table
            table = None
        if table is None:
            table = Table(sheet, between)
        elif between:
            table.strays += _strays(between, table)
        table.lines.append(line)
        between = []
    if table:
        after = _strays(between, table)  # but not a footer, which begins with a word
        table.strays += [each for each in after if not each.row.cell(each.first)[0].isalpha()][:1]
        yield table


def with_whole_stamps(table: Table) -> Table:
    """One name may head a date and a time in two cells, which would shift every name after it."""
    clock, first, heads = table.time_column, table.lines[0], table.above[-2:]
    if not (clock and heads and first.cell(clock - 1).kind is Kind.DATE):
        return table
    names_day, names_clock = (
        any(TIME.search(head.row.cell(column)) for head in heads) for column in (clock - 1, clock)
    )
    if names_clock or not (names_day and heads[-1].row.cell(clock)):
        return table

    def joined(line: Line) -> Line:
        cells = list(line.row.cells)
        cells[clock - 1 : clock + 1] = [" ".join(cells[clock - 1 : clock + 1])]
        return Line(Row(line.number, cells), table.sheet.decimal_mark)

    is_shifted = len(heads[-1].cells) < table.width
    return replace(table, lines=list(map(joined, table.lines))) if is_shifted else table


def _is_a_new_header(line: Line, scan: Line, table: Table) -> bool:
    """A printed report repeats its header on each page."""
    values = scan.columns_of(*VALUES)
    named = sum(line.cell(column).kind is Kind.TEXT for column in values)
    is_header = named > len(values) / 2 and len(set(line.row.cells)) > 1
    return is_header and not line.columns_of(*STAMPS) and not _repeats(line, table)


def _repeats(line: Line, table: Table) -> bool:
    return any(line.row.cells == each.row.cells for each in table.above)


def _strays(lines: list[Line], table: Table) -> list[Line]:
    """Rows whose time or whose only readings are garbled."""
    numbers = table.lines[0].columns_of(Kind.NUMBER)
    return [
        line
        for line in lines
        if sum(line.cell(column).text.lstrip("+-")[:1].isdigit() for column in numbers)
        > len(numbers) / 2
        and not (line.is_summary or _repeats(line, table))
    ]
