"""What a method's tables must hold: only what exists, and a place to type each field."""

from collections import Counter

from instruments.methods.format.items import Item
from instruments.methods.format.layouts import Columns, Layout
from instruments.methods.format.method import Method
from instruments.methods.format.names import MethodError, known
from uncertainty.errors import RefusalError, gettext_noop


def check_typeable(place: str, item: Item) -> None:
    shown = Counter(layout.grid for layout in item.record)
    for layout in item.record:
        shown.update(leaf.field for column in layout.columns for leaf in column.leaves())
    for name in item.fields:
        if not shown[name]:
            template = gettext_noop("The record has no place to type “%(name)s”. Add a column.")
            raise MethodError(place, RefusalError("untypeable", template, name=name))
        if shown[name] > 1:
            template = gettext_noop(
                "The record has two places to type “%(name)s”. Keep one. To name a row again, "
                "use { point = true }."
            )
            raise MethodError(place, RefusalError("twice", template, name=name))


def check_layout(method: Method, place: str, layout: Layout, owner: str | None = None) -> None:
    """`owner` is the item in whose record it stands. A certificate's table has none."""
    for index, section in enumerate(layout.sections):
        known(f"{place}.sections.{index}.detail", section.detail, method.details)
        known(f"{place}.sections.{index}.item", section.item, [owner] if owner else method.items)
        if section.item:
            item = method.items[section.item]
            _check_columns(
                f"{place}.sections.{index}.cells", section.cells, item, ["number", "word"]
            )
    known(f"{place}.item", layout.item, method.items)
    if not layout.sections:
        name = owner or layout.item or ""
        known(f"{place}.item", name, method.items)
        item = method.items[name]
        _check_columns(f"{place}.columns", layout.columns, item, ["number", "word", "series"])
        known(f"{place}.grid", layout.grid, [n for n, f in item.fields.items() if f.rows])
        for name in layout.largest_U:
            known(f"{place}.largest_U", name, item.results)
    if method.p and not owner:
        _check_k_is_stated(place, layout)


def _check_columns(place: str, columns: Columns, item: Item, shapes: list[str]) -> None:
    for index, column in enumerate(columns):
        for leaf in column.leaves():
            fields = [name for name, field in item.fields.items() if field.shape in shapes]
            known(f"{place}.{index}", leaf.field, fields)
            known(f"{place}.{index}", leaf.of_result, item.results)


def _check_k_is_stated(place: str, layout: Layout) -> None:
    """With p, no heading can state k, and a U means little without it."""
    for columns in (layout.columns, *(section.cells for section in layout.sections)):
        leaves = [leaf for column in columns for leaf in column.leaves()]
        for name in (leaf.U for leaf in leaves):
            if name and all(leaf.k != name for leaf in leaves):
                template = gettext_noop(
                    'With p, each point has its own k. Add { k = "%(name)s" } beside its U.'
                )
                raise MethodError(place, RefusalError("k_missing", template, name=name))
