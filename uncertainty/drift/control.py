"""A Shewhart chart of individual values, and its run rules."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from math import sqrt
from statistics import fmean

FEWEST, BASELINE = 8, 20  # values that set the control limits
D2 = 1.128  # the mean range of two normal values, in standard deviations
TREND = 6


class Rule(StrEnum):
    BEYOND = "beyond_3s"
    TWO_OF_THREE = "two_of_three"
    FOUR_OF_FIVE = "four_of_five"
    ONE_SIDE = "one_side"
    TREND = "trend"


# So many, of so many in a row, beyond so many standard deviations on one side.
ZONES = {
    Rule.BEYOND: (1, 1, 3),
    Rule.TWO_OF_THREE: (2, 3, 2),
    Rule.FOUR_OF_FIVE: (4, 5, 1),
    Rule.ONE_SIDE: (9, 9, 0),
}


@dataclass(frozen=True)
class Control:
    centre: float
    s: float
    count: int  # of the values that it rests on

    @property
    def lower(self) -> float:
        return self.centre - 3 * self.s

    @property
    def upper(self) -> float:
        return self.centre + 3 * self.s


def control_of(values: Sequence[float], step: float) -> Control | None:
    """From the first values alone, so that a drift cannot take the limits along with it.

    `step` is their last digit. A difference of two rounded numbers scatters by step/√6.
    """
    first = values[:BASELINE]
    if len(first) < FEWEST:
        return None
    s = fmean(abs(b - a) for a, b in pairwise(first)) / D2
    return Control(fmean(first), max(s, step / sqrt(6)), len(first))


def signals(values: Sequence[float], control: Control | None, step: float) -> list[list[Rule]]:
    """For each value, the rules whose pattern it completes."""
    return [
        list(_broken(values[max(0, end - 9) : end], control, step))
        for end in range(1, len(values) + 1)
    ]


def _broken(recent: Sequence[float], control: Control | None, step: float) -> Iterator[Rule]:
    if control:
        side = 1 if recent[-1] > control.centre else -1
        for rule, (needed, among, distance) in ZONES.items():
            # What rounds to the centre line is on neither side of it.
            edge = max(distance * control.s, step / 2)
            beyond = [side * (value - control.centre) > edge for value in recent[-among:]]
            if beyond[-1] and sum(beyond) >= needed:
                yield rule
    changes = [b - a for a, b in pairwise(recent[-TREND:])]
    if len(changes) == TREND - 1 and (min(changes) > 0 or max(changes) < 0):
        yield Rule.TREND
