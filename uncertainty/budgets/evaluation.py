"""`uncertainty.evaluate`. docs/uncertainty.md describes what it takes and returns."""

from collections.abc import Callable
from decimal import Decimal, DecimalException
from math import inf, isfinite

from uncertainty.budgets import coverage
from uncertainty.budgets.first_order import FirstOrder, first_order
from uncertainty.budgets.reading import Budget, Json, read_budget
from uncertainty.decimals import WORKING, precisely
from uncertainty.distributions import Number
from uncertainty.errors import BudgetError, gettext_noop
from uncertainty.propagation import DECIMAL_OPERATIONS
from uncertainty.rounding import places_of, rounded, two_digits


def evaluate(
    budget: Json,
    *,
    round_up: bool = False,
    translate: Callable[[str], str] = str,
    progress: Callable[[int, int], object] | None = None,
    arrays: bool = True,
    max_draws: int | None = None,
) -> Json:
    """Evaluates an uncertainty budget, or raises `BudgetError`, which names the field.

    `round_up` rounds U's text up, and `translate` is gettext for the warnings. `progress` is told
    the trials done and the most there will be; what it raises ends the run. For a budget from
    someone else, `arrays=False` keeps the answer plain JSON, and `max_draws` bounds its cost.
    """
    read = read_budget(budget, arrays, translate)
    settings = budget.get("monte_carlo")
    if read.points:
        if settings is not None:
            template = gettext_noop("Monte Carlo takes one point. Give each input one value.")
            raise BudgetError("monte_carlo", "points", template)
        return _many_points(read)
    result = first_order(read)
    k = coverage.factor(read.p, result.dof) if read.p else read.k
    answer = _answer(read, result, k, _plain)
    answer["text"], answer["U_text"] = _texts(read, result.value, answer["U"], round_up)
    if settings is not None:
        from uncertainty.budgets.simulation import simulate

        answer["monte_carlo"] = simulate(read, settings, result, k, progress, max_draws)
    return answer


def _many_points(budget: Budget) -> Json:
    import numpy as np

    def spread(number: Number) -> Number:
        if type(number) is np.ndarray and number.ndim:
            return number
        array = np.empty(budget.points)  # np.full takes twice as long
        array.fill(number)
        return array

    with np.errstate(all="ignore"):
        result = first_order(budget)
        k = coverage.factors(budget.p, spread(result.dof)) if budget.p else budget.k
        return _answer(budget, result, k, spread)


def _plain(number: float) -> float | None:
    """JSON has no infinity, and nobody wants to read −0.0."""
    return number + 0.0 if isfinite(number) else None


def _answer(budget: Budget, result: FirstOrder, k: Number, out: Callable[[Number], Number]) -> Json:
    lines = zip(
        budget.inputs.items(),
        result.sensitivities,
        result.contributions,
        result.shares,
        strict=True,
    )
    return {
        "value": out(result.value),
        "u": out(result.u),
        "dof": out(result.dof),
        "k": out(k),
        "U": out(k * result.u),
        "contributions": [
            {
                "name": name,
                "value": each.value,
                "u": each.u,
                "distribution": each.distribution,
                "dof": each.dof if each.dof < inf else None,
                "sensitivity": out(sensitivity),
                "contribution": out(abs(contribution)),
                "share": out(share),
            }
            for (name, each), sensitivity, contribution, share in lines
        ],
        "warnings": budget.warnings,
    }


def _texts(budget: Budget, value: float, expanded: float, round_up: bool) -> tuple[str, str]:
    """Rounded on decimal values: binary noise must not decide a tie, nor round U up."""
    if not expanded:
        return f"{Decimal(f'{float(_exact(budget)) + 0.0:.15g}'):f}", "0"
    printed = two_digits(Decimal(f"{expanded:.12g}"), round_up=round_up)
    places, number = places_of(printed), Decimal(repr(value))
    last_places = abs(value) * 10.0**places
    # Near a tie, at the end of a float's digits, or where the value may be nothing but noise.
    if abs(last_places % 1 - 0.5) < 0.01 or not 1e-6 < last_places < 1e12:
        number = _exact(budget)
    return f"{rounded(number, places):f}", f"{printed:f}"


@precisely
def _exact(budget: Budget) -> Decimal:
    program = budget.program
    at = [Decimal(repr(each.value)) for each in budget.inputs.values()]
    try:
        exact = WORKING.plus(program.run(DECIMAL_OPERATIONS, program.constants, at)[-1])
    except DecimalException:
        exact = Decimal("NaN")
    if not exact.is_finite():  # such as 1/(0.1 + 0.2 − 0.3)
        template = gettext_noop(
            "The model divides by zero, overflows or has no value at these inputs. Check them."
        )
        raise BudgetError("model", "domain", template)
    return exact
