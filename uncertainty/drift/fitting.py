"""A straight drift by weighted least squares. An adjustment shifts its level, and not its slope."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from math import fsum, hypot, inf, sqrt

from uncertainty.budgets.coverage import factor

P = 0.95
FEWEST_DAYS = 3
YEAR = 365.25
HORIZON = round(20 * YEAR)  # days; a straight line says nothing about later ones


@dataclass(frozen=True, kw_only=True)
class Observation:
    day: date
    value: float
    U: float | None = None
    k: float = 2
    adjusted: bool = False  # since the observation before it


@dataclass(frozen=True)
class Segment:
    """From one adjustment to the next. Its line passes through `value` at `centre`."""

    first: int  # days are ordinals
    last: int
    centre: float
    value: float
    weight: float


@dataclass(frozen=True)
class Reach:
    """Days from the last observation until a limit is passed, or inf. The ends cover P."""

    limit: float
    earliest: float
    expected: float
    latest: float


@dataclass(frozen=True)
class Fit:
    slope: float  # a day
    segments: Sequence[Segment]
    dof: int
    birge: float | None  # the scatter over what the stated U explain; None without them
    spread: float  # the weighted sum of the days' squared distances from their centres
    unit_width: float  # the half-width at P of an observation of weight 1
    least_width: float  # the last U, whose systematic part does not average out

    @property
    def slope_width(self) -> float:
        return self.unit_width / sqrt(self.spread)

    @property
    def is_significant(self) -> bool:
        return abs(self.slope) > self.slope_width

    def at(self, day: float, segment: Segment) -> tuple[float, float]:
        """The line, and the half-width of its band."""
        away = day - segment.centre
        U = hypot(self.unit_width / sqrt(segment.weight), self.slope_width * away)
        return segment.value + self.slope * away, max(U, self.least_width)

    def reach(self, limit: float, side: int) -> Reach:
        """When the band's near edge, the line and the far edge pass it (Fieller's interval).

        `side` is 1 for an upper limit, and -1 for a lower one.
        """
        now = self.segments[-1]

        def passing(edge: int) -> float:
            def has_passed(days: float) -> bool:
                value, U = self.at(now.last + days, now)
                return side * (value - limit) + edge * U > 0

            return _first(has_passed)

        return Reach(limit, passing(1), passing(0), passing(-1) if self.heads(side) else inf)

    def heads(self, side: int) -> bool:
        return self.is_significant and side * self.slope > 0


def fit_drift(observations: Sequence[Observation]) -> Fit | None:
    """Of observations in the order of time. None if they leave nothing to test a line against."""
    us = [each.U / each.k for each in observations if each.U]
    is_weighted = len(us) == len(observations)
    finest = min(us, default=1)
    weights = [max((finest / u) ** 2, 1e-100) for u in us] if is_weighted else None
    runs: list[list[tuple[float, int, float]]] = []
    for index, each in enumerate(observations):
        if each.adjusted or not runs:
            runs.append([])
        runs[-1].append((weights[index] if weights else 1, each.day.toordinal(), each.value))
    segments = [_segment(run) for run in runs]
    centred = [
        (w, day - segment.centre, value - segment.value)
        for run, segment in zip(runs, segments, strict=True)
        for w, day, value in run
    ]
    dof = len(observations) - len(segments) - 1
    is_short = dof < 1 or len({each.day for each in observations}) < FEWEST_DAYS
    if is_short or all(segment.first == segment.last for segment in segments):
        return None
    spread = fsum(w * t * t for w, t, _ in centred)
    slope = fsum(w * t * y for w, t, y in centred) / spread
    scatter = hypot(*(sqrt(w) * (y - slope * t) for w, t, y in centred)) / sqrt(dof)
    # The wider of the two covers P whether or not the stated U tell the whole story.
    unit_width = max(factor(P, dof) * scatter, factor(P, inf) * finest if is_weighted else 0)
    birge = scatter / finest if is_weighted else None
    return Fit(slope, segments, dof, birge, spread, unit_width, observations[-1].U or 0)


def _segment(run: Sequence[tuple[float, int, float]]) -> Segment:
    # Averaged from the first, so that equal values leave no rounding error to be taken for drift.
    _, first, start = run[0]
    weight = fsum(w for w, _, _ in run)
    centre = first + fsum(w * (day - first) for w, day, _ in run) / weight
    value = start + fsum(w * (value - start) for w, _, value in run) / weight
    return Segment(first, run[-1][1], centre, value, weight)


def _first(has_passed: Callable[[float], bool]) -> float:
    """By halving, since an edge that starts inside a limit passes it only once."""
    if has_passed(0):
        return 0
    if not has_passed(HORIZON):
        return inf
    before, after = 0, HORIZON
    while after - before > 1:
        middle = (before + after) // 2
        before, after = (before, middle) if has_passed(middle) else (middle, after)
    return after
