"""What makes a result the same one in two records, whatever their rows, units and versions."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from certificates.reviewing.cells import Result, results_in
from instruments.methods.format.items import Item
from instruments.methods.layouts.cells import tidy
from instruments.methods.typed import Json, as_list, as_mapping, text_of
from instruments.models import Session
from laboratory.models.base import folded
from uncertainty.decimals import WORKING, precisely, settle
from uncertainty.errors import ReadingError
from uncertainty.readings import read_number
from uncertainty.units import unit

Setting = tuple[Hashable, str]  # as it is matched, and as it is shown
Leads = dict[Hashable, str | None]  # by an item and its numbers, the one that is the point


@dataclass(frozen=True)
class Placed:
    key: Hashable
    point: str
    result: Result
    adjusted: bool  # measured after its item was adjusted


def by_point(session: Session, leads: Leads) -> Iterator[Placed]:
    """A record's results, those as found first. An item that has any was adjusted.

    Records that are to be matched share their `leads`, and come oldest first. So a version that
    only reorders an item's fields keeps the point that the item had.
    """
    method, points = session.method, dict[tuple[str, str], list[Setting]]()
    for result in results_in(method, session.results or {}):
        within = (result.section, result.item)
        if within not in points:
            rows = as_list(getattr(session, result.section)[result.item])
            item = method.items[result.item]
            alike = (session.version.method_id, result.item, frozenset(item.point_numbers))
            lead = leads.setdefault(alike, item.point)
            points[within] = _points(item, lead, list(map(as_mapping, rows)))
        point, shown = points[within][result.row]
        kind = unit(result.stored["unit"]).dimension
        key = (session.version.method_id, result.item, point, result.key, kind)
        adjusted = result.section == "items" and ("as_found", result.item) in points
        yield Placed(key, shown, result, adjusted)


def converted(number: float, symbol: str, to: str) -> float:
    if symbol == to:
        return number
    ratio = WORKING.divide(unit(symbol).factor, unit(to).factor)
    return float(settle(WORKING.multiply(Decimal(repr(number)), ratio)))


def _points(item: Item, lead: str | None, rows: list[Json]) -> list[Setting]:
    """Rows that share a point are told apart by their other settings, and then by their order."""
    units = {field.unit_from for field in item.fields.values()}
    names = [name for name in item.point_fields if name not in units]
    # Another number that a formula uses, such as a resolution, says how and not where.
    # So do the weights that made up a load.
    numbers = {name for name in names if item.fields[name].shape != "word"}
    aids = {name for formula in item.formulas for name in formula.names} & (numbers - {lead})
    aids |= {name for name in names if numbers and item.fields[name].pieces_of}
    settings = [{name: _setting(item, name, row) for name in names} for row in rows]
    plain = [[own[name][0] for name in names if name not in aids] for own in settings]
    full = []
    for own, where in zip(settings, plain, strict=True):
        alike = [other for other, at in zip(settings, plain, strict=True) if at == where]
        told = [n for n in names if n not in aids or len({other[n][0] for other in alike}) > 1]
        matched = sorted(told, key=lambda name: (name != lead, name))
        full.append((tuple(own[n][0] for n in matched), ", ".join(own[n][1] for n in told)))
    sharing, seen, points = Counter(key for key, _ in full), Counter[Any](), list[Setting]()
    for key, shown in full:
        seen[key] += 1
        points.append(((key, seen[key]), f"{shown} #{seen[key]}" if sharing[key] > 1 else shown))
    return [(key, shown.strip()) for key, shown in points]


@precisely
def _setting(item: Item, name: str, row: Json) -> Setting:
    field = item.fields[name]
    typed = (text_of(row.get(name)) or field.default or "").strip()
    if field.shape == "word":
        return folded(typed), typed
    try:
        chosen = field.unit_from and (
            row.get(field.unit_from) or item.fields[field.unit_from].default
        )
        own = unit(str(chosen or field.unit))
        number = read_number(typed, own.symbol)
        # A gauge block is seldom its nominal size, and next year's may be another.
        named = [read_number(at[name], own.symbol) for at in item.points if name in at]
    except ReadingError:
        return typed, typed
    near = Decimal(str(item.points_within))
    number = next((at for at in named if abs(number - at) <= near * abs(at)), number)
    text = tidy(field, typed, own.symbol)
    return (settle(number * own.factor), own.dimension), text if own.symbol == "°" else own.after(
        text
    )
