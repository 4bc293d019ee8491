"""Axes: where a value lies along one, and where its ticks are."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from math import ceil, floor

STEPS = 5  # about this many between an axis's ends
CHARACTERS = 56  # that fit along an axis


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    ticks: Sequence[tuple[float, str]]

    def share(self, value: float) -> float:
        """From 0 at the low end to 1 at the high end."""
        return (value - self.low) / (self.high - self.low)


def linear(title: str, values: Iterable[float]) -> Axis:
    """From one round number to another, with every value clear of both ends."""
    numbers = [Decimal(repr(value)) for value in values]
    low, high = min(numbers), max(numbers)
    span = max(high - low, abs(high) / 10**9) if high > low else abs(high) / 10 or Decimal(1)
    power = Decimal(1).scaleb((span / STEPS).adjusted())
    step = next(n * power for n in (1, 2, 5, 10) if n * power >= span / STEPS).normalize()
    first, last = floor((low - span / 30) / step), ceil((high + span / 30) / step)
    ticks = [(float(n * step), _written(n * step)) for n in range(first, last + 1)]
    return Axis(title, ticks[0][0], ticks[-1][0], ticks)


def _written(tick: Decimal) -> str:
    plain = f"{tick:f}"
    return (plain if len(plain) <= 12 else f"{tick.normalize():g}").replace("-", "−")


def places(title: str, labels: Sequence[str]) -> Axis:
    """Evenly spaced places at 0, 1, 2…, such as calibration points."""
    every = ceil(len(labels) * (max(map(len, labels)) + 1) / CHARACTERS)
    return Axis(title, -0.5, len(labels) - 0.5, list(enumerate(labels))[::every])


def calendar(title: str, days: Iterable[float]) -> Axis:
    """Days as their ordinals, with ticks where years or months begin."""
    first, *_, last = sorted([*days] * 2)
    margin = max((last - first) / 20, 20)
    low, high = max(first - margin, 1), min(last + margin, date.max.toordinal())
    start, end = (12 * day.year + day.month for day in map(date.fromordinal, (int(low), int(high))))
    span = end - start
    step = next((n for n in (1, 2, 3, 6) if span <= 5 * n), 12 * ceil(span / 108))
    starts = (date(n // 12, n % 12 + 1, 1) for n in range(start, end) if n % step == 0)
    ticks = [(day.toordinal(), day.isoformat()[: 4 if step >= 12 else 7]) for day in starts]
    # A label at the very end would be cut off.
    return Axis(title, low, high, [tick for tick in ticks if tick[0] < high - (high - low) / 25])


def steps(
    x: Axis, heights: Sequence[tuple[float, Sequence[float]]]
) -> Iterator[tuple[float, float, float]]:
    """Lines (start, end, y) along the axis, which step halfway between places that differ."""
    changes = [((a + b) / 2, now) for (a, then), (b, now) in pairwise(heights) if then != now]
    for (start, ys), (end, _) in pairwise([(x.low, heights[0][1]), *changes, (x.high, ())]):
        yield from ((start, end, y) for y in ys)
