"""What a certificate prints of each item, row by row, read back from its snapshot."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from certificates.snapshot import Snapshot
from instruments.methods import Method
from instruments.methods.format.items import Item
from instruments.methods.format.layouts import Column, Layout
from instruments.methods.layouts.cells import Line
from instruments.methods.problems import Place
from instruments.methods.tables import Text
from instruments.methods.typed import Json


@dataclass(frozen=True)
class Printed:
    """A line's `typed` holds a series as `{(reading,): text}`, a grid as `{(scan, sensor): …}`."""

    item: Item
    columns: list[Column]
    notes: list[Text]
    lines: list[Line]

    @property
    def fields(self) -> list[str]:
        named = {column.field for column in self.columns}
        if any(column.point for column in self.columns):
            named.add(self.item.point)
        return [name for name in self.item.fields if name in named]

    @property
    def results(self) -> list[str]:
        named = {column.of_result for column in self.columns}
        return [name for name in self.item.results if name in named]

    def formula(self, result: str) -> str:
        return next((c.formula for c in self.columns if c.result == result and c.formula), "")


def printed_items(snapshot: Snapshot, method: Method, section: str) -> Iterator[Printed]:
    """In the certificate's order. The readings that only the raw record shows stay in the lab."""
    columns: dict[str, list[Column]] = defaultdict(list)
    notes: dict[str, list[Text]] = defaultdict(list)
    for layout in method.certificate:
        for name, shown in _shown(layout):
            columns[name] += shown
            notes[name] += [note for note in layout.notes if note not in notes[name]]
    typed = _typed(snapshot)
    for name in columns:
        item, lines = method.items[name], []
        for index, results in enumerate(snapshot.results.get(section, {}).get(name, ())):
            path = f"{section}.{name}.{index}"
            if results:
                lines.append(
                    Line(item, index + 1, Place(path), typed[path], results, "certificate")
                )
        if lines:
            yield Printed(item, columns[name], notes[name], lines)


def _shown(layout: Layout) -> Iterator[tuple[str, list[Column]]]:
    if layout.item:
        leaves = [leaf for column in layout.columns for leaf in column.leaves()]
        grid = [Column(point=True), Column(field=layout.grid)] if layout.grid else []
        yield layout.item, [*leaves, *grid, *(Column(U=name) for name in layout.largest_U)]
    for section in layout.sections:
        if section.item:
            yield section.item, list(section.cells)


def _typed(snapshot: Snapshot) -> dict[str, Json]:
    """Each row's entries, by its path. The raw record's tables have a cell for every one."""
    rows: dict[str, Json] = defaultdict(dict)
    for table in (*snapshot.record_tables_as_found, *snapshot.record_tables):
        for cell in (cell for cells in table.body for cell in cells):
            if cell.entry and cell.text.strip():
                section, item, index, field, *within = cell.entry.path.split(".")
                row = rows[f"{section}.{item}.{index}"]
                if within:
                    row.setdefault(field, {})[tuple(map(int, within))] = cell.text
                else:
                    row[field] = cell.text
    return rows
