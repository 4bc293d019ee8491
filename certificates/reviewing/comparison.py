"""A record's results beside those of its device's last certificate, point by point."""

import math
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import cached_property

from certificates.drift.points import Leads, by_point, converted
from certificates.models import Certificate, CertificateQuerySet
from certificates.reviewing.cells import Result
from instruments.models import Session
from uncertainty.rounding import value_text


@dataclass(frozen=True)
class Pair:
    """A result as the device came in, and as it left the lab last time."""

    point: str
    now: Result
    last: Result | None

    @property
    def difference(self) -> float | None:
        """In this time's unit."""
        then = self._then("value")
        return None if then is None else self.now.stored["value"] - then

    @property
    def change(self) -> str:
        """Between the figures as printed, so that a reader can check it."""
        if self.last is None:
            return ""
        now, last = self.now.stored, self.last.stored
        try:
            figure, then = (Decimal(each["text"].removeprefix("±")) for each in (now, last))
        except InvalidOperation:  # degrees and minutes
            text = value_text(Decimal(repr(self.difference)), 1, now["unit"])
            return text if text.startswith("-") or not self.difference else f"+{text}"
        if now["unit"] != last["unit"]:
            then = Decimal(repr(converted(float(then), last["unit"], now["unit"])))
        change = figure - then
        return f"{change:+f}" if change else f"{abs(change):f}"

    @cached_property
    def en(self) -> float | None:
        """The difference over what the two expanded uncertainties allow. It needs both."""
        U, then, difference = self.now.stored.get("U"), self._then("U"), self.difference
        if not (U and then) or difference is None:
            return None
        return round(abs(difference) / math.hypot(U, then), 9)

    @property
    def en_text(self) -> str:
        """Rounded up: 1.004 must not read as 1.00."""
        return "" if self.en is None else f"{math.ceil(round(self.en * 100, 7)) / 100:.2f}"

    @property
    def has_moved(self) -> bool:
        return self.en is not None and self.en > 1

    def _then(self, key: str) -> float | None:
        if self.last is None or key not in self.last.stored:
            return None
        return converted(self.last.stored[key], self.last.stored["unit"], self.now.stored["unit"])


@dataclass(frozen=True)
class Comparison:
    last: Certificate
    pairs: list[Pair]

    @property
    def moved(self) -> int:
        return len(self.moves)

    @cached_property
    def moves(self) -> list[Pair]:
        """The furthest first."""
        return sorted((p for p in self.pairs if p.has_moved), key=lambda pair: -(pair.en or 0))


def comparison_with_last(session: Session) -> Comparison | None:
    if not session.results:
        return None
    earlier = certificates_before(session).filter(
        session__version__method=session.version.method_id
    )
    latest_first = earlier.order_by("-session__calibrated_on", "-id").defer("snapshot_text")
    if not (last := latest_first.select_related("session__version").first()):
        return None
    leads: Leads = {}
    as_left = {
        p.key: p.result for p in by_point(last.session, leads) if p.result.section == "items"
    }
    pairs = [
        Pair(placed.point, placed.result, as_left.get(placed.key))
        for placed in by_point(session, leads)
        # A result with neither a U nor a limit is only a step towards one that has.
        if not placed.adjusted and placed.result.stored.keys() & {"U", "limit"}
    ]
    return Comparison(last, pairs)


def certificates_before(session: Session) -> CertificateQuerySet:
    """Those that stand for its device's earlier calibrations, less the one that it corrects."""
    earlier = Certificate.objects.filter(
        state=Certificate.State.ISSUED,
        session__device=session.device_id,
        session__calibrated_on__lte=session.calibrated_on,
    )
    same_day_but_later = {"session__calibrated_on": session.calibrated_on, "session__gte": session}
    others = earlier.exclude(**same_day_but_later).exclude(replacements__session=session)
    return others.exclude(session__replacement__original__session=session)
