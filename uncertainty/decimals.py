"""Decimal arithmetic with guard digits, so that ties and limits are decided on true values.

We work to 60 digits and decide on 40. What a division such as 1/3 leaves in the last places
therefore never reaches a comparison or a rounding.
"""

from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

WORKING = Context(prec=60, Emax=300, Emin=-999)  # whatever it holds also fits a float
_DECIDING = Context(prec=40)

ZERO = Decimal(0)
ONE = Decimal(1)
PI = Decimal("3.14159265358979323846264338327950288419716939937510582097494")


def precisely(function: Callable[P, R]) -> Callable[P, R]:
    """Runs a function at the working precision, whatever the caller's decimal context."""

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        with localcontext(WORKING):
            return function(*args, **kwargs)

    return wrapper


def settle(value: Decimal) -> Decimal:
    """Drops the guard digits."""
    return _DECIDING.plus(value)


def add(a: Decimal, b: Decimal) -> Decimal:
    """a + b, which is zero where only guard digits survive the cancellation."""
    total = a + b
    return ZERO if total and a and a.adjusted() - total.adjusted() > 50 else total


def sin(angle: Decimal) -> Decimal:
    angle = angle.remainder_near(2 * PI)
    total = step = angle
    for n in range(3, 81, 2):
        step *= -angle * angle / (n * (n - 1))
        total += step
    return total if abs(total) > Decimal("1e-55") else ZERO


def cos(angle: Decimal) -> Decimal:
    return sin(angle + PI / 2)
