"""Draws from the inputs' distributions (JCGM 101 §6.4)."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import SFC64, Generator
from numpy.typing import NDArray

from uncertainty.distributions import Input, divisor

Array = NDArray[np.float64]

GENERATOR = f"SFC64, numpy {np.__version__}"


def generator(seed: int | Sequence[int]) -> Generator:
    return Generator(SFC64(seed))


def _trapezoid(p: Array, beta: float) -> Array:
    tail = np.minimum(p, 1 - p)
    on_slope = tail < (1 - beta) / (2 + 2 * beta)
    size = np.where(on_slope, 1 - np.sqrt(2 * tail * (1 - beta**2)), (0.5 - tail) * (1 + beta))
    return np.asarray(np.copysign(size, p - 0.5) * divisor("trapezoidal", beta))


# From a probability and the shape to a value with mean 0 and standard deviation 1.
QUANTILES: dict[str, Callable[[Array, float], Array]] = {
    "rectangular": lambda p, _: (2 * p - 1) * divisor("rectangular"),
    "triangular": lambda p, _: _trapezoid(p, 0),
    "trapezoidal": _trapezoid,
    "arcsine": lambda p, _: np.sin(np.pi * (p - 0.5)) * divisor("arcsine"),
    "exponential": lambda p, _: -np.log1p(-np.minimum(p, 1 - 2**-53)) - 1,
}


def draw(random: Generator, each: Input, out: Array) -> Array:
    """Fills `out`. It works in place, since the trials' time goes here."""
    count, name, shape = len(out), each.distribution, each.shape
    scale, centre = each.u, 0.0
    if name == "normal":
        random.standard_normal(out=out)
    elif name == "t":
        out[:] = random.standard_t(shape, count)
    elif name == "gamma":
        random.standard_gamma(shape, out=out)
        scale, centre = each.u / shape**0.5, shape
    elif name == "rectangular":
        random.random(out=out)
        scale, centre = each.u * 2 * divisor(name), 0.5
    elif name in ("triangular", "trapezoidal"):  # the sum of two rectangles
        out[:] = (1 + shape) * random.random(count) + (1 - shape) * random.random(count)
        scale, centre = each.u * divisor(name, shape), 1.0
    elif name == "curvilinear_trapezoidal":  # a rectangle whose limits are inexact
        out[:] = random.uniform(1 - shape, 1 + shape, count) * random.uniform(-1, 1, count)
        scale = each.u * divisor(name, shape)
    else:
        out[:] = QUANTILES[name](random.random(count), shape)
    out *= scale
    out += each.value - centre * scale
    return out
