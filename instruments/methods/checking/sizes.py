"""How large a method's tables come out, worked out without drawing them."""

from collections.abc import Iterator, Mapping
from math import ceil

from instruments.methods.evaluation.fields import prescribed, read_shared
from instruments.methods.format.fields import Field
from instruments.methods.format.items import Item
from instruments.methods.format.layouts import Layout
from instruments.methods.format.method import Method
from instruments.methods.format.names import MethodError
from instruments.methods.problems import Place
from instruments.methods.typed import Json, as_list, as_mapping
from uncertainty.effort import spend
from uncertainty.errors import RefusalError, gettext_noop
from uncertainty.formulas import Value

MAX_CELLS = 20_000
MAX_COLUMNS = 300
HEADING = 10  # cells, for what it takes to set one


def check_size(method: Method, record: Json, example: str = "") -> None:
    """Of the form and the certificate together. A fault is the example's, or else its table's."""
    shared, cells = read_shared(Place(), method, record), 0
    for place, name, layout in _tables(method):
        item = method.items[name] if name else None
        for index, row in enumerate(_rows(record, name, item)):
            lines, columns = _extent(layout, item, row, shared)
            cells += (lines + (0 if index else HEADING)) * columns + _options(layout, item)
            if columns > MAX_COLUMNS or cells > MAX_CELLS:
                template = gettext_noop(
                    "The tables may have %(cells)s cells in all, and each %(columns)s columns. "
                    "Use fewer rows, readings or columns."
                )
                cause = RefusalError("too_large", template, cells=MAX_CELLS, columns=MAX_COLUMNS)
                raise MethodError(example or place, cause)


def _tables(method: Method) -> Iterator[tuple[str, str, Layout]]:
    """Each with its place and its item. A section counts as a table of its own."""
    layouts = [
        (f"items.{name}.record.{index}", name, layout)
        for name, item in method.items.items()
        for index, layout in enumerate(item.record)
    ]
    layouts += [(f"certificate.{n}", e.item or "", e) for n, e in enumerate(method.certificate)]
    for place, name, layout in layouts:
        if not layout.sections:
            yield place, name, layout
        widest = max(layout.sections, key=lambda section: section.width, default=None)
        for section in layout.sections:
            yield place, section.item or "", layout.model_copy(update={"sections": (widest,)})


def _rows(record: Json, name: str, item: Item | None) -> Iterator[Json]:
    if item is None:
        yield {}
        return
    left, found = (as_list(as_mapping(record.get(s)).get(name)) for s in ("items", "as_found"))
    blank: list[Json] = [{}] * max(item.rows, len(item.points) + len(item.suggested))
    yield from map(as_mapping, (*(left or blank), *found))


def _extent(
    layout: Layout, item: Item | None, row: Json, shared: Mapping[str, Value]
) -> tuple[int, int]:
    """The lines and the columns that one row takes."""
    spend(1)
    if layout.sections or item is None:
        headed = sum(len(heading.over) or heading.span for heading in layout.headings)
        return 1, max(headed, layout.sections[0].width)
    if layout.grid:
        typed = as_list(row.get(layout.grid))
        scans, sensors = (prescribed(count, shared) for count in item.fields[layout.grid].counts)
        sensors = max([sensors, *(len(as_list(scan)) for scan in typed)])
        return sensors * ceil(max(scans, len(typed)) / layout.wrap), layout.wrap
    lines, columns = 1, 0
    for leaf in (leaf for column in layout.columns for leaf in column.leaves()):
        width = 1
        if leaf.field and (field := item.fields[leaf.field]).count:
            offered = max(prescribed(field.count, shared), field.cells)
            length = max(offered, len(as_list(row.get(leaf.field))))
            width = min(length, leaf.wrap or max(offered, 3))
            lines = max(lines, ceil(length / width))
        columns += width
    return lines, columns


def _options(layout: Layout, item: Item | None) -> int:
    """A choice is drawn with all that could be chosen."""
    fields: Mapping[str, Field] = item.fields if item else {}
    leaves = (leaf for column in layout.columns for leaf in column.leaves())
    return sum(len(fields[leaf.field].choices) for leaf in leaves if leaf.field)
