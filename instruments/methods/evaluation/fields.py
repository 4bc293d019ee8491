"""Reads a row's fields, or a record's own, into the values that formulas use."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial

from instruments.methods.evaluation.values import read_value, report_blank
from instruments.methods.format.fields import MAX_COUNT, Axis, Field
from instruments.methods.format.method import Method
from instruments.methods.problems import Place, Severity
from instruments.methods.standards.serving import Serving
from instruments.methods.tables import Text
from instruments.methods.typed import MAX_READINGS, Json, as_list, filled, is_blank
from uncertainty.decimals import precisely, settle
from uncertainty.errors import DomainError, gettext_noop
from uncertainty.formulas import Formula, Grid, MissingError, Value, compute
from uncertainty.units import Unit, unit

Cells = list[Decimal | None]


def prescribed(count: Formula, shared: Mapping[str, Value]) -> int:
    """How many readings the method asks for: one, while a detail that decides it is unknown."""

    def scope(name: str) -> Value:
        if name not in shared:
            raise MissingError
        return shared[name]

    try:
        number = compute(count, scope)
    except (MissingError, DomainError):
        return 1
    return min(max(int(settle(number)), 1), MAX_COUNT) if isinstance(number, Decimal) else 1


@precisely
def read_shared(place: Place, method: Method, record: Json) -> dict[str, Value]:
    """The environment and the details. A section that is absent altogether is not checked."""
    needed = method.names_used | {"temperature", "humidity"}
    values: dict[str, Value] = {}
    for section, fields in (("environment", method.environment), ("details", method.details)):
        within = place.at(section)
        raw = within.mapping(record.get(section), fields)
        reader = Reader(within, fields, raw).read()
        for name in reader.blanks if record.get(section) is not None else ():
            severity = Severity.BLOCKING if name in needed else Severity.DEVIATION
            report_blank(within.at(name, fields[name].title), severity)
        values |= reader.values
    return values


@dataclass
class Reader:
    """A field with a faulty cell has no value, so that no result rests on a part of it."""

    place: Place
    fields: Mapping[str, Field]
    raw: Json
    shared: Mapping[str, Value] = field(default_factory=dict)
    serving: Mapping[str, Serving] = field(default_factory=dict)

    values: dict[str, Value] = field(default_factory=dict)
    numbers: dict[str, list[Decimal]] = field(default_factory=lambda: defaultdict(list))  # as typed
    blanks: list[str] = field(default_factory=list)  # required, and wholly blank
    faulty: set[str] = field(default_factory=set)
    _unnamed: Place = field(default_factory=Place)

    def read(self) -> "Reader":
        for name, spec in sorted(self.fields.items(), key=lambda pair: bool(pair[1].unit_from)):
            raw = self.raw.get(name)
            raw = spec.default if is_blank(raw) else raw
            if raw is None:
                self.blanks += [] if spec.optional else [name]
            else:
                value = self._field(self.place.at(name, spec.title), name, raw)
                if value is not None and name not in self.faulty:
                    self.values[name] = value
                else:
                    self.faulty.add(name)
        return self

    def _field(self, place: Place, name: str, raw: object) -> Value | None:
        spec = self.fields[name]
        if spec.shape == "word":
            return read_value(place, spec, raw, "")
        symbol = self.values.get(spec.unit_from) if spec.unit_from else spec.unit
        if not isinstance(symbol, str):
            return None
        if spec.rows and spec.columns:
            return self._grid(place, name, raw, unit(symbol), spec.rows, spec.columns)
        if spec.count:
            cells = self._cells(place, name, raw, unit(symbol), None)
            self._check_series(place, name, cells, prescribed(spec.count, self.shared))
            return cells or None
        return self._number(lambda: place, name, raw, unit(symbol))

    def _number(
        self, where: Callable[[], Place], name: str, raw: object, own: Unit
    ) -> Decimal | None:
        # Naming a cell costs more than reading it, so it is named only when it is faulty.
        spec, trial = self.fields[name], self._unnamed
        number = read_value(trial, spec, raw, own.symbol)
        if trial.problems:
            trial.problems.clear()
            read_value(where(), spec, raw, own.symbol)
        if not isinstance(number, Decimal):
            self.faulty.add(name)
            return None
        self.numbers[name].append(number)
        value = number * own.factor
        standards = self.serving.get(spec.read_on or "")
        if standards and not standards.covers(value):
            standards.report_outside(where(), value)
        return value

    def _cells(self, place: Place, name: str, raw: object, own: Unit, axis: Text | None) -> Cells:
        typed = place.sequence(raw, MAX_READINGS)
        if not typed and not is_blank(raw):
            self.faulty.add(name)
        return [
            None
            if is_blank(cell, 0)
            else self._number(partial(place.cell, n, axis), name, cell, own)
            for n, cell in enumerate(typed)
        ]

    def _check_series(self, place: Place, name: str, cells: Cells, count: int) -> None:
        spec, typed = self.fields[name], as_list(self.raw.get(name))
        if not cells:
            return
        holes = [n for n, cell in enumerate(typed) if is_blank(cell, 0)]
        found = len(typed) - len(holes)
        halves = self._half_runs(name, typed)
        for index in sorted(halves):
            template = gettext_noop(
                "This run lacks its other reading. Fill it in, or clear the run."
            )
            place.cell(index).report(Severity.BLOCKING, "blank", template)
        if spec.optional and found < count:
            _too_few(place, Severity.BLOCKING, found, count)
            self.faulty.add(name)
        elif found + len(halves) < count and len(typed) < count:
            _too_few(place, Severity.DEVIATION, found, count)
        elif found + len(halves) < count:
            for index in [n for n in holes if n not in halves][: count - found - len(halves)]:
                report_blank(place.cell(index), Severity.DEVIATION)
        else:
            last = filled(typed)
            for index in [n for n in holes if n < last and n not in halves]:
                _skipped(place.cell(index))

    def _half_runs(self, name: str, typed: list[object]) -> set[int]:
        """Where this series is blank and one that it is paired with is not."""
        own = self.fields[name].paired_with
        partners = [n for n, f in self.fields.items() if n == own or f.paired_with == name]
        return {
            index
            for partner in partners
            for index, cell in enumerate(as_list(self.raw.get(partner)))
            if not is_blank(cell) and (index >= len(typed) or is_blank(typed[index]))
        }

    def _grid(
        self, place: Place, name: str, raw: object, own: Unit, rows: Axis, columns: Axis
    ) -> Grid | None:
        typed = place.sequence(raw, MAX_READINGS)
        lines = [
            self._cells(place.cell(n, rows.title), name, line, own, columns.title)
            for n, line in enumerate(typed)
        ]
        if name in self.faulty or not lines:
            return None
        used_rows = [n for n, line in enumerate(lines) if not is_blank(line)]
        used = sorted({n for line in lines for n, cell in enumerate(line) if cell is not None})
        for axis, found in ((rows, len(used_rows)), (columns, len(used))):
            if found < (count := prescribed(axis.count, self.shared)):
                name_of_count = Text(zh=f"{axis.title.zh}数", en=f"{axis.title.en} count")
                counted = replace(place, names=(*place.names, name_of_count))
                _too_few(counted, Severity.DEVIATION, found, count)
        for row in used_rows:
            for column in used:
                if column >= len(lines[row]) or lines[row][column] is None:
                    cell = place.cell(row, rows.title).cell(column, columns.title)
                    report_blank(cell, Severity.DEVIATION)
        return Grid(lines)


def _too_few(place: Place, severity: Severity, found: int, count: int) -> None:
    template = (
        gettext_noop("Only %(found)s of %(count)s. Add the rest, or clear them all.")
        if severity is Severity.BLOCKING
        else gettext_noop("Only %(found)s of %(count)s. Add the rest, or state a deviation.")
    )
    place.report(severity, "too_few", template, found=found, count=count)


def _skipped(place: Place) -> None:
    template = gettext_noop("This is blank, so it is left out. Check that this is meant.")
    place.report(Severity.NOTE, "blank", template)
