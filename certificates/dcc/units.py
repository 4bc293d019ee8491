"""Units as D-SI writes them."""

import re
from dataclasses import dataclass
from decimal import Decimal

from uncertainty.decimals import ONE, precisely
from uncertainty.errors import ReadingError
from uncertainty.units import unit

MARK = "|"  # before a unit that D-SI does not know

_PREFIXES = {
    "p": "pico", "n": "nano", "μ": "micro", "m": "milli", "c": "centi", "d": "deci",
    "h": "hecto", "k": "kilo", "M": "mega", "G": "giga",
}  # fmt: skip
_PREFIXED = {
    "m": "metre", "g": "gram", "s": "second", "A": "ampere", "K": "kelvin", "rad": "radian",
    "L": "litre", "Hz": "hertz", "N": "newton", "Pa": "pascal", "J": "joule", "W": "watt",
    "V": "volt", "Ω": "ohm", "S": "siemens", "F": "farad", "H": "henry", "T": "tesla",
    "mol": "mole", "cd": "candela", "lm": "lumen", "lx": "lux", "sr": "steradian", "Wb": "weber",
    "Bq": "becquerel", "Gy": "gray", "Sv": "sievert", "eV": "electronvolt",
}  # fmt: skip
_PLAIN = {
    "kg": "kilogram", "t": "tonne", "min": "minute", "h": "hour", "d": "day", "dB": "decibel",
    "°": "degree", "′": "arcminute", "″": "arcsecond", "%": "percent", "ppm": "ppm",
    "℃": "kelvin",  # in a compound it is a difference
}  # fmt: skip
_NAMES = {
    **{symbol: f"\\{name}" for symbol, name in _PREFIXED.items()},
    **{
        letter + symbol: f"\\{prefix}\\{name}"
        for symbol, name in _PREFIXED.items()
        for letter, prefix in _PREFIXES.items()
    },
    **{symbol: f"\\{name}" for symbol, name in _PLAIN.items()},
}
# Not picohenry and gigaseconds, but acidity and gauss. A bare T is often a tonne.
_AMBIGUOUS = {"pH", "Gs", "T"}
# Units outside the SI, each with the one in which its SI value is given.
_COUNTERPARTS = {
    "in": "m", "kgf": "N", "lbf": "N", "psi": "Pa", "mmHg": "Pa",
    **{f"{letter}bar": "Pa" for letter in ("", *_PREFIXES)},
}  # fmt: skip
_FACTOR = re.compile(r"([/·]?)([^/·²³]+)([²³]?)")


@dataclass(frozen=True)
class Form:
    """A way to write a value: in this unit, times this scale."""

    unit: str
    scale: Decimal = ONE


@precisely
def forms(symbol: str) -> tuple[Form, ...]:
    """The last has the unit as printed. If that is outside the SI, an SI form comes before it."""
    try:
        symbol = unit(symbol).symbol
    except ReadingError:
        return (Form(MARK + "_".join(symbol.split())),)
    if symbol == "℃":
        return (Form("\\degreecelsius"),)
    marked = Form(MARK + symbol)
    if re.search("/.*·", symbol):  # W/m·K is read in two ways
        return (marked,)
    written, scale, as_printed = "", ONE, True
    for sign, name, raised in _FACTOR.findall(symbol):
        power = {"": 1, "²": 2, "³": 3}[raised] * (-1 if sign == "/" else 1)
        if substitute := _substitute(name, power):
            name, factor = substitute
            scale, as_printed = scale * factor**power, False
        if name == "1":
            continue
        if name in _AMBIGUOUS or name not in _NAMES:
            return (marked,)
        written += _NAMES[name] + (f"\\tothe{{{power}}}" if power != 1 else "")
    form = Form(written or "\\one", scale)
    return (form,) if as_printed else (form, marked)


def _substitute(name: str, power: int) -> tuple[str, Decimal] | None:
    if name == "%RH":
        return "1", unit("%").factor
    if name in ("%", "ppm") and power != 1:  # D-SI gives these no exponent
        return "1", unit(name).factor
    return (_COUNTERPARTS[name], unit(name).factor) if name in _COUNTERPARTS else None
