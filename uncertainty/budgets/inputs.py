"""One input of a budget: Type A from its readings, or else as it is stated."""

from decimal import Decimal
from math import inf, sqrt
from typing import Any

from uncertainty.budgets.numbers import (
    LARGEST,
    between,
    choice,
    decimal,
    mapping,
    numbers,
    sequence,
    whole,
)
from uncertainty.decimals import precisely
from uncertainty.distributions import BOUNDED, DISTRIBUTIONS, SHAPES, Input, Number, divisor
from uncertainty.errors import BudgetError, gettext_noop
from uncertainty.terms import scatter

MAX_READINGS = 20_000
FEWEST_DOF = 0.5  # a u that is itself uncertain by 100 % (GUM G.4.2)

_SIZES = ("u", "half_width", "expanded")
_STATED = dict.fromkeys(("value", "distribution", *_SIZES, "k", *SHAPES.values(), "description"))
_READ = dict.fromkeys(("readings", "pooled", "description"))
_SERIES = dict.fromkeys(("s", "n"))
_OWNERS = {"beta": "trapezoidal", "inexactness": "curvilinear_trapezoidal"}


def read_input(raw: object, arrays: bool) -> Input:
    if isinstance(raw, dict) and "readings" in raw:
        return _from_readings(mapping(raw, _READ))
    typed = mapping(raw, _STATED)
    value = numbers(typed.get("value"), "value", arrays)
    distribution = typed.get("distribution", "normal")
    if type(distribution) is not str or distribution not in DISTRIBUTIONS:
        distribution = choice(distribution, "distribution", DISTRIBUTIONS)
    dof = typed.get("dof")
    dof = inf if dof is None or _is_infinite(dof) else between(dof, "dof", FEWEST_DOF, LARGEST)
    shape = 0.0
    if distribution in SHAPES or "beta" in typed or "inexactness" in typed:
        shape = _shape(typed, distribution, dof)
    u = _u(typed, distribution, shape, arrays)
    if distribution == "gamma" and type(value) is type(u) is float and u:
        shape = min(between(value, "value", u / 10, LARGEST) / u, 1e9) ** 2
    return Input(value, u, distribution, shape, dof)


def _is_infinite(dof: object) -> bool:
    return dof in ("inf", "∞") if isinstance(dof, str) else isinstance(dof, float) and dof == inf


def _shape(typed: dict[str, Any], distribution: str, dof: float) -> float:
    for key, owner in _OWNERS.items():
        if key in typed and distribution != owner:
            raise _needs(key, owner)
    if distribution != "t":
        return between(typed.get(SHAPES[distribution]), SHAPES[distribution], 0, 1)
    if dof == inf:
        raise _needs("t", "dof", path="dof")
    return dof


def _u(typed: dict[str, Any], distribution: str, shape: float, arrays: bool) -> Number:
    if ("u" in typed) + ("half_width" in typed) + ("expanded" in typed) != 1:
        template = gettext_noop("Give exactly one of: %(known)s.")
        raise BudgetError("", "one_way", template, known=", ".join((*_SIZES, "readings")))
    key = "u" if "u" in typed else "half_width" if "half_width" in typed else "expanded"
    size = numbers(typed[key], key, arrays)
    if (size if type(size) is float else size.min()) < 0:
        raise BudgetError(key, "domain", gettext_noop("This cannot be negative. Correct it."))
    if (key == "expanded") != ("k" in typed):
        raise _needs("k", "expanded") if "k" in typed else _needs("expanded", "k", path="k")
    if key == "expanded":
        return size / between(typed["k"], "k", 0.1, 1000)
    if key == "u":
        return size
    if distribution not in BOUNDED:
        template = gettext_noop("A half-width needs a distribution with bounds: %(known)s.")
        raise BudgetError("distribution", "unbounded", template, known=", ".join(BOUNDED))
    return size / divisor(distribution, shape)


def _needs(key: str, needed: str, path: str = "") -> BudgetError:
    template = gettext_noop("“%(key)s” needs “%(needed)s” beside it. Add it.")
    return BudgetError(path or key, "incomplete", template, key=key, needed=needed)


@precisely
def _from_readings(typed: dict[str, Any]) -> Input:
    """JCGM 101 §6.4.9: a scaled and shifted t."""
    pooled = "pooled" in typed
    listed = sequence(typed["readings"], "readings", 1 if pooled else 2, MAX_READINGS)
    readings = [decimal(each, f"readings.{index}") for index, each in enumerate(listed)]
    count = len(readings)
    if pooled:
        s, dof = _pooled(typed["pooled"])
        u = s / sqrt(count)
    else:
        u, dof = float(scatter(readings, count).u), count - 1.0
    return Input(float(sum(readings, Decimal(0)) / count), u, "t", dof, dof)


def _pooled(raw: object) -> tuple[float, float]:
    """GUM 4.2.4: the s of earlier series, weighted by their degrees of freedom, and their sum."""
    squares = dof = 0.0
    for index, each in enumerate(sequence(raw, "pooled", 1, MAX_READINGS)):
        series = mapping(each, _SERIES, f"pooled.{index}")
        own = whole(series.get("n"), f"pooled.{index}.n", 2, 10**9) - 1
        squares += own * between(series.get("s"), f"pooled.{index}.s", 0, LARGEST) ** 2
        dof += own
    return sqrt(squares / dof), dof
