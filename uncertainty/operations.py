"""What a formula can do, with its derivatives, for decimals, floats and arrays alike."""

import operator
from collections.abc import Callable
from typing import Any

# Each operation's function, then its derivative by each operand.
Operations = dict[str, tuple[Callable[..., Any], ...]]


def operations(
    maths: Any, one: Any = 1.0, add: Any = operator.add, subtract: Any = operator.sub
) -> Operations:
    """`maths` is `math`, `numpy` or their like. Operations bear the names of numpy's functions."""
    return {
        "add": (add, lambda a, b: one, lambda a, b: one),
        "subtract": (subtract, lambda a, b: one, lambda a, b: -one),
        "multiply": (operator.mul, lambda a, b: b, lambda a, b: a),
        "divide": (operator.truediv, lambda a, b: 1 / b, lambda a, b: -a / b / b),
        "power": (
            maths.pow,
            lambda a, b: b * maths.pow(a + (b == 1) * (a == 0), b - 1),  # never 0⁰
            lambda a, b: maths.pow(a, b) * maths.log(a),
        ),
        "negative": (operator.neg, lambda a: -one),
        # At zero either slope gives the same u, and a slope of zero would hide the term.
        "abs": (abs, lambda a: one - 2 * (a < 0)),
        "sqrt": (maths.sqrt, lambda a: 1 / (2 * maths.sqrt(a))),
        "exp": (maths.exp, maths.exp),
        "log": (maths.log, lambda a: 1 / a),
        "log10": (maths.log10, lambda a: 1 / (a * maths.log(10 * one))),
        "sin": (maths.sin, maths.cos),
        "cos": (maths.cos, lambda a: -maths.sin(a)),
        "tan": (maths.tan, lambda a: 1 / maths.cos(a) ** 2),
    }
