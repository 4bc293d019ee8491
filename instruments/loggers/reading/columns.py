"""Which columns are channels, and their readings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from operator import attrgetter

from instruments.loggers.reading import words
from instruments.loggers.reading.cells import STAMPS, VALUES, Cell, Kind, is_overload
from instruments.loggers.reading.headers import Header
from instruments.loggers.reading.log import Channel
from instruments.loggers.reading.tables import Table, with_whole_stamps
from instruments.methods.problems import Place, Severity
from instruments.spreadsheets import TableError, column_letter
from uncertainty.errors import gettext_noop, shown


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    unit: str
    cells: Sequence[Cell]

    @cached_property
    def kinds(self) -> Counter[Kind]:
        return Counter(map(attrgetter("kind"), self.cells))

    def only(self, rows: Sequence[int]) -> "Column":
        return replace(self, cells=[self.cells[row] for row in rows])

    def holds(self, *kinds: Kind) -> bool:
        """Mostly, of its cells that are not blank."""
        filled = len(self.cells) - self.kinds[Kind.BLANK]
        return sum(self.kinds[kind] for kind in kinds) > filled / 2

    @property
    def is_time(self) -> bool:
        """A count of seconds or days, or a part of the time of day."""
        if self.unit and not any(each.fullmatch(self.unit) for each, _ in words.SECONDS_IN):
            return False
        is_first = self.index == 0 and bool(self.unit)
        return is_first or bool(words.TIME.search(self.name) or words.PARTS.fullmatch(self.name))

    @cached_property
    def is_channel(self) -> bool:
        name = self.name
        if self.is_time or self.holds(*STAMPS) or words.ALARM.search(name):
            return False
        if self.unit:
            has_digits = (any(map(str.isdigit, cell.text)) for cell in self.cells)
            return not self.holds(Kind.TEXT) or any(has_digits)
        if self._counts() or words.REMARK.search(name):
            return False
        if self.kinds[Kind.NUMBER]:
            return self.holds(*VALUES)
        is_numbered = any(map(str.isdigit, name))  # a dead channel, not an empty comment
        return is_numbered and (self.holds(*VALUES) or bool(words.CHANNEL.search(name)))

    def _counts(self) -> bool:
        numbers = [float(cell.number) for cell in self.cells if cell.number]
        if not all(map(float.is_integer, numbers)):
            return False
        if words.COUNTER.search(self.name) or words.NAMES_THE_CHANNEL.fullmatch(self.name):
            return True
        ones = sum(abs(after - before) == 1 for before, after in pairwise(numbers))
        rising = len(set(numbers)) == len(numbers) and ones >= (len(numbers) - 1) / 2
        return rising and bool(numbers) and (self.index == 0 or len(numbers) > 9)


def columns_of(table: Table) -> list[Column]:
    header = Header(table := with_whole_stamps(table))
    columns = [
        Column(index, heading.name, heading.unit, table.column(index))
        for index, heading in enumerate(header.headings())
    ]
    _refuse_split_numbers(table, columns)
    # F is also “false” and “fail”, so a column that is headed as units rules out the others.
    units = [each.index for each in columns if _units_beside(each)]
    units = [index for index in units if words.UNITS.search(columns[index].name)] or units
    # A column of units follows its readings, unless the first of them has none before it.
    leads = units and not (units[0] and columns[units[0] - 1].is_channel)
    beside = {index + (1 if leads else -1): columns[index] for index in units}
    return [_with_unit(each, beside.get(each.index), header.declared_unit) for each in columns]


def _refuse_split_numbers(table: Table, columns: list[Column]) -> None:
    """A decimal comma between commas makes two cells of one reading."""
    named = max((column.index + 1 for column in columns if column.name), default=table.width)
    for line in table.lines if table.width > named else ():
        beyond = [cell for cell in line.cells[named:] if cell.kind is Kind.NUMBER]
        whole = [cell.text.lstrip("+-").isdigit() for cell in line.cells[1:]]
        if beyond and any(map(all, pairwise(whole))):
            template = gettext_noop(
                "Line %(line)s has more cells than the header. If its numbers have decimal commas, "
                "export the file with semicolons or tabs."
            )
            raise TableError("ragged", template, line=line.number)


def _with_unit(column: Column, beside: Column | None, declared: str) -> Column:
    """A unit may also stand in each cell, in a column beside it, or in the title."""
    if beside and column.kinds[Kind.NUMBER]:
        units, pairs = _units_beside(beside), zip(column.cells, beside.cells, strict=True)
        column = replace(column, cells=[a._replace(unit=units[b.text]) for a, b in pairs])
    if written := Counter(cell.unit for cell in column.cells if cell.unit):
        return replace(column, unit=column.unit or written.most_common(1)[0][0])
    if declared and not column.unit and column.is_channel:
        fits = bool(words.HUMIDITY.search(column.name)) <= words.is_relative_humidity(declared)
        return replace(column, unit=declared) if fits else column
    return column


def _units_beside(column: Column) -> dict[str, str]:
    """By its texts, if it is a column of units. H and L may as well be alarms."""
    if not column.holds(Kind.TEXT) or words.ALARM.search(column.name):
        return {}
    texts = {cell.text for cell in column.cells}
    if "F" in texts and texts & {"T", "P"}:  # true or false, pass or fail
        return {}
    units = {text: words.as_unit(text) for text in texts}
    is_plain = any(len(unit) > 1 or unit in ("℃", "%") for unit in units.values())
    return units if is_plain or (words.UNITS.search(column.name) and any(units.values())) else {}


def channels_of(place: Place, columns: Sequence[Column], lines: Sequence[int]) -> Iterator[Channel]:
    letters = [f"[{column_letter(column.index)}]" for column in columns]
    names = Counter(column.name for column in columns)
    for column, letter in zip(columns, letters, strict=True):
        is_unique = column.name and names[column.name] == 1
        name = column.name if is_unique else f"{column.name} {letter}".strip()
        yield Channel(name, column.unit, _readings(place, name, column, lines))


def _readings(place: Place, name: str, column: Column, lines: Sequence[int]) -> list[str | None]:
    readings: dict[Cell, str | None] = {}
    overloads, unreadable = set(), set()
    for cell in set(column.cells):
        readings[cell] = None
        if cell.kind is Kind.NO_READING or (cell.number and is_overload(cell.number, column.unit)):
            overloads.add(cell)
        elif cell.number and words.same_unit(cell.unit or column.unit, column.unit):
            readings[cell] = cell.number
        elif cell.kind is not Kind.BLANK:
            unreadable.add(cell)
    overloaded = gettext_noop(
        "%(channel)s: %(count)d readings are missing, the first in line %(line)d (“%(text)s”)."
    )
    left_out = gettext_noop(
        "%(channel)s: %(count)d cells are no readings in its unit and are left out, the first in "
        "line %(line)d (“%(text)s”)."
    )
    for code, template, cells in (
        ("overload", overloaded, overloads),
        ("text", left_out, unreadable),
    ):
        if cells:
            found = [each for each in zip(lines, column.cells, strict=True) if each[1] in cells]
            (line, cell), count = found[0], len(found)
            said = {"channel": name, "count": count, "line": line, "text": shown(cell.text)}
            place.report(Severity.NOTE, code, template, **said)
    return [readings[cell] for cell in column.cells]
