"""Values that depend on terms, with exact first derivatives (GUM 5.1)."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal, DecimalException, Overflow
from types import SimpleNamespace

from uncertainty.decimals import ONE, ZERO, add, cos, sin
from uncertainty.effort import spend
from uncertainty.errors import DomainError, gettext_noop
from uncertainty.operations import operations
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

_MATHS = SimpleNamespace(
    pow=operator.pow,
    sqrt=Decimal.sqrt,
    exp=Decimal.exp,
    log=Decimal.ln,
    log10=Decimal.log10,
    sin=sin,
    cos=cos,
    tan=lambda a: sin(a) / cos(a),
)
DECIMAL_OPERATIONS = operations(_MATHS, ONE, add, lambda a, b: add(a, -b))
_SLOW = {"power", "exp", "log", "log10", "sin", "cos", "tan"}


def value_of(scalar: Scalar) -> Decimal:
    return scalar.value if isinstance(scalar, Uncertain) else scalar


def apply(operation: str, *operands: Scalar) -> Scalar:
    function, *derivatives = DECIMAL_OPERATIONS[operation]
    values = [value_of(operand) for operand in operands]
    if operation in _SLOW:
        spend(20)
    value = _finite(function, values)
    if Uncertain not in map(type, operands):
        return value
    sensitivities: dict[Term, Decimal] = {}
    for operand, derivative in zip(operands, derivatives, strict=True):
        if isinstance(operand, Uncertain):
            spend(4 + len(operand.sensitivities))
            slope = _finite(derivative, values)
            for term, inner in operand.sensitivities.items():
                sensitivities[term] = add(sensitivities.get(term, ZERO), slope * inner)
    return Uncertain(value, sensitivities, operation, operands)


def _finite(function: Callable[..., Decimal], values: list[Decimal]) -> Decimal:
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
