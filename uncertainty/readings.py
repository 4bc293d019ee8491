"""Numbers, angles and quantities as people type them. What could mean two numbers is refused."""

import re
from dataclasses import dataclass
from decimal import Decimal

from uncertainty.decimals import WORKING, ZERO, precisely
from uncertainty.errors import ReadingError, gettext_noop, shown
from uncertainty.units import Unit, spelled, unit

MAX_LENGTH = 40
MAX_EXPONENT = 100

# Not NFKC, which would read 10² as 102.
KEYBOARD = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "−–﹣。\u3000\u00a0", "---.  "
)
_NUMBER = re.compile(
    r"([+-]?(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)\s*(.*)", re.S
)
_ORDINARY = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,15})?")  # nearly every reading, read at once
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_PART = r"([0-9]+(?:[.,][0-9]+)?)"
_ANGLES = (
    re.compile(rf"([+-]?)(?:([0-9]+)\s*[°度]\s*)?{_PART}\s*[′分](?:\s*{_PART}\s*[″秒])?"),
    re.compile(rf"([+-]?)([0-9]+)(?:\s*[°度]\s*|\s+){_PART}(?:\s+{_PART})?"),
)


@dataclass(frozen=True)
class Quantity:
    number: Decimal
    unit: Unit

    @property
    def value(self) -> Decimal:
        """In coherent SI units."""
        return WORKING.multiply(self.number, self.unit.factor)

    def __str__(self) -> str:
        return self.unit.after(f"{self.number:f}")


def read_number(text: str, symbol: str = "") -> Decimal:
    """A reading in the unit `symbol`, which may follow it. Its decimal places are kept."""
    if _ORDINARY.fullmatch(text):
        return Decimal(text)
    text = _plain(text)
    if symbol == "°" and (angle := _angle(spelled(text))) is not None:
        return angle
    number, rest = _split(text)
    if rest and spelled(rest) not in (symbol, symbol.removesuffix("RH")):
        if not (symbol and (rest[0].isalpha() or rest[0] in "%°℃")):
            raise _no_number(text)
        raise ReadingError(
            "wrong_unit",
            gettext_noop("“%(text)s” is not a number in %(unit)s. Type the value in %(unit)s."),
            text=shown(text),
            unit=symbol,
        )
    return number


def read_quantity(text: str) -> Quantity:
    """A number with whatever unit follows it, such as `0.02 mm` or `0.1%`."""
    text = _plain(text)
    if "°" in text and (angle := _angle(spelled(text))) is not None:
        return Quantity(angle, unit("°"))
    number, rest = _split(text)
    return Quantity(number, unit(rest))


def _plain(text: str) -> str:
    text = text.strip()
    if len(text) > MAX_LENGTH:
        raise ReadingError(
            "too_long",
            gettext_noop("A number may have at most %(limit)s characters. Shorten it."),
            limit=MAX_LENGTH,
        )
    return text if text.isascii() else text.translate(KEYBOARD)


def _split(text: str) -> tuple[Decimal, str]:
    match = _NUMBER.fullmatch(text)
    if not match or match[2].startswith(tuple("0123456789.,")):
        raise _no_number(text)
    return _decimal(match[1]), match[2]


def _decimal(digits: str) -> Decimal:
    if "," in digits and _THOUSANDS.fullmatch(digits):
        raise ReadingError(
            "ambiguous_number",
            gettext_noop("“%(text)s” could mean two numbers. Type %(whole)s or %(decimal)s."),
            text=digits,
            whole=digits.replace(",", ""),
            decimal=digits.replace(",", "."),
        )
    exponent = int(digits.lower().partition("e")[2] or 0)
    if abs(exponent) <= MAX_EXPONENT:
        number = Decimal(digits.replace(",", "."))
        if abs(number.adjusted()) <= MAX_EXPONENT:
            return number
    raise ReadingError(
        "exponent",
        gettext_noop("“%(text)s” has an exponent beyond ±%(limit)s. Check the number."),
        text=digits,
        limit=MAX_EXPONENT,
    )


@precisely
def _angle(text: str) -> Decimal | None:
    """Degrees, where the text gives minutes."""
    match = _ANGLES[0].fullmatch(text) or _ANGLES[1].fullmatch(text)
    if not match:
        return None
    degrees, minutes, seconds = (_decimal(part) if part else ZERO for part in match.groups()[1:])
    if (match[2] and minutes >= 60) or seconds >= 60 or (match[4] and minutes % 1):
        raise ReadingError(
            "bad_angle",
            gettext_noop(
                "“%(text)s” is not an angle: minutes and seconds stay below 60. "
                "Type it as 59°40′ or 59.667."
            ),
            text=shown(text),
        )
    size = degrees + minutes / 60 + seconds / 3600
    return -size if match[1] == "-" else size


def _no_number(text: str) -> ReadingError:
    return ReadingError(
        "not_a_number",
        gettext_noop("“%(text)s” is not a number. Type digits, such as 5.90."),
        text=shown(text),
    )
