"""Speed is a ratio of two things measured in turn, in one run, so the machine cancels out."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    measured: float
    unit: str  # such as "× GTC" or "KB"
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        if self.at_least is not None:
            return self.measured >= self.at_least
        return self.at_most is None or self.measured <= self.at_most

    def __str__(self) -> str:
        limits = {"≥": self.at_least, "≤": self.at_most}
        target = " ".join(f"{sign} {limit}" for sign, limit in limits.items() if limit is not None)
        verdict = "" if not target else "yes" if self.met else "NO"
        measured = f"{float(f'{self.measured:.3g}'):g} {self.unit}"
        return f"| {self.work} | {measured} | {target} | {verdict} |"


def time_ratio(
    work: Callable[[], object], reference: Callable[[], object], rounds: int = 15, calls: int = 1
) -> float:
    """The median of the work's time over the reference's, after one round to warm up."""

    def seconds(task: Callable[[], object]) -> float:
        start = time.perf_counter()
        for _ in range(calls):
            task()
        return time.perf_counter() - start

    return statistics.median([seconds(work) / seconds(reference) for _ in range(rounds + 1)][1:])
