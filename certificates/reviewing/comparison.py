"""A record's results beside those of its device's last certificate, point by point."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from certificates.models import Certificate
from certificates.reviewing.cells import Result, results_in
from instruments.methods.format.items import Item
from instruments.methods.layouts.cells import tidy
from instruments.methods.typed import as_mapping
from instruments.models import Session
from uncertainty.units import unit


@dataclass(frozen=True)
class Pair:
    point: str
    now: Result
    last: Result | None

    @property
    def change(self) -> str:
        """Between the figures as printed; empty where they are no plain numbers."""
        if self.last is None:
            return ""
        try:
            change = Decimal(self.now.stored["text"]) - Decimal(self.last.stored["text"])
        except InvalidOperation:
            return ""
        return f"{change:+f}" if change else f"{abs(change):f}"

    @property
    def has_moved(self) -> bool:
        """By more than the two expanded uncertainties explain, which is |En| > 1."""
        if self.last is None or not (self.now.U_text and self.last.U_text):
            return False
        now, last = self.now.stored, self.last.stored
        return bool(abs(now["value"] - last["value"]) > math.hypot(now["U"], last["U"]))


@dataclass(frozen=True)
class Comparison:
    last: Certificate
    pairs: list[Pair]

    @property
    def moved(self) -> int:
        return sum(pair.has_moved for pair in self.pairs)


def comparison_with_last(session: Session) -> Comparison | None:
    last = _last_certificate(session) if session.results else None
    if last is None:
        return None
    then = {
        key: result
        for key, _, result in _by_point(last.session, last.snapshot.results)
        if result.section == "items"  # as the device left the lab
    }
    now = _by_point(session, session.results or {})
    pairs = (Pair(point, result, then.get(key)) for key, point, result in now)
    # A result with neither a U nor a limit is only a step towards one that has.
    return Comparison(last, [pair for pair in pairs if pair.now.stored.keys() & {"U", "limit"}])


def _last_certificate(session: Session) -> Certificate | None:
    earlier = Certificate.objects.filter(
        state=Certificate.State.ISSUED,
        session__device=session.device_id,
        session__version__method=session.version.method_id,
        session__calibrated_on__lte=session.calibrated_on,
    )
    same_day_but_later = {"session__calibrated_on": session.calibrated_on, "session__gte": session}
    others = earlier.exclude(**same_day_but_later).exclude(replacements__session=session)
    return others.order_by("-session__calibrated_on", "-id").first()


def _by_point(session: Session, results: Mapping[str, Any]) -> Iterator[tuple[object, str, Result]]:
    """Rows are matched by their calibration points, since their order may differ."""
    seen: Counter[object] = Counter()
    for result in results_in(session.method, results):
        row = as_mapping(session.record[result.section][result.item][result.row])
        point, shown = _point_of(session.method.items[result.item], row)
        key = (result.item, point, result.key, result.stored["unit"])
        seen[result.section, key] += 1
        yield (key, seen[result.section, key]), shown, result


def _point_of(item: Item, row: Mapping[str, Any]) -> tuple[tuple[object, ...], str]:
    """A row's point is its first number that is set rather than read, and the words with it."""
    point: list[object] = []
    shown: list[str] = []
    for name, field in item.fields.items():
        if not field.point or field.optional or name in _unit_fields(item):
            continue
        symbol = str(row.get(field.unit_from, "")).strip() if field.unit_from else field.unit
        text = tidy(field, row.get(name), symbol)
        if field.shape == "word":
            point.append(text)
            shown.append(text)
            continue
        point += [text.rstrip("0").rstrip(".") if "." in text else text, symbol]
        shown.append(text if symbol == "°" else unit(symbol).after(text))
        break
    return tuple(point), " ".join(shown)


def _unit_fields(item: Item) -> set[str | None]:
    return {field.unit_from for field in item.fields.values()}
