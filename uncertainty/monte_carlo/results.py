"""Monte Carlo on results that were worked out in decimals, from their own models and terms."""

from functools import lru_cache
from math import isfinite
from typing import Any

import numpy as np

from uncertainty.distributions import Input
from uncertainty.formulas.program import program_of_result
from uncertainty.monte_carlo import trials
from uncertainty.monte_carlo.draws import GENERATOR, Array, draw, generator
from uncertainty.propagation import Uncertain
from uncertainty.terms import Term

MOST_HELD = 4_000_000  # floats. A model that keeps many values at once runs in parts


class TermDraws:
    """Each term has a stream of its own, so it has the same draws in every result that uses it."""

    def __init__(self, seed: int, count: int) -> None:
        self.seed, self.count = seed, count
        self._streams: dict[Term, int] = {}
        self.of = lru_cache(maxsize=16)(self._drawn)  # a long record need not hold them all

    def _drawn(self, term: Term) -> Array:
        random = generator([self.seed, self._streams.setdefault(term, len(self._streams))])
        return draw(random, Input(0.0, float(term.u), term.distribution), np.empty(self.count))

    def simulate(
        self, result: Uncertain, unit: float, expanded: float, p: float
    ) -> tuple[dict[str, Any], bool]:
        """The figures in a unit of this size, and whether floats were fine enough for them.

        The figures are None where some trial has no value.
        """
        program, values = program_of_result(result), np.empty(self.count)
        drawn, length = [self.of(term) for term in program.inputs], MOST_HELD // program.most_held
        for start in range(0, self.count, length):
            part = slice(start, start + length)
            trials.run(program, [each[part] for each in drawn], values[part])
        figures: dict[str, Any] = {"seed": self.seed, "trials": self.count, "generator": GENERATOR}
        with np.errstate(all="ignore"):
            values /= unit
            mean, u = trials.moments(values)
        if not isfinite(u):
            return figures | dict.fromkeys(("mean", "u", "low", "high", "coverage")), True
        resolved = trials.resolved(values)
        coverage = trials.covered(values, float(result.value) / unit, expanded)
        low, high = trials.Intervals(values, p).symmetric()
        figures |= {"mean": mean, "u": u, "low": low, "high": high, "coverage": coverage}
        return figures, resolved
