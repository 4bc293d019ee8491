"""The name and the unit of each column, from the rows above the scans."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from instruments.loggers.reading import words
from instruments.loggers.reading.cells import STAMPS, VALUES, Kind
from instruments.loggers.reading.tables import Line, Table
from instruments.spreadsheets import headings

MOST_ROWS = 12  # that describe the channels, as a recorder's Ch, Tag, Mode and Unit do
NEAR = 5  # rows, within which the one that names the time stands
MAX_NAME = 200

_DECLARED = re.compile(r"(?:units?|单位)\s*[:：=\t]\s*([^\s,;，；)）]+)", re.I)


@dataclass(frozen=True)
class Heading:
    name: str = ""
    unit: str = ""


@dataclass
class Header:
    table: Table

    def headings(self) -> list[Heading]:
        lines = self._naming()
        parts = headings([line.row for line in lines])
        width = max(len(parts), self.table.width)
        parts += [[]] * (width - len(parts))
        return [self._heading(column, parts[column]) for column in range(width)]

    @cached_property
    def declared_unit(self) -> str:
        """As a title's “单位：℃” gives it for the whole table."""
        texts = ("\t".join(line.row.cells) for line in self.table.above if line != self._units)
        found = {words.as_unit(unit) for text in texts for unit in _DECLARED.findall(text)} - {""}
        return found.pop() if len(found) == 1 else ""

    def _heading(self, column: int, parts: list[str]) -> Heading:
        below = self._units.row.cell(column) if self._units else ""
        if not parts and self._rows and self._names_the_key(self._rows[0]):
            parts = [self._rows[0].row.cell(column)]  # “Date, Time” has a row of its own
        stated = words.as_unit(below) or words.unit_in(below)
        named = next(filter(None, map(words.unit_in, reversed(parts))), "")
        name = " ".join(" ".join(parts).split()) or below
        is_measure = column and column in self._measured and not words.COUNTER.search(name)
        unlisted = below.strip("()[]-") if is_measure else ""
        unit = stated or named or unlisted or self._set_up_units.get(name, "")
        return Heading(name[:MAX_NAME], unit[:MAX_NAME])

    @cached_property
    def _set_up_units(self) -> dict[str, str]:
        """By channel, where a set-up table above has a row for each and a column of units."""
        units: dict[str, str] = {}
        column = None
        for row in (line.row for line in self.table.above):
            if column and (text := row.cell(column)):
                units.setdefault(row.cells[0], words.as_unit(text) or text.strip("()[]-"))
            elif words.NAMES_THE_CHANNEL.fullmatch(row.cells[0]):
                headed = (n for n, name in enumerate(row.cells) if words.UNITS.fullmatch(name))
                column = next(headed, None)
            elif len(row.cells) == 1:  # the next section's title
                column = None
        return units

    @cached_property
    def _measured(self) -> list[int]:
        """The columns with numbers, but for whole numbers before the time."""
        lines, time = self.table.lines[:50], self.table.time_column or 0
        columns = sorted({column for line in lines for column in line.columns_of(Kind.NUMBER)})
        return [c for c in columns if c >= time or not lines[0].cell(c).text.isdigit()] or columns

    @cached_property
    def _rows(self) -> list[Line]:
        """From the scans upwards, as far as another table's rows."""
        rows: list[Line] = []
        for line in reversed(self.table.above[-MOST_ROWS:]):
            if line.cells[0].kind is Kind.NUMBER and rows:
                break
            if not line.columns_of(*STAMPS) and not (line.is_summary and line.columns_of(*VALUES)):
                rows.append(line)
        return rows

    def _covers(self, line: Line) -> bool:
        named = sum(bool(line.row.cell(column)) for column in self._measured)
        return named >= len(self._measured) / 2 and not self._is_title(line)

    def _is_title(self, line: Line) -> bool:
        return len(set(line.row.cells)) == 1 and self.table.width > 1

    def _key(self, line: Line) -> str:
        """What stands above the time, or else above the first column, which may be left blank."""
        return line.row.cell(self.table.time_column or min(self.table.lines[0].first, line.first))

    def _names_the_key(self, line: Line) -> bool:
        key = self._key(line)
        return bool(words.TIME.search(key) or words.COUNTER.search(key)) and key[-1] not in ":："

    def _said(self, line: Line) -> list[str]:
        """Above the numbers, where a dash says nothing."""
        return [text for column in self._measured if (text := line.row.cell(column)).strip("-—/")]

    def _gives_units(self, line: Line) -> bool:
        cells = self._said(line)
        known = sum(bool(words.as_unit(text)) for text in cells)
        labelled = words.UNITS.search(line.row.cells[0]) and not self._names_the_key(line)
        return bool(cells) and (known > len(cells) / 2 or bool(labelled and self._covers(line)))

    @cached_property
    def _names(self) -> Line | None:
        """The row that names the time, or else the nearest that has a word for most channels."""
        channels = self._measured[1:] or self._measured  # the first may be the milliseconds
        keyed = [
            line
            for line in self._rows[:NEAR]
            if self._names_the_key(line) and any(map(line.row.cell, channels))
        ]
        if keyed:
            return min(keyed, key=self._gives_units)
        covering = [line for line in self._rows if self._covers(line)]
        plain = [line for line in covering if not self._gives_units(line)] or covering
        numbered = [each for each in plain if words.NAMES_THE_CHANNEL.fullmatch(each.row.cells[0])]
        return next(iter(numbered + plain), None)

    @cached_property
    def _units(self) -> Line | None:
        """Below the names, or wherever a row says that it holds units."""
        below = self._rows[: self._rows.index(self._names)] if self._names else []
        labelled = [line for line in self._rows if words.UNITS.search(line.row.cells[0])]
        lines = (each for each in below + labelled if each is not self._names)
        return next(filter(self._gives_units, filter(self._covers, lines)), None)

    def _naming(self) -> Sequence[Line]:
        """The names, with a row of groups above them or of members below."""
        if not (names := self._names):
            return []
        at = self._rows.index(names)
        lines = [names, *(line for line in self._rows[:at][::-1] if self._belongs(line, names))]
        for line in self._rows[at + 1 : at + 3]:
            distinct = {tuple(each.row.cell(c) for each in lines) for c in self._measured}
            tells_apart = len(distinct) < len(self._measured) and self._covers(line)
            is_the_top = not self._key(lines[0]) and self._names_the_key(line)
            is_part = tells_apart or is_the_top or self._belongs(line, names)
            if line.number < lines[0].number - 1 or not is_part:
                break
            lines.insert(0, line)
        return lines

    def _belongs(self, line: Line, names: Line) -> bool:
        """It has no label of its own, and does more than say Avg or Max."""
        cells = self._said(line)
        return (
            line is not self._units
            and self._key(line) in ("", self._key(names))
            and line.row.cells[0] in ("", names.row.cells[0])
            and not all(map(words.PROCESSING.fullmatch, cells))
        )
