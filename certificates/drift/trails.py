"""One result over the years, and all those of a device or a standard."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from certificates.drift.points import converted
from uncertainty.drift.fitting import Observation
from uncertainty.drift.intervals import Advice, Bounds, Ground, advise, urgency
from uncertainty.rounding import plain_text, value_text


def written(limit: float, symbol: str) -> str:
    """A limit with its unit, and without the tail of a float."""
    number = Decimal(f"{limit:.10g}")
    is_in_minutes = symbol == "°" and number != round(number, 4)
    text = value_text(number, 1, symbol) if is_in_minutes else plain_text(number, symbol)
    return text.replace("-", "−")


@dataclass(frozen=True, kw_only=True)
class Entry(Observation):
    """What one certificate says of the result. Its texts stay in the unit that it was given in."""

    unit: str
    bounds: Bounds
    text: str
    U_text: str
    limit_text: str
    as_found: bool = False
    certificate: int | None  # None for a record under review
    number: str
    link: str

    def into(self, symbol: str) -> "Entry":
        def scaled(number: float | None) -> float | None:
            return None if number is None else converted(number, self.unit, symbol)

        value = converted(self.value, self.unit, symbol)
        bounds = Bounds(scaled(self.bounds.lower), scaled(self.bounds.upper))
        return replace(self, unit=symbol, value=value, U=scaled(self.U), bounds=bounds)


@dataclass
class Trail:
    name: str
    point: str
    entries: list[Entry]  # the oldest first
    interval: int  # in force, in months
    is_current: bool = True  # on the latest certificate of its kind

    def __post_init__(self) -> None:
        self.entries = [e if e.unit == self.unit else e.into(self.unit) for e in self.entries]

    def __str__(self) -> str:
        return " · ".join(filter(None, [self.name, self.point]))

    @property
    def unit(self) -> str:
        return self.entries[-1].unit

    @property
    def bounds(self) -> Bounds:
        return self.entries[-1].bounds

    @cached_property
    def advice(self) -> Advice:
        return advise(self.entries, self.bounds, self.interval)

    @property
    def rank(self) -> tuple[bool, float, bool]:
        """Nearest its limit at the last calibration first, whether as found or as left."""
        last = self.entries[-1]
        room = min(e.bounds.room(e.value) for e in self.entries if e.day == last.day)
        return not self.is_current, room, last.U is None


class History:
    """`advises` is false for a customer, since advice is the lab's own."""

    def __init__(self, trails: Iterable[Trail], *, advises: bool) -> None:
        self.trails, self.advises = sorted(trails, key=lambda trail: trail.rank), advises

    @cached_property
    def deciding(self) -> Trail | None:
        """The result whose advice is that of the whole."""
        current = (trail for trail in self.trails if self.advises and trail.is_current)
        return min(current, key=lambda trail: urgency(trail.advice, trail.interval), default=None)

    @property
    def months(self) -> int | None:
        return self.deciding.advice.months if self.deciding else None

    @property
    def shortens(self) -> bool:
        return bool(self.deciding and self.months and self.months < self.deciding.interval)

    @property
    def is_outside(self) -> bool:
        return self.deciding is not None and self.deciding.advice.ground == Ground.OUTSIDE

    @property
    def leading(self) -> list[Trail]:
        """The few to plot first. One calibration is no history."""
        followed = [t for t in self.trails if len(t.entries) > 1]
        return sorted(followed, key=lambda trail: trail is not self.deciding)[:3]
