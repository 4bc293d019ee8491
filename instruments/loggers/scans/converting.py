"""A channel's readings in the unit of a grid. Temperatures here are readings, not differences."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from instruments.loggers.reading.log import Numbers
from instruments.loggers.reading.words import is_relative_humidity
from uncertainty.decimals import ONE, WORKING, ZERO, precisely
from uncertainty.errors import ReadingError
from uncertainty.rounding import places_of
from uncertainty.units import unit

FINEST = -15  # decimal place that a converted reading keeps


@dataclass(frozen=True)
class Conversion:
    """(reading − zero) × factor"""

    formula: str = ""  # for people to check; empty where the readings stay as they are
    zero: Decimal = ZERO
    factor: Decimal = ONE

    def numbers(self, readings: Numbers) -> Numbers:
        return (readings - float(self.zero)) * float(self.factor)

    @precisely
    def texts(self, readings: Sequence[str]) -> list[str]:
        """With enough decimal places to lose nothing of the logger's resolution."""
        numbers = [Decimal(reading) for reading in readings]
        if self.formula:
            numbers = [number - self.zero for number in numbers]
            step = ONE.scaleb(max(-max(map(places_of, numbers)), FINEST) + self.factor.adjusted())
            numbers = [(number * self.factor).quantize(step) + ZERO for number in numbers]
        return [f"{number:f}" for number in numbers]


_TEMPERATURES = {
    ("°F", "℃"): Conversion("(x − 32) × 5/9", Decimal(32), WORKING.divide(5, 9)),
    ("°F", "K"): Conversion("(x + 459.67) × 5/9", Decimal("-459.67"), WORKING.divide(5, 9)),
    ("K", "℃"): Conversion("x − 273.15", Decimal("273.15")),
    ("℃", "K"): Conversion("x + 273.15", Decimal("-273.15")),
}


def conversion(logged: str, wanted: str) -> Conversion | None:
    """None for a channel of another dimension. One without a unit is left as it is."""
    if logged in ("", wanted) or (wanted == "%RH" and is_relative_humidity(logged)):
        return Conversion()
    if (logged, wanted) in _TEMPERATURES:
        return _TEMPERATURES[logged, wanted]
    try:
        source, target = unit(logged), unit(wanted)
    except ReadingError:
        return None
    if source.dimension != target.dimension or "℃" in (logged, wanted):
        return None
    factor = WORKING.divide(source.factor, target.factor).normalize()
    return Conversion() if factor == ONE else Conversion(f"x × {factor:.10g}", factor=factor)
