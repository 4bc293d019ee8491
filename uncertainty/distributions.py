"""The distributions of JCGM 101 §6.4. `monte_carlo.draws` draws from them."""

from dataclasses import dataclass
from typing import Any

Number = Any  # a float, or an array with one for each point

# (half-width / u)², for those that have no shape to choose.
SQUARED_DIVISORS = {"rectangular": 3, "triangular": 6, "arcsine": 2}
# The key that gives the shape.
SHAPES = {"t": "dof", "trapezoidal": "beta", "curvilinear_trapezoidal": "inexactness"}
BOUNDED = (*SQUARED_DIVISORS, "trapezoidal", "curvilinear_trapezoidal")
DISTRIBUTIONS = ("normal", "t", *BOUNDED, "exponential", "gamma")


@dataclass(slots=True)
class Input:
    value: Number
    u: Number  # for t, the scale
    distribution: str = "normal"
    shape: float = 0.0
    dof: float = float("inf")


def divisor(distribution: str, shape: float = 0.0) -> float:
    """The half-width of a bounded distribution, in standard deviations."""
    if distribution == "trapezoidal":
        square = 6 / (1 + shape * shape)
    elif distribution == "curvilinear_trapezoidal":
        square = 9 / (3 + shape * shape)
    else:
        square = SQUARED_DIVISORS[distribution]
    return float(square**0.5)
