"""A workbook's value as its cell shows it: serial 12 in the format `00000` is 00012.

Dates and times are given in ISO 8601 instead, whose order is beyond doubt.
"""

import math
import re
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal

from instruments.spreadsheets.sheets import Number

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(General|G/通用格式|[Ee][+-]0+|.)', re.S)
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])*')
_HALF_UP = Context(prec=400, rounding=ROUND_HALF_UP)


def as_shown(value: object, pattern: str | None = "General") -> str:
    match value:
        case str():
            return value
        case bool():
            return str(value).upper()
        case int() | float():
            return _number(value, pattern or "General")
        case datetime():
            clock = as_shown(value.time()) if value.time() != time() or "h" in str(pattern) else ""
            return f"{value.date()} {clock}".strip()
        case time():
            return value.isoformat("milliseconds").removesuffix(".000")
        case timedelta():
            hours, rest = divmod(value, timedelta(hours=1))
            return f"{hours:02}{as_shown((datetime.min + rest).time())[2:]}"  # noqa: DTZ901
        case date():
            return value.isoformat()
    return "#VALUE!"


def _number(stored: float, pattern: str) -> str:
    if abs(stored) > 1e300 or math.isnan(stored):
        return "#NUM!"
    number = Decimal(f"{stored:.15g}")  # a spreadsheet keeps 15 digits
    # Beyond those, a serial has lost its end. It is given as General shows it, whatever its format.
    general = f"{stored:.5E}" if abs(stored) >= 1e15 else f"{number:f}"
    text = general
    if pattern not in ("General", "@") and "E" not in general and len(pattern) < 256:
        text = "-" * (number < 0) + _formatted(abs(number), pattern)
    shown = Number(text)
    shown.stored = stored
    return shown


def _formatted(number: Decimal, pattern: str) -> str:
    # The first section is for positive numbers. A minus sign is clearer than the second's brackets.
    tokens = _TOKEN.findall(_SECTION.findall(pattern)[0])
    codes = "".join(code for _, _, code in tokens)
    places = [index for index, token in enumerate(tokens) if token[2] in ("0", "#", "?")]
    if "/" in codes or not (places or len(tokens) > 1):  # a fraction, or General
        return f"{number:f}"
    if not places:  # General, with words beside it
        return "".join(f"{number:f}" if len(code) > 4 else a + b for a, b, code in tokens)

    whole, _, fraction = re.split("[Ee]", codes)[0].partition(".")
    least, most = fraction.count("0"), sum(map(fraction.count, "0#?"))
    if re.search("[Ee][+-]", codes):
        return f"{float(number):.{most}E}"
    number = _HALF_UP.quantize(number * 100 ** codes.count("%"), Decimal(1).scaleb(-most))
    digits, _, decimals = f"{number:,f}".replace(",", "," * ("," in whole)).partition(".")
    digits = digits.zfill(whole.count("0"))
    decimals = decimals.rstrip("0").ljust(least, "0")

    shown = [quoted + escaped + code.strip(",.0#?") for quoted, escaped, code in tokens]
    wholes = places[: len(places) - most] or places[:1]
    for index in reversed(wholes[1:]):
        digits, shown[index] = digits[:-1], digits[-1:]
    shown[wholes[0]] = digits
    shown[wholes[-1]] += f".{decimals}" if decimals else ""
    return "".join(shown).strip()
