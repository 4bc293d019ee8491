"""The lab's accredited scope for one method: its calibration and measurement capabilities."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from instruments.methods.evaluation.model import Row
from instruments.methods.format.items import Item
from instruments.methods.format.method import Method
from instruments.methods.problems import Place, Problem
from instruments.methods.standards.data import Range, size
from instruments.methods.standards.reading import Part
from instruments.methods.tables import Text
from instruments.methods.typed import MAX_ROWS, text_at
from uncertainty.decimals import precisely
from uncertainty.errors import gettext_noop, shown
from uncertainty.formulas import MissingError
from uncertainty.propagation import Scalar, value_of
from uncertainty.readings import Quantity
from uncertainty.units import Dimension, Unit, unit

_KEYS = ("item", "result", "of", "from", "to", "absolute", "relative")


@dataclass(frozen=True)
class Capability:
    item: str
    result: str
    of: str  # the field or result that the range bounds, and that `relative` is a part of
    dimension: Dimension | None  # of that, where its unit is chosen row by row
    range: Range
    absolute: Decimal
    relative: Decimal

    def at(self, row: Row) -> Decimal | None:
        """The CMC in coherent SI units, or None where this row's point is not covered."""
        try:
            point = row.lookup(self.of)
            field = row.item.fields.get(self.of)
            chosen = field and field.unit_from and unit(str(row.lookup(field.unit_from)))
        except MissingError:
            return None
        if not isinstance(point, Scalar) or not self.range.covers(value_of(point)):
            return None
        if chosen and self.dimension not in (None, chosen.dimension):
            return None
        is_relative = _is_ratio(unit(row.item.results[self.result].unit))
        return self.absolute + self.relative * (1 if is_relative else abs(value_of(point)))


def _is_ratio(own: Unit) -> bool:
    """A result in %, such as a relative error, is a part of its point already."""
    return bool(own.symbol) and not own.dimension


def capability(scope: Sequence[Capability], row: Row, name: str, *, has_u: bool) -> Decimal | None:
    """The CMC of a result, or None outside the scope. Where two ranges meet, the larger holds.

    A result without U that the scope does not name is inside wherever its row's point is.
    """
    named = [each for each in scope if each.result == name]
    found = (each.at(row) for each in (named if named or has_u else scope))
    return max((cmc for cmc in found if cmc is not None), default=None)


def check_scope(method: Method, rows: object) -> list[Problem]:
    """What keeps a scope from being used. A path is a row's index and its key: `0.absolute`."""
    place = Place()
    read_scope(place, method, rows)
    return place.problems


@precisely
def read_scope(place: Place, method: Method, rows: object) -> list[Capability]:
    listed = place.sequence(list(rows) if isinstance(rows, tuple) else rows, MAX_ROWS)
    scope = []
    for index, raw in enumerate(listed):
        before, within = len(place.problems), place.row(index)
        read = _capability(Part(within, within.mapping(raw, _KEYS), []), method)
        scope += [read] if read and len(place.problems) == before else []
    return scope


def _capability(part: Part, method: Method) -> Capability | None:
    if not (item_name := _name(part, "item", list(method.items))):
        return None
    item = method.items[item_name]
    if not (result := _name(part, "result", list(item.results))):
        return None
    known = list(quantities_of(item))
    if not (of := _name(part, "of", known) if part.given("of") else usual_point(item, result)):
        return None
    own, before = unit(item.results[result].unit), len(part.place.problems)
    span, units = part.range(), _units(item, of)
    for key, end in (("from", span.start), ("to", span.end)):
        units = _fitting(part, key, end, units)
    absolute, relative = part.quantity("absolute", positive=True), part.ratio("relative")
    _fitting(part, "absolute", absolute, [own])
    if len(part.place.problems) == before and not (size(absolute) or size(relative)):
        template = gettext_noop("Give the CMC: a fixed part, a part of the reading, or both.")
        part.refuse("absolute", "blank", template)
    if size(relative) and not _is_ratio(own):
        units = [each for each in units if each.dimension == own.dimension]
        if not units:
            template = gettext_noop("This must be a part of a quantity in %(unit)s. Choose one.")
            part.refuse("of", "wrong_unit", template, unit=own.symbol or "1")
    dimensions = {each.dimension for each in units}
    dimension = dimensions.pop() if len(dimensions) == 1 else None
    return Capability(item_name, result, of, dimension, span, size(absolute), size(relative))


def quantities_of(item: Item) -> dict[str, Text]:
    """What a range can bound, with the titles. A field hides a result of its name."""
    numbers = {name: field.title for name, field in item.fields.items() if field.shape == "number"}
    return numbers | {name: r.title for name, r in item.results.items() if name not in numbers}


def usual_point(item: Item, result: str) -> str:
    """What a range bounds unless it says otherwise.

    It is not `item.point`, since signed records have frozen scopes that rely on this.
    """
    return next(iter(item.point_numbers), result)


def _name(part: Part, key: str, known: list[str]) -> str | None:
    name = text_at(part.at(key), part.raw.get(key))
    if name is not None and name not in known:
        template = gettext_noop("“%(name)s” is not known here. Use one of: %(known)s.")
        part.refuse(key, "unknown_name", template, name=shown(name), known=", ".join(known))
    return name if name in known else None


def _units(item: Item, name: str) -> list[Unit]:
    if not (field := item.fields.get(name)):
        return [unit(item.results[name].unit)]
    if field.unit_from:
        return [unit(option.value) for option in item.fields[field.unit_from].options]
    return [unit(field.unit)]


def _fitting(part: Part, key: str, quantity: Quantity | None, units: list[Unit]) -> list[Unit]:
    """The units that a quantity converts to. A bare 0.3 is not taken for 30 %."""
    if not quantity or not (quantity.number or quantity.unit.symbol):
        return units
    typed = quantity.unit
    kind = (typed.dimension, bool(typed.symbol))
    if fitting := [each for each in units if (each.dimension, bool(each.symbol)) == kind]:
        return fitting
    template = gettext_noop("“%(text)s” cannot be converted to %(unit)s. Give it such a unit.")
    part.refuse(key, "wrong_unit", template, text=str(quantity), unit=units[0].symbol or "1")
    return units
