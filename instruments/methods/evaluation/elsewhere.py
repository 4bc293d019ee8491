"""What a row's formulas name outside the row: a detail, a standard, or an earlier item."""

from decimal import Decimal
from typing import TYPE_CHECKING

from instruments.methods.evaluation.values import report_blank
from instruments.methods.format.names import is_of_a_standard
from instruments.methods.problems import Severity
from uncertainty.effort import spend
from uncertainty.errors import gettext_noop
from uncertainty.formulas import Grid, Value
from uncertainty.formulas.series import present, size

if TYPE_CHECKING:
    from instruments.methods.evaluation.model import Row


def elsewhere(row: "Row", name: str) -> Value | None:
    owner, _, attribute = name.partition(".")
    if not attribute:
        return _shared(row, name)
    spec = row.item.fields.get(owner)
    if spec and spec.pieces_of:
        return row.pieces(owner).total(attribute)
    if spec and spec.row_of:
        return _of_row(row, owner, attribute)
    if is_of_a_standard(row.item, owner, attribute):
        return row.context.serving[owner].attribute(attribute, row.place, _sensors(row, owner))
    return _of_item(row, owner, attribute)


def _sensors(row: "Row", role: str) -> set[int]:
    """Those that have readings in this row's grids, unless a grid is another standard's."""
    spend(sum(size(value) for value in row.reader.values.values()) // 10)
    return {
        number
        for name, grid in row.reader.values.items()
        if isinstance(grid, Grid) and row.item.fields[name].read_on in (role, None)
        for number, column in enumerate(grid.columns, 1)
        if present(column)
    }


def _of_item(row: "Row", name: str, attribute: str) -> Value | None:
    """From its only row, so that a term of it is the same term wherever it is used."""
    item, rows = row.context.method.items[name], list(filter(None, row.context.rows[name]))
    if len(rows) == 1:
        return rows[0].lookup(attribute)
    if rows:
        template = gettext_noop("“%(item)s” uses this item, so it takes one row. Keep one.")
        rows[1].place.report(Severity.BLOCKING, "one_row", template, item=row.item.title)
    elif not item.optional:
        template = gettext_noop("“%(item)s” needs this item's readings. Add them.")
        place = row.context.root.at("items").at(name, item.title)
        place.report(Severity.BLOCKING, "item_left_out", template, item=row.item.title)
    return None


def _of_row(row: "Row", owner: str, attribute: str) -> Value | None:
    spec, number = row.item.fields[owner], row.lookup(owner)
    rows = row.context.rows[str(spec.row_of)]
    if isinstance(number, Decimal) and number <= len(rows) and (other := rows[int(number) - 1]):
        return other.lookup(attribute)
    row.place.at(owner, spec.title).report(
        Severity.BLOCKING,
        "no_such_row",
        gettext_noop("“%(item)s” has no readings in row %(row)s. Add them, or name another row."),
        item=row.context.method.items[str(spec.row_of)].title,
        row=str(number),
    )
    return None


def _shared(row: "Row", name: str) -> Value | None:
    context = row.context
    section = "details" if name in context.method.details else "environment"
    spec = getattr(context.method, section)[name]
    place = context.root.at(section).at(name, spec.title)
    if name not in context.shared and not spec.optional and not place.reported():
        report_blank(place, Severity.BLOCKING)
    return context.shared.get(name)
