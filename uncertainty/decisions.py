"""Decision rules (ILAC G8, JJF 1094), on unrounded decimals, so that a boundary is exact."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from math import inf
from typing import Literal

from uncertainty.budgets import coverage
from uncertainty.decimals import add, precisely, settle

Verdict = Literal["pass", "conditional_pass", "undecided", "conditional_fail", "fail"]
_WORST_FIRST: tuple[Verdict, ...] = (
    "fail", "conditional_fail", "undecided", "conditional_pass", "pass",
)  # fmt: skip


@dataclass(frozen=True)
class Limits:
    """One of the two may be absent."""

    lower: Decimal | None
    upper: Decimal | None

    @precisely
    def margins(self, value: Decimal) -> list[Decimal]:
        """How far the value lies inside each limit. Outside, it is negative."""
        sides = ((self.lower, 1), (self.upper, -1))
        return [settle(sign * add(value, -limit)) for limit, sign in sides if limit is not None]

    @precisely
    def ratio(self, expanded: Decimal) -> Decimal | None:
        """The test uncertainty ratio: the tolerance's span over 2U. One limit has no span."""
        if self.lower is None or self.upper is None or not expanded:
            return None
        return settle((self.upper - self.lower) / (2 * expanded))

    @precisely
    def probability(self, value: Decimal, u: Decimal, dof: float = inf) -> float:
        """That the true value conforms, where it has a normal or a t-distribution (JCGM 106 §7)."""
        sides = [coverage.probability(float(margin / u), dof) for margin in self.margins(value)]
        return (sum(sides) + 2 - len(sides)) / 2


# Each rule takes the margin to the nearer limit, U, and the test uncertainty ratio.
def _simple(margin: Decimal, expanded: Decimal, ratio: Decimal | None) -> Verdict:
    return "pass" if margin >= 0 else "fail"


def _guard_band(margin: Decimal, expanded: Decimal, ratio: Decimal | None) -> Verdict:
    return "pass" if margin >= expanded else "fail"


def _four_outcomes(margin: Decimal, expanded: Decimal, ratio: Decimal | None) -> Verdict:
    if margin >= 0:
        return "pass" if margin >= expanded else "conditional_pass"
    return "conditional_fail" if -margin <= expanded else "fail"


def _jjf1094(margin: Decimal, expanded: Decimal, ratio: Decimal | None) -> Verdict:
    """A one-sided limit has no MPE to take a third of, so it is always guarded."""
    if ratio is not None and ratio >= 3:
        return _simple(margin, expanded, ratio)
    return "pass" if margin >= expanded else "fail" if -margin >= expanded else "undecided"


RULES: dict[str, Callable[[Decimal, Decimal, Decimal | None], Verdict]] = {
    "simple": _simple,
    "guard_band": _guard_band,
    "four_outcomes": _four_outcomes,
    "jjf1094": _jjf1094,
}


@precisely
def decide(
    rule: str, value: Decimal, limits: Limits, expanded: Decimal | None = None
) -> tuple[Verdict, str]:
    """The verdict, and the rule that gave it: without a U, that is simple acceptance."""
    margin = min(limits.margins(value))
    if not expanded:
        return _simple(margin, Decimal(0), None), "simple"
    return RULES[rule](margin, settle(expanded), limits.ratio(expanded)), rule


def worst(verdicts: Iterable[Verdict]) -> Verdict | None:
    return min(verdicts, key=_WORST_FIRST.index, default=None)
