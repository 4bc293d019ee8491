"""A recalibration interval from a drift: ILAC G24's control chart, in steps like its staircase."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import pairwise
from math import inf

from uncertainty.drift.fitting import YEAR, Fit, Observation, Reach, fit_drift

MONTH = YEAR / 12
GROWTH = 1.5
LONGEST = 60  # months


class Ground(StrEnum):
    """What decided an interval. Of two that give the same, the earlier is the one to tell."""

    OUTSIDE = "outside"  # as it left the lab, so no interval is safe
    AT_LIMIT = "at_limit"
    FOUND_OUTSIDE = "found_outside"
    BAND = "band"
    LINE = "line"
    KEPT = "kept"
    TOO_SHORT = "too_short"
    CAPPED = "capped"
    NO_LIMIT = "no_limit"


@dataclass(frozen=True)
class Bounds:
    lower: float | None = None
    upper: float | None = None

    @property
    def sides(self) -> list[tuple[float, int]]:
        ends = ((self.lower, -1), (self.upper, 1))
        return [(limit, side) for limit, side in ends if limit is not None]

    def margin(self, value: float) -> float:
        """Negative outside them."""
        return min((side * (limit - value) for limit, side in self.sides), default=inf)

    def room(self, value: float) -> float:
        """The margin as a share of the half-width, or of the size of a single limit."""
        limits, margin = [limit for limit, _ in self.sides], self.margin(value)
        size = (limits[1] - limits[0]) / 2 if len(limits) == 2 else abs(sum(limits))
        return margin / size if size else -inf if margin < 0 else inf


@dataclass(frozen=True)
class Advice:
    ground: Ground
    months: int | None = None
    fit: Fit | None = None
    reach: Reach | None = None  # of the limit that a significant drift heads for


def advise(observations: Sequence[Observation], bounds: Bounds, current: int) -> Advice:
    """`current` is the interval in force, in months. The advice counts from the last day."""
    fit, last = fit_drift(observations), observations[-1]
    if not bounds.sides:
        return Advice(Ground.NO_LIMIT, fit=fit)
    if bounds.margin(last.value) < 0:
        return Advice(Ground.OUTSIDE, fit=fit)
    # Steps are taken from the time that really passed, so agreeing to one brings on no other.
    gaps = _gaps([each.day for each in observations])
    options: list[tuple[int, Ground]] = []
    if gaps and any(bounds.margin(o.value) < 0 for o in observations if o.day == last.day):
        options.append((max(1, min(current, gaps[-1] // 2)), Ground.FOUND_OUTSIDE))
    ahead = None
    if fit:
        for limit, side in bounds.sides:
            reach = fit.reach(limit, side)
            ahead = reach if fit.heads(side) else ahead
            if reach.earliest < inf:
                options.append(_before(reach, current, is_drifting=fit.heads(side)))
        grown = int(GROWTH * min(current, max(gaps)))
        options.append((max(current, min(grown, LONGEST)), Ground.CAPPED))
    if not options:
        return Advice(Ground.TOO_SHORT)
    months, ground = min(options, key=lambda option: (option[0], list(Ground).index(option[1])))
    return Advice(ground, months, fit, ahead)


def urgency(advice: Advice, current: int) -> tuple[float, int]:
    """The least of a device's results decides. One with too short a history stops any growth."""
    unnumbered = {Ground.OUTSIDE: 0, Ground.TOO_SHORT: current + 0.5, Ground.NO_LIMIT: inf}
    return advice.months or unnumbered[advice.ground], list(Ground).index(advice.ground)


def _before(reach: Reach, current: int, *, is_drifting: bool) -> tuple[int, Ground]:
    clear = int(reach.earliest / MONTH)
    if is_drifting or clear >= current:
        return (clear, Ground.BAND) if clear else (1, Ground.AT_LIMIT)
    # A wide band alone shows how little is known, which is no reason to shorten.
    if reach.expected < current * MONTH:
        line = int(reach.expected / MONTH)
        return (line, Ground.LINE) if line else (1, Ground.AT_LIMIT)
    return current, Ground.KEPT


def _gaps(days: Sequence[date]) -> list[int]:
    return [months_between(*pair) for pair in pairwise(sorted(set(days)))]


def months_between(first: date, last: date) -> int:
    return round((last - first).days / MONTH)
