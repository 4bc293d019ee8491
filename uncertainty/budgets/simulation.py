"""A budget by Monte Carlo: fixed or adaptive (JCGM 101 §7.9), and the validation of §8."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, isfinite

import numpy as np

from uncertainty.budgets import coverage
from uncertainty.budgets.correlations import groups, matrix
from uncertainty.budgets.first_order import FirstOrder
from uncertainty.budgets.numbers import choice, mapping, whole
from uncertainty.budgets.reading import Budget, Json, probability
from uncertainty.errors import BudgetError, gettext_noop
from uncertainty.monte_carlo import trials
from uncertainty.monte_carlo.draws import GENERATOR, Array, draw, generator
from uncertainty.monte_carlo.joint import CORRELATABLE, Joint
from uncertainty.monte_carlo.trials import CHUNK, Intervals

MAX_TRIALS = 10**7
_FEWEST_BATCHES = 10  # §7.9 allows two, but two often agree by chance
_KEYS = dict.fromkeys(("trials", "interval", "p", "seed", "digits", "bins"))
_INTERVALS = {"symmetric": Intervals.symmetric, "shortest": Intervals.shortest}
_ARITHMETIC = ("add", "subtract", "multiply", "divide", "negative", "abs")

Progress = Callable[[int, int], object] | None


@dataclass(frozen=True)
class Settings:
    trials: int  # where adaptive, the most
    batch: int  # 0 unless adaptive
    interval: str
    p: float
    seed: int
    digits: int
    bins: int


def simulate(
    budget: Budget,
    raw: object,
    first: FirstOrder,
    k: float,
    progress: Progress,
    max_draws: int | None,
) -> Json:
    try:
        settings = _settings(budget, mapping(raw, _KEYS), max_draws)
    except BudgetError as error:
        raise error.within("monte_carlo") from None
    with np.errstate(all="ignore"):
        fill = _Sampler(budget, settings, progress).fill
        values = np.empty(settings.trials)
        values = _adaptively(budget, settings, fill, values) if settings.batch else fill(values)
        mean, u = _moments(values)
    if first.u and not trials.resolved(values):
        template = gettext_noop(
            "The uncertainty is too small beside the values for Monte Carlo. Write the model in "
            "deviations from the nominal values."
        )
        raise BudgetError("monte_carlo", "too_fine", template)
    intervals = Intervals(values, settings.p)
    low, high = _INTERVALS[settings.interval](intervals)
    answer: Json = {
        **{"value": mean, "u": u, "low": low, "high": high},
        **{"interval": settings.interval, "p": settings.p, "trials": len(values)},
        **{"seed": settings.seed, "generator": GENERATOR},
        "coverage": trials.covered(values, first.value, k * first.u),
        "validation": _validation(first, settings, intervals, u),
    }
    if settings.bins:
        answer["histogram"] = trials.histogram(values, settings.bins, (low, high))
    # A given k may have been chosen for the distribution, so it is judged by what it covers.
    if answer["validation"]["validated"] is False and (
        budget.p or answer["coverage"] < min(settings.p, coverage.probability(k)) - 0.01
    ):
        template = gettext_noop(
            "Monte Carlo does not confirm the first-order interval: ±U covers %(coverage)s %% of "
            "the trials. Compare the two intervals."
        )
        covered = f"{100 * answer['coverage']:.1f}"
        budget.warn("monte_carlo", "not_validated", template, coverage=covered)
    return answer


def _settings(budget: Budget, typed: Json, max_draws: int | None) -> Settings:
    p = probability(typed.get("p", budget.p or 0.95), "p")
    most = min(MAX_TRIALS, int(max_draws / _draws_a_trial(budget))) if max_draws else MAX_TRIALS
    asked, batch = typed.get("trials", 10**6), 0
    if isinstance(asked, str) and asked == "adaptive":
        batch = max(ceil(round(100 / (1 - p), 3)), 10**4)
        count = max(most // batch, 1) * batch
    else:
        count = whole(asked, "trials", min(ceil(round(5 / (1 - p), 3)), MAX_TRIALS), MAX_TRIALS)
    if count > most:
        template = gettext_noop(
            "Here this budget may have at most %(limit)s trials. Ask for fewer, or run it with "
            "“labcal budget”, which allows 10000000."
        )
        raise BudgetError("trials", "too_many_trials", template, limit=most)
    return Settings(
        count,
        batch,
        choice(typed.get("interval", "symmetric"), "interval", _INTERVALS),
        p,
        whole(typed.get("seed", 1), "seed", 0, 10**15),
        whole(typed.get("digits", 2), "digits", 1, 4),
        whole(typed.get("bins", 0), "bins", 0, 1000),
    )


def _draws_a_trial(budget: Budget) -> float:
    """What one trial costs, roughly, with a normal draw as the unit."""
    return (
        sum(1 if e.distribution in ("normal", "rectangular") else 3 for e in budget.inputs.values())
        + sum(0.1 if name in _ARITHMETIC else 2 for _, name, _, _ in budget.program.steps)
        + sum(len(group) * (3 + len(group) / 100) for group in groups(budget.correlations))
        + 1
    )


class _Sampler:
    def __init__(self, budget: Budget, settings: Settings, progress: Progress) -> None:
        self.program, self.inputs = budget.program, list(budget.inputs.values())
        self.random = generator(settings.seed)
        self.progress, self.done, self.most = progress, 0, settings.trials
        ties = {
            pair: r
            for pair, r in budget.correlations.items()
            if all(self.inputs[n].u for n in pair)
        }
        self.joints = [(group, self._joint(budget, group)) for group in groups(ties)]
        tied = {n for pair in ties for n in pair}
        self.buffers = {
            n: np.empty(CHUNK) for n, each in enumerate(self.inputs) if each.u and n not in tied
        }
        for name, each in budget.inputs.items():
            if each.distribution == "t" and each.u and each.dof <= 2:
                template = gettext_noop(
                    "A t-distribution with 2 or fewer degrees of freedom has no variance. Use "
                    "the Monte Carlo interval, and not its mean or u."
                )
                budget.warn(f"inputs.{name}", "no_variance", template)

    def _joint(self, budget: Budget, group: list[int]) -> Joint:
        for n in group:
            if self.inputs[n].distribution not in CORRELATABLE:
                template = gettext_noop("To be drawn with a correlation, use one of: %(known)s.")
                path = f"inputs.{list(budget.inputs)[n]}.distribution"
                raise BudgetError(path, "correlation", template, known=", ".join(CORRELATABLE))
        joint = Joint([self.inputs[n] for n in group], matrix(group, budget.correlations))
        if joint.shortfall > 0.01:
            template = gettext_noop(
                "The trials miss a correlation by %(amount)s, since these distributions do not "
                "allow it. Check the coefficients and the distributions."
            )
            budget.warn("correlations", "not_reached", template, amount=f"{joint.shortfall:.2f}")
        return joint

    def fill(self, values: Array) -> Array:
        for chunk in trials.chunks(values):
            draws = [each.value for each in self.inputs]
            for n, buffer in self.buffers.items():
                draws[n] = draw(self.random, self.inputs[n], buffer[: len(chunk)])
            for group, joint in self.joints:
                for n, drawn in zip(group, joint.draw(self.random, len(chunk)), strict=True):
                    draws[n] = drawn
            trials.run(self.program, draws, chunk)
            self.done += len(chunk)
            if self.progress:
                self.progress(self.done, self.most)
        return values


def _moments(values: Array) -> tuple[float, float]:
    mean, u = trials.moments(values)
    if not isfinite(u):
        template = gettext_noop(
            "The model has no value, or overflows, in some Monte Carlo trials. Check that the "
            "inputs' distributions stay within its domain."
        )
        raise BudgetError("model", "domain", template)
    return mean, u


def _tolerance(u: float, digits: int) -> float:
    """§7.9.2: half a unit in the last meaningful digit of u."""
    exponent = int(f"{u:.{digits - 1}e}".partition("e")[2])
    return float(f"5e{exponent - digits}") if u else 0.0


def _adaptively(
    budget: Budget, settings: Settings, fill: Callable[[Array], Array], values: Array
) -> Array:
    """§7.9.4: batches, until their mean, u and interval are each stable to the tolerance."""
    batches = values.reshape(-1, settings.batch)
    figures = np.empty((len(batches), 4))
    for count, batch in enumerate(batches, 1):
        moments = _moments(fill(batch))
        figures[count - 1] = *moments, *_INTERVALS[settings.interval](Intervals(batch, settings.p))
        if count >= _FEWEST_BATCHES:
            so_far = figures[:count]
            u = float(np.sqrt(np.mean(so_far[:, 1] ** 2)))
            scatter = (so_far - so_far[0]).std(axis=0, ddof=1).max() / count**0.5
            if 2 * scatter <= _tolerance(u, settings.digits):
                return values[: count * settings.batch]
    template = gettext_noop(
        "The results were not stable after %(trials)s trials. Ask for fewer digits."
    )
    budget.warn("monte_carlo.digits", "not_stable", template, trials=len(values))
    return values


def _validation(first: FirstOrder, settings: Settings, intervals: Intervals, u: float) -> Json:
    """§8.2, against the symmetric interval, whose ends are far steadier than the shortest's."""
    expanded = coverage.factor(settings.p, first.dof) * first.u
    low, high = intervals.symmetric()
    d_low, d_high = abs(first.value - expanded - low), abs(first.value + expanded - high)
    tolerance = _tolerance(first.u or u, settings.digits)
    excess = max(d_low, d_high) - tolerance
    return {
        **{"tolerance": tolerance, "d_low": d_low, "d_high": d_high},
        # Where chance could explain the excess, more trials must decide.
        "validated": None if 0 < excess <= 3 * intervals.noise() else excess <= 0,
    }
