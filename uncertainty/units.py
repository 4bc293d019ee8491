"""Units with exact factors to coherent SI.

Temperatures have no offset: a value in ℃ stays in ℃, and 1 K of difference is 1 ℃. A unit that
is not listed is a dimension of its own, so it works wherever it needs no conversion.
"""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from uncertainty.decimals import ONE, PI, WORKING, precisely
from uncertainty.errors import ReadingError, gettext_noop, shown

Dimension = frozenset[tuple[str, Fraction]]
NO_DIMENSION: Dimension = frozenset()

_PREFIXES = {"p": -12, "n": -9, "μ": -6, "m": -3, "c": -2, "d": -1, "h": 2, "k": 3, "M": 6, "G": 9}
_PREFIXED = {
    "m": ("1", "m"),
    "g": ("0.001", "kg"),
    "s": ("1", "s"),
    "A": ("1", "A"),
    "K": ("1", "K"),
    "rad": ("1", "rad"),
    "L": ("0.001", "m³"),
    "Hz": ("1", "1/s"),
    "N": ("1", "kg·m/s²"),
    "Pa": ("1", "N/m²"),
    "bar": ("100000", "Pa"),
    "J": ("1", "N·m"),
    "W": ("1", "J/s"),
    "V": ("1", "W/A"),
    "Ω": ("1", "V/A"),
    "S": ("1", "A/V"),
    "F": ("1", "A·s/V"),
    "H": ("1", "V·s/A"),
}
_DEFINED: dict[str, tuple[str | Decimal, str]] = {
    "%": ("0.01", ""),
    "ppm": ("1e-6", ""),
    "℃": ("1", "K"),
    "°": (WORKING.divide(PI, 180), "rad"),
    "′": (WORKING.divide(PI, 180 * 60), "rad"),
    "″": (WORKING.divide(PI, 180 * 3600), "rad"),
    "min": ("60", "s"),
    "h": ("3600", "s"),
    "d": ("86400", "s"),
    "t": ("1000", "kg"),
    "in": ("0.0254", "m"),
    "kgf": ("9.80665", "N"),
    "lbf": ("4.4482216152605", "N"),
    "psi": ("6894.757293168", "Pa"),
    "mmHg": ("133.322387415", "Pa"),
    **{
        prefix + symbol: (Decimal(factor).scaleb(power), of)
        for symbol, (factor, of) in _PREFIXED.items()
        for prefix, power in {"": 0, **_PREFIXES}.items()
    },
}
_BASE = {"m", "kg", "s", "A", "K", "rad", "%RH"}
_SPELLINGS = {
    "µ": "μ", "\u2126": "Ω", "°C": "℃", "º": "°", "''": "″", "'": "′", "’": "′", "‘": "′",
    '"': "″", "”": "″", "“": "″", "^2": "²", "^3": "³", "% RH": "%RH", "%rh": "%RH",
}  # fmt: skip
_ALIASES = {
    "um": "μm", "us": "μs", "ohm": "Ω", "deg": "°", "l": "L", "ml": "mL", "l/min": "L/min",
    "uV": "μV", "uA": "μA", "uF": "μF", "uH": "μH", "uL": "μL", "ug": "μg",
    "Psi": "psi", "PSI": "psi", "mm2": "mm²", "m3": "m³",
}  # fmt: skip
_FACTOR = re.compile(r"([/·]?)(1|(?:[^\W\d_²³]|[%°′″℃])+)([²³]?)")


@dataclass(frozen=True)
class Unit:
    symbol: str
    factor: Decimal
    dimension: Dimension

    @property
    def listed(self) -> bool:
        return all(base in _BASE for base, _ in self.dimension)

    def after(self, number: str) -> str:
        """The number with this unit, spaced as GB 3100 asks."""
        tight = not self.symbol or self.symbol[0] in "°′″"
        return number + self.symbol if tight else f"{number} {self.symbol}"


def product(a: Dimension, b: Dimension, power: Fraction | int = 1) -> Dimension:
    """The dimension of a·b^power."""
    powers = dict(a)
    for base, exponent in b:
        powers[base] = powers.get(base, Fraction(0)) + exponent * power
    return frozenset((base, exponent) for base, exponent in powers.items() if exponent)


def spelled(symbol: str) -> str:
    """The usual spelling of a unit that keyboards give in several ways."""
    for typed, usual in _SPELLINGS.items():
        symbol = symbol.replace(typed, usual)
    return _ALIASES.get(symbol, symbol)


@lru_cache(maxsize=512)
@precisely
def unit(symbol: str) -> Unit:
    symbol = spelled(symbol.strip())
    parts = _FACTOR.findall(symbol)
    joined = all(bool(sign) == bool(index) for index, (sign, _, _) in enumerate(parts))
    if len(symbol) > 20 or not joined or "".join(map("".join, parts)) != symbol:
        raise ReadingError(
            "unknown_unit",
            gettext_noop("“%(text)s” is not a unit. Write one such as mm, L/min or N·m."),
            text=shown(symbol),
        )
    factor, dimension = ONE, NO_DIMENSION
    for sign, name, raised in parts:
        power = {"": 1, "²": 2, "³": 3}[raised] * (-1 if sign == "/" else 1)
        simple = _simple(name)
        factor *= simple.factor**power
        dimension = product(dimension, simple.dimension, power)
    return Unit(symbol, factor, dimension)


def probably_meant(name: str) -> list[str]:
    """The listed units that one which is not listed looks like, as MPa does for Mpa."""
    if name in _DEFINED or name in _BASE or (len(name) == 1 and name.isupper()):  # T is no tonne
        return []
    plain = re.sub(r"ohms?$", "ω", re.sub("^u", "μ", name.lower()))
    forms = {plain, plain.removesuffix("s") if len(plain) > 2 else plain}
    alike = [symbol for symbol in _DEFINED if symbol.lower() in forms]
    return sorted(alike, key=lambda symbol: (symbol[0] != name[0], symbol))


def _simple(name: str) -> Unit:
    if name == "1":
        return Unit(name, ONE, NO_DIMENSION)
    if name in _BASE or name not in _DEFINED:
        return Unit(name, ONE, frozenset({(name, Fraction(1))}))
    factor, of = _DEFINED[name]
    return Unit(name, Decimal(factor) * unit(of).factor, unit(of).dimension)
