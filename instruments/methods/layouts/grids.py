"""A grid of readings: a line for each sensor at each point, with its scans across."""

from math import ceil

from instruments.methods.evaluation.fields import prescribed
from instruments.methods.format.fields import Axis
from instruments.methods.format.layouts import Layout
from instruments.methods.layouts.cells import Line, heading, listed, numbered
from instruments.methods.layouts.columns import Sheet
from instruments.methods.problems import both
from instruments.methods.tables import Cell, Table, Text
from instruments.methods.typed import MAX_READINGS, as_list, filled


def grid_table(sheet: Sheet, layout: Layout) -> Table | None:
    name = str(layout.grid)
    spec = sheet.item.fields[name]
    if not (spec.rows and spec.columns):
        return None
    sizes = [_size(sheet, line, name) for line in sheet.lines]
    wrap, body = layout.wrap, []
    title = Text(zh=spec.columns.title.zh, en=spec.columns.title.en.capitalize())
    for column in range(max((width for _, width in sizes), default=0)):
        for line, (length, width) in zip(sheet.lines, sizes, strict=True):
            if column < width:
                cells = _cells(
                    line, name, column, ceil(length / wrap) * wrap, spec.rows, spec.columns
                )
                point = f" ({line.point()})" if line.point() else ""
                label = Text(
                    zh=f"{title.zh} {column + 1}{point}",
                    en=f"{title.en} {column + 1}{point}",
                )
                body.append((heading(label, rows=len(cells) // wrap), *cells[:wrap]))
                body += [
                    tuple(cells[start : start + wrap]) for start in range(wrap, len(cells), wrap)
                ]
    length = prescribed(spec.rows.count, sheet.shared)
    numbers = [
        tuple(numbered(start + n + 1) for n in range(wrap)) for start in range(0, length, wrap)
    ]
    top = (
        heading(title, rows=1 + len(numbers)),
        heading(spec.title, spec.unit, columns=wrap),
    )
    notes = (*_positions(title, spec.columns), *layout.notes)
    return Table(title=layout.title, head=(top, *numbers), body=tuple(body), notes=notes)


def _positions(title: Text, axis: Axis) -> list[Text]:
    if not axis.positions:
        return []
    each = listed(
        [
            (both(f"#{n}"), "({:g}, {:g}, {:g})".format(*position))
            for n, position in enumerate(axis.positions, 1)
        ]
    )
    return [
        Text(
            zh=f"{title.zh}位置（自左前下角起，占长、宽、高的比例）：{each.zh}",
            en=f"{title.en} positions, as shares of the length, width and height from the front "
            f"left corner of the floor: {each.en}",
        )
    ]


def _size(sheet: Sheet, line: Line, name: str) -> tuple[int, int]:
    """Scans and sensors: those prescribed, or as many as were typed."""
    rows, columns = (prescribed(count, sheet.shared) for count in sheet.item.fields[name].counts)
    typed = as_list(line.typed.get(name))
    extent = len if sheet.medium == "form" else filled
    length = max(rows, extent(typed))
    width = max([columns, *(extent(as_list(scan)) for scan in typed)])
    return (length, width) if length * width <= MAX_READINGS else (rows, columns)


def _cells(
    line: Line, name: str, column: int, length: int, rows: Axis, columns: Axis
) -> list[Cell]:
    spec, typed = line.item.fields[name], as_list(line.typed.get(name))
    place, cells = line.place.at(name, spec.title), []
    for n in range(length):
        scan = as_list(typed[n]) if n < len(typed) else []
        at = place.cell(n, rows.title).cell(column, columns.title)
        cells.append(line.entry(at, spec, scan[column] if column < len(scan) else None, spec.unit))
    return cells
