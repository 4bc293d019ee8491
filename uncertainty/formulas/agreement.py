"""Whether shapes and dimensions agree, and if not, why, in the units that were written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, Self

from uncertainty.errors import FormulaError, Phrase, gettext_noop
from uncertainty.units import NO_DIMENSION, Dimension, probably_meant, product, unit

Shape = Literal["number", "series", "grid", "lines", "word", "condition", "function"]

MOST_UNITS = 12
HIGHEST_POWER = 10**9

_SHAPES: dict[Shape, str] = {
    "number": gettext_noop("one number"),
    "series": gettext_noop("a series of readings"),
    "grid": gettext_noop("a grid of readings"),
    "lines": gettext_noop("a grid's rows or columns"),
    "word": gettext_noop("a word"),
    "condition": gettext_noop("a condition"),
    "function": gettext_noop("a standard's figure at a reading"),
}
_GIVES = gettext_noop("This has %(one)s where it needs %(other)s. Check the unit.")


@dataclass(frozen=True)
class Kind:
    shape: Shape = "number"
    dimension: Dimension | None = None  # None fits any: a zero, or a unit chosen in the row
    gives: Shape = "number"  # for a function, which takes one number of its own dimension
    written: Dimension = field(default=NO_DIMENSION, compare=False)  # the units, with their powers

    @classmethod
    def of(cls, symbol: str, shape: Shape = "number", gives: Shape = "number") -> Self:
        written = frozenset({(symbol, Fraction(1))}) if symbol else NO_DIMENSION
        return cls(shape, unit(symbol).dimension, gives, written)

    def times(self, other: "Kind", power: Fraction | int) -> "Kind":
        """Of this × other^power."""
        if self.dimension is None or other.dimension is None:
            return Kind()
        dimension = product(self.dimension, other.dimension, power)
        if not _is_modest(dimension):
            template = gettext_noop(
                "This multiplies too many units, or raises one too high. Check the powers."
            )
            raise FormulaError("dimension", template)
        written = product(self.written, other.written, power)
        return Kind(dimension=dimension, written=written if _is_modest(written) else dimension)

    @property
    def unit(self) -> str:
        powers = sorted(self.written or self.dimension or ())
        above = "·".join(_raised(each, p, len(powers)) for each, p in powers if p > 0)
        below = "".join(f"/{_raised(each, -p, 2)}" for each, p in powers if p < 0)
        return (above or "1") + below if powers else Phrase(gettext_noop("a plain number"))


PLAIN = Kind.of("")


def require(
    kind: Kind, shapes: Sequence[Shape], like: Kind | None = None, template: str = _GIVES
) -> Kind:
    if kind.shape not in shapes:
        is_reducible = kind.shape in ("series", "grid") and shapes[0] == "number"
        raise FormulaError(
            "shape",
            gettext_noop("This has %(found)s where it needs %(needed)s. Use mean(), max() or such.")
            if is_reducible
            else gettext_noop("This has %(found)s where it needs %(needed)s. Correct it."),
            found=Phrase(_SHAPES[kind.shape]),
            needed=Phrase(_SHAPES[shapes[0]]),
        )
    common([kind, like or Kind()], template)
    return kind


def common(kinds: Sequence[Kind], template: str, **params: object) -> Kind:
    """The first that has a dimension, which all the others must share."""
    one, *others = [kind for kind in kinds if kind.dimension is not None] or [Kind()]
    for other in others:
        if other.dimension != one.dimension:
            for typed, _ in sorted((one.dimension or NO_DIMENSION) ^ (other.dimension or set())):
                if meant := probably_meant(typed):
                    raise mistyped(typed, meant)
            raise FormulaError("dimension", template, one=one.unit, other=other.unit, **params)
    return one


def mistyped(typed: str, meant: Sequence[str]) -> FormulaError:
    template = gettext_noop(
        "LabCal does not know the unit “%(typed)s”, and cannot convert it. Did you mean %(meant)s?"
    )
    return FormulaError("dimension", template, typed=typed, meant=" / ".join(meant))


def _is_modest(powers: Dimension) -> bool:
    sizes = (max(abs(power.numerator), power.denominator) for _, power in powers)
    return len(powers) <= MOST_UNITS and max(sizes, default=0) <= HIGHEST_POWER


def _raised(symbol: str, power: Fraction, among: int) -> str:
    if (power != 1 or among > 1) and set(symbol) & set("/·" + "²³" * (power != 1)):
        symbol = f"({symbol})"
    return symbol + {1.0: "", 2.0: "²", 3.0: "³"}.get(float(power), f"^{float(power):g}")
