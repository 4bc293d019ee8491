"""What a standard's traceability certificate says. Values are in coherent SI units."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from uncertainty.decimals import ZERO, settle
from uncertainty.readings import Quantity
from uncertainty.terms import Term, bounded, certified


def size(quantity: Quantity | None) -> Decimal:
    return quantity.value if quantity else ZERO


@dataclass(frozen=True)
class Range:
    start: Quantity | None = None
    end: Quantity | None = None

    @cached_property
    def low(self) -> Decimal:
        return settle(self.start.value) if self.start else Decimal("-Infinity")

    @cached_property
    def high(self) -> Decimal:
        return settle(self.end.value) if self.end else Decimal("Infinity")

    def covers(self, value: Decimal) -> bool:
        return self.low <= settle(value) <= self.high

    def __str__(self) -> str:
        start, end = self.start, self.end
        if not (start and end):
            return f"≥ {start}" if start else f"≤ {end}" if end else ""
        if start == end:
            return str(end)
        if end.unit.symbol[:1] not in ("°", "′", "″") and (
            start.unit == end.unit or not start.number
        ):
            return end.unit.after(f"({start.number:f}～{end.number:f})")
        return f"{start}～{end}"


@dataclass(frozen=True)
class Accuracy:
    absolute: Quantity | None = None
    relative: Quantity | None = None
    full_scale: Quantity | None = None
    k: Decimal | None = None  # None for a maximum permissible error
    range: Range = Range()
    channel: int | None = None

    def half_width(self, reading: Decimal, span: Decimal) -> Decimal:
        return (
            size(self.absolute) + size(self.relative) * abs(reading) + size(self.full_scale) * span
        )

    def comparable(self, reading: Decimal, span: Decimal) -> Decimal:
        """An MPE as it is, and a U as it would be at k = 2."""
        return self.half_width(reading, span) * 2 / (self.k or 2)

    def term(self, reading: Decimal, span: Decimal) -> Term:
        half_width = self.half_width(reading, span)
        return certified(half_width, self.k) if self.k else bounded(half_width)


@dataclass(frozen=True)
class Point:
    at: Decimal
    correction: Decimal  # the certified value is at + correction
    expanded: Quantity | None
    k: Decimal
    channel: int | None
    mark: str  # tells apart the pieces of a set that have one nominal value

    def is_at(self, at: Decimal, mark: str = "") -> bool:
        return settle(self.at) == settle(at) and self.mark == mark


@dataclass(frozen=True)
class Drift:
    value: Decimal
    half_width: Quantity | None
    channel: int | None
    at: Decimal | None  # None for every point
    mark: str


@dataclass(frozen=True)
class Standard:
    range: Range
    resolution: Quantity | None
    channels: int | None
    accuracy: tuple[Accuracy, ...]
    points: tuple[Point, ...]
    drifts: tuple[Drift, ...]
    quantities: tuple[Quantity, ...]  # all that are of the kind that it measures

    @property
    def span(self) -> Decimal:
        """Its full scale."""
        return size(self.range.end) - size(self.range.start)

    def accuracy_at(self, reading: Decimal, channel: int) -> Accuracy | None:
        """A channel's own row comes before a row for all, and then the first that covers."""
        rows = (row for own in (channel, None) for row in self.accuracy if row.channel == own)
        return next((row for row in rows if row.range.covers(reading)), None)

    def point_at(self, value: Decimal, channel: int, mark: str = "") -> Point | None:
        points = (point for own in (channel, None) for point in self.points if point.channel == own)
        return next((point for point in points if point.is_at(value, mark)), None)

    def drift_of(self, channel: int, at: Decimal | None = None, mark: str = "") -> Drift | None:
        """A point's own row comes before a row for all points."""
        rows = [row for own in (channel, None) for row in self.drifts if row.channel == own]
        point = None if at is None else settle(at)
        own = (r for r in rows if r.at is not None and (settle(r.at), r.mark) == (point, mark))
        return next(own, None) or next((row for row in rows if row.at is None), None)

    def term(self, part: str, reading: Decimal, channel: int = 1, mark: str = "") -> Term | None:
        if self.channels and channel > self.channels:
            return None
        if part == "certificate":
            point = self.point_at(reading, channel, mark)
            return certified(point.expanded.value, point.k) if point and point.expanded else None
        if part == "drift":
            drift = self.drift_of(channel, reading, mark)
            return bounded(drift.half_width.value) if drift and drift.half_width else None
        row = self.accuracy_at(reading, channel)
        return row.term(reading, self.span) if row else None
