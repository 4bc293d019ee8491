"""Printing by GB/T 8170: rounded once, half to even, on the decimal value."""

from decimal import ROUND_HALF_EVEN, ROUND_UP, Context, Decimal

from uncertainty.decimals import ONE, precisely, settle
from uncertainty.units import unit

_WIDE = Context(prec=2000)


def rounded(value: Decimal, places: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    """Never gives −0. Negative places round to tens, hundreds and so on."""
    result = settle(value).quantize(ONE.scaleb(-places, _WIDE), rounding, _WIDE)
    return result if result else result.copy_abs()


def two_digits(expanded: Decimal, *, round_up: bool = False) -> Decimal:
    """U to two significant digits, also where rounding carries: 0.0996 gives 0.10."""
    result = rounded(
        expanded, 1 - settle(expanded).adjusted(), ROUND_UP if round_up else ROUND_HALF_EVEN
    )
    return rounded(result, 1 - result.adjusted())


def places_of(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)


@precisely
def value_text(value: Decimal, places: int, symbol: str = "") -> str:
    """A value without its unit. An angle is in degrees and minutes, to `places` of a minute."""
    if symbol != "°":
        return f"{rounded(value, places):f}"
    total = rounded(value * 60, places)
    degrees, minutes = _WIDE.divmod(total.copy_abs(), 60)
    return f"{'-' if total < 0 else ''}{degrees:f}°{'0' if minutes < 10 else ''}{minutes:f}′"


@precisely
def result_texts(
    value: Decimal,
    expanded: Decimal,
    symbol: str = "",
    *,
    round_up: bool = False,
    least: Decimal | None = None,
) -> tuple[str, str]:
    """The value and its U, to the same decimal place. An angle's U is in minutes.

    U is never printed below `least`.
    """
    scale, mark = (60, "′") if symbol == "°" else (1, "")
    printed = two_digits(expanded * scale, round_up=round_up)
    if least:
        printed = max(printed, two_digits(least * scale, round_up=True))
    return value_text(value, places_of(printed), symbol), f"{printed:f}{mark}"


@precisely
def plain_text(value: Decimal, symbol: str = "") -> str:
    """A limit or a setting with its unit: its digits as written, or few if it never ends."""
    value = settle(value)
    if len(value.as_tuple().digits) > 20:
        value = value.normalize()
    if len(value.as_tuple().digits) > 20:
        if symbol == "°":
            return value_text(
                value, 0 if rounded(value * 60, 9) == rounded(value * 60, 0) else 2, "°"
            )
        value = rounded(value, 5 - value.adjusted()).normalize()
    return unit(symbol).after(f"{value if value else value.copy_abs():f}")
