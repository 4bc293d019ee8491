"""The law of propagation (GUM 5.1, 5.2, G.4). The same lines serve one point and an array."""

import math
from dataclasses import dataclass
from functools import cache
from math import inf, isfinite
from typing import Any

from uncertainty.budgets.correlations import groups
from uncertainty.budgets.reading import Budget
from uncertainty.distributions import Number
from uncertainty.errors import BudgetError, gettext_noop
from uncertainty.operations import Operations, operations

_FLOATS = operations(math)
# Each input is moved by about its u: unevenly, so that the moves do not cancel in a difference.
_MOVES = [0.75 + (n * 0.618034 + 0.25) % 1 / 2 for n in range(200)]
_MATTERS = 0.2  # of u: a contribution that would add 2 % to it


@dataclass(slots=True)
class FirstOrder:
    value: Number
    u: Number
    dof: Number
    sensitivities: list[Number]
    contributions: list[Number]  # c·u, with its sign
    shares: list[Number]


def first_order(budget: Budget) -> FirstOrder:
    """With arrays, the caller silences numpy's warnings: what is not finite is refused here."""
    inputs = budget.inputs.values()
    value, sensitivities = _linearised(budget, [each.value for each in inputs])
    if not _finite(value):
        template = gettext_noop(
            "The model divides by zero, overflows or has no value at these inputs. Check them."
        )
        raise _refusal("model", template, value)
    parts = [c * each.u for c, each in zip(sensitivities, inputs, strict=True)]
    # Each input's part of the variance, with half of each covariance that it has.
    variances = [part * part for part in parts]
    if not _finite(alone := sum(variances, 0.0)):
        parts = _without_exact_inputs(budget, parts)
        variances = [part * part for part in parts]
        alone = sum(variances, 0.0)
    variance = alone
    if budget.correlations:
        for (a, b), r in budget.correlations.items():
            covariance = r * parts[a] * parts[b]
            variances[a], variances[b] = variances[a] + covariance, variances[b] + covariance
        variance = sum(variances)
        variance = abs(variance * (variance > 1e-15 * alone))  # less is only rounding
    if not _finite(variance):
        template = gettext_noop("The uncertainty is too large to compute. Check the inputs.")
        raise _refusal("model", template, variance)
    if _anywhere(faint := alone < 1e-250) and _anywhere(faint & (sum(map(abs, parts)) > 0)):
        template = gettext_noop("The uncertainty is too small to compute. Use smaller units.")
        raise BudgetError("model", "domain", template)
    scale = (variance > 0) / (variance + (variance == 0))
    shares = [own * scale for own in variances]
    result = FirstOrder(value, variance**0.5, _dof(budget, shares), sensitivities, parts, shares)
    _warn_of_hidden_contributions(budget, result)
    return result


@cache
def _arrays() -> tuple[Operations, Any]:
    import numpy as np

    return operations(np), np


def _linearised(budget: Budget, at: list[Number]) -> tuple[Number, list[Number]]:
    """The value, which is not finite outside the model's domain, and the sensitivities."""
    program, table = budget.program, _arrays()[0] if budget.points else _FLOATS
    try:
        values = program.run(table, program.floats, at)
    except (ArithmeticError, ValueError):
        return math.nan, []
    value = values[-1]
    for slot in program.maskable:
        value = value + 0 * values[slot]
    return value, program.sensitivities(table, values)


def _finite(number: Number) -> bool:
    return isfinite(number) if isinstance(number, float | int) else isfinite(number.sum())


def _anywhere(condition: Any) -> bool:
    return condition if type(condition) is bool else bool(condition.any())


def _refusal(path: str, template: str, number: Number) -> BudgetError:
    """With arrays, the path ends with the first point at fault."""
    if getattr(number, "ndim", 0):
        path += f".{_arrays()[1].isfinite(number).argmin()}"
    return BudgetError(path, "domain", template)


def _without_exact_inputs(budget: Budget, parts: list[Number]) -> list[Number]:
    """An input without uncertainty needs no derivative. Any other does."""
    kept = []
    for (name, each), part in zip(budget.inputs.items(), parts, strict=True):
        if budget.points:
            kept.append(_arrays()[1].where(each.u > 0, part, 0.0))
        else:
            kept.append(part if each.u else 0.0)
        if not _finite(kept[-1]):
            template = gettext_noop(
                "The model has no finite sensitivity to this input at its value. Check both."
            )
            raise _refusal(f"inputs.{name}.value", template, kept[-1])
    return kept


def _dof(budget: Budget, shares: list[Number]) -> Number:
    """Welch–Satterthwaite. Correlated inputs count as one, as if from the same set of readings."""
    terms = [(share, each.dof) for share, each in zip(shares, budget.inputs.values(), strict=True)]
    for group in groups(budget.correlations) if budget.correlations else ():
        members = [terms[n] for n in group if _anywhere(terms[n][0] != 0)]
        dofs = {dof for _, dof in members}
        if len(dofs) > 1:
            template = gettext_noop(
                "Correlated inputs differ in their degrees of freedom, so Welch–Satterthwaite "
                "does not hold. The fewest were taken: check the coverage by Monte Carlo."
            )
            budget.warn("correlations", "correlated_dof", template)
        for n in group:
            terms[n] = (0.0, inf)
        terms.append((sum(share for share, _ in members), min(dofs, default=inf)))
    weight = sum([share * share / dof for share, dof in terms if dof < inf], 0.0)
    return inf if type(weight) is float and not weight else 1 / weight


def _warn_of_hidden_contributions(budget: Budget, result: FirstOrder) -> None:
    """A sensitivity hides something if, one u away, it has changed by more than its own size."""
    inputs = budget.inputs
    value, moved = _linearised(
        budget,
        [each.value + move * each.u for each, move in zip(inputs.values(), _MOVES)],  # noqa: B905
    )
    if not _finite(value):
        template = gettext_noop(
            "The model has no value about one u away from these inputs, so the first-order "
            "result is doubtful. Check the model and the inputs."
        )
        return budget.warn("model", "near_domain", template)
    least, before = _MATTERS * result.u, len(budget.warnings)
    for (name, each), c, part in zip(inputs.items(), moved, result.contributions, strict=True):
        change = abs(c * each.u - part)
        if _anywhere(large := change > least) and _anywhere(large & (change > abs(part))):
            template = gettext_noop(
                "The sensitivity to “%(name)s” is zero or small here, yet it contributes at "
                "higher order, so u may be too small. Use Monte Carlo."
            )
            budget.warn(f"inputs.{name}", "hidden_contribution", template, name=name)
    if len(budget.warnings) == before and _anywhere(result.u == 0):
        template = gettext_noop("The result has no uncertainty. Check the model and the inputs.")
        budget.warn("inputs", "no_uncertainty", template)
    return None
