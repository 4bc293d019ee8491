"""Terms: the zeros with an uncertainty that a measurement model adds to its readings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from uncertainty.decimals import WORKING, ZERO, precisely, settle
from uncertainty.distributions import SQUARED_DIVISORS

Distribution = Literal["normal", "rectangular", "triangular", "arcsine"]
Estimator = Literal["bessel", "range"]

_DIVISORS = {name: WORKING.sqrt(square) for name, square in SQUARED_DIVISORS.items()}
# JJF 1059.1, the range method: C and the degrees of freedom for n readings.
_RANGE = {
    2: ("1.13", "0.9"), 3: ("1.69", "1.8"), 4: ("2.06", "2.7"), 5: ("2.33", "3.6"),
    6: ("2.53", "4.5"), 7: ("2.70", "5.3"), 8: ("2.85", "6.0"), 9: ("2.97", "6.8"),
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Term:
    """Compared by identity: a term that a model uses twice is one input."""

    u: Decimal
    distribution: Distribution = "normal"
    type: Literal["A", "B"] = "B"
    dof: Decimal | None = None  # None is infinite
    instead_of: "Term | None" = None


@precisely
def bessel(readings: Sequence[Decimal]) -> Decimal:
    """The sample standard deviation, and zero for a single reading."""
    if len(readings) < 2:
        return ZERO
    offsets = [reading - readings[0] for reading in readings]
    mean = sum(offsets, ZERO) / len(offsets)
    return (sum(((offset - mean) ** 2 for offset in offsets), ZERO) / (len(offsets) - 1)).sqrt()


@precisely
def scatter(
    readings: Sequence[Decimal], averaged: Decimal | int, estimator: Estimator = "bessel"
) -> Term:
    """Type A: s/√m, for a result that averages m readings. s may come from a separate study."""
    if estimator == "range" and len(readings) in _RANGE:
        coefficient, dof = map(Decimal, _RANGE[len(readings)])
        s = (max(readings) - min(readings)) / coefficient
    else:
        s, dof = bessel(readings), Decimal(len(readings) - 1)
    return Term(s / Decimal(averaged).sqrt(), "normal", "A", dof)


def bounded(half_width: Decimal, distribution: Distribution = "rectangular") -> Term:
    """Type B: a quantity that lies within ± the half-width."""
    return Term(WORKING.divide(half_width, _DIVISORS[distribution]), distribution)


def certified(expanded: Decimal, k: Decimal) -> Term:
    """Type B: U and k from a certificate."""
    return Term(WORKING.divide(expanded, k))


@precisely
def together(parts: Sequence[Term]) -> Term:
    """The sum of fully correlated terms (GUM 5.2.2). It has their shape, if they share one."""
    shapes = {part.distribution for part in parts}
    return Term(
        sum((part.u for part in parts), ZERO), shapes.pop() if len(shapes) == 1 else "normal"
    )


def resolution(step: Decimal) -> Term:
    return bounded(WORKING.divide(step, 2))


def larger(a: Term, b: Term) -> Term:
    """Scatter and resolution show the same effect, so only one counts."""
    return replace(a, instead_of=b) if settle(a.u) >= settle(b.u) else replace(b, instead_of=a)
