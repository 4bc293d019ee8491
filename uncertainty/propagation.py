"""Values that depend on terms, with exact first derivatives (GUM 5.1)."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal, DecimalException, Overflow

from uncertainty.decimals import ONE, ZERO, add, cos, sin
from uncertainty.errors import DomainError, gettext_noop
from uncertainty.terms import Term


@dataclass(frozen=True, eq=False)
class Uncertain:
    """A value, its sensitivities, and its model in the terms alone.

    The model is `operation` applied to `operands`, in which the readings are reduced to
    constants. Operations bear the names of numpy's functions; a leaf has one term and none.
    """

    value: Decimal
    sensitivities: dict[Term, Decimal]
    operation: str = ""
    operands: tuple["Scalar", ...] = ()

    @classmethod
    def of(cls, term: Term) -> "Uncertain":
        return cls(ZERO, {term: ONE})


Scalar = Decimal | Uncertain
_Function = Callable[..., Decimal]

# Each operation's function, then its derivative by each operand.
_OPERATIONS: dict[str, tuple[_Function, ...]] = {
    "add": (add, lambda a, b: ONE, lambda a, b: ONE),
    "subtract": (lambda a, b: add(a, -b), lambda a, b: ONE, lambda a, b: -ONE),
    "multiply": (operator.mul, lambda a, b: b, lambda a, b: a),
    "divide": (operator.truediv, lambda a, b: 1 / b, lambda a, b: -a / b / b),
    "power": (
        operator.pow,
        lambda a, b: ONE if b == 1 else b * a ** (b - 1),
        lambda a, b: a**b * a.ln(),
    ),
    "negative": (operator.neg, lambda a: -ONE),
    # At zero either slope gives the same u, and a slope of zero would hide the term.
    "abs": (abs, lambda a: -ONE if a < 0 else ONE),
    "sqrt": (Decimal.sqrt, lambda a: 1 / (2 * a.sqrt())),
    "exp": (Decimal.exp, Decimal.exp),
    "log": (Decimal.ln, lambda a: 1 / a),
    "log10": (Decimal.log10, lambda a: 1 / (a * Decimal(10).ln())),
    "sin": (sin, cos),
    "cos": (cos, lambda a: -sin(a)),
    "tan": (lambda a: sin(a) / cos(a), lambda a: 1 / cos(a) ** 2),
}


def value_of(scalar: Scalar) -> Decimal:
    return scalar.value if isinstance(scalar, Uncertain) else scalar


def apply(operation: str, *operands: Scalar) -> Scalar:
    function, *derivatives = _OPERATIONS[operation]
    values = [value_of(operand) for operand in operands]
    value = _finite(function, values)
    if Uncertain not in map(type, operands):
        return value
    sensitivities: dict[Term, Decimal] = {}
    for operand, derivative in zip(operands, derivatives, strict=True):
        if isinstance(operand, Uncertain):
            slope = _finite(derivative, values)
            for term, inner in operand.sensitivities.items():
                sensitivities[term] = add(sensitivities.get(term, ZERO), slope * inner)
    return Uncertain(value, sensitivities, operation, operands)


def _finite(function: _Function, values: list[Decimal]) -> Decimal:
    try:
        if (result := function(*values)).is_finite():
            return result
    except Overflow:
        raise too_large() from None
    except DecimalException:
        pass
    raise DomainError(
        "domain",
        gettext_noop(
            "The formula divides by zero or has no value at these readings. Check the readings."
        ),
    )


def too_large() -> DomainError:
    return DomainError(
        "overflow", gettext_noop("The value is too large to compute. Check the readings.")
    )
