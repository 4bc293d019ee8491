from datetime import date
from math import inf

import pytest

from uncertainty.drift.fitting import Observation
from uncertainty.drift.intervals import Bounds, advise, urgency

WITHIN_ONE = Bounds(-1, 1)


def yearly(*values, U=0.02):
    """A pair is a value as found and as left."""
    return [
        Observation(day=date(2020 + year, 3, 1), value=value, U=U, adjusted=bool(n))
        for year, each in enumerate(values)
        for n, value in enumerate(each if isinstance(each, tuple) else [each])
    ]


@pytest.mark.parametrize(
    ("observations", "bounds", "current", "ground", "months"),
    [
        (yearly(0, 0.01, 0, 0.01), WITHIN_ONE, 12, "capped", 18),
        (yearly(0, 0.01, 0, 0.01), WITHIN_ONE, 18, "capped", 18),  # 18 has not been tried yet
        (yearly(0, 0.01, 0, 0.01), WITHIN_ONE, 6, "capped", 9),
        (yearly(*[0] * 11)[::5], WITHIN_ONE, 48, "capped", 60),
        # 0.14 is left, less a band of 0.022, at 0.2 a year.
        (yearly(0.26, 0.46, 0.66, 0.86), WITHIN_ONE, 12, "band", 7),
        (yearly(-0.26, -0.46, -0.66, -0.86), WITHIN_ONE, 12, "band", 7),
        (yearly(0.26, 0.46, 0.66, (0.86, 0)), WITHIN_ONE, 12, "capped", 18),
        (yearly(0.39, 0.59, 0.79, 0.99), WITHIN_ONE, 12, "at_limit", 1),
        (yearly(0.5, 0.7, 0.9, 1.1), WITHIN_ONE, 12, "outside", None),
        (yearly(0.5, 0.7, 0.9, (1.1, 0)), WITHIN_ONE, 12, "found_outside", 6),
        (yearly(0.5, 0.7, 0.9, (1.1, 0)), WITHIN_ONE, 6, "found_outside", 6),  # not halved twice
        (yearly(0.5, (1.1, 0)), WITHIN_ONE, 12, "found_outside", 6),
        (yearly(0.8, 0.8, 0.8, U=0.3), WITHIN_ONE, 12, "kept", 12),
        (yearly(0.73, 0.83, 0.93, U=0.3), WITHIN_ONE, 12, "line", 8),
        (yearly(0.26, 0.46, 0.66, 0.86), Bounds(lower=0), 12, "capped", 18),
        (yearly(0.74, 0.54, 0.34, 0.14), Bounds(lower=0), 12, "band", 7),
        (yearly(0, 0, 0, U=None), Bounds(0, 0), 12, "capped", 18),
        (yearly(0.1, 0.2), WITHIN_ONE, 12, "too_short", None),
        (yearly(0.1, 0.2, 0.3), Bounds(), 12, "no_limit", None),
    ],
)
def test_the_interval_and_its_ground(observations, bounds, current, ground, months):
    advice = advise(observations, bounds, current)

    assert (advice.ground, advice.months) == (ground, months)


def test_a_day_is_forecast_only_for_a_limit_that_a_significant_drift_heads_for():
    falling = yearly(0.6, 0.4, 0.2, 0)

    reach = advise(falling, WITHIN_ONE, 12).reach

    assert (reach.limit, reach.expected) == (-1, pytest.approx(5 * 365.25, abs=3))
    assert reach.earliest < reach.expected < reach.latest < inf
    assert advise(falling, Bounds(upper=1), 12).reach is None
    assert advise(yearly(0.6, 0.4, 0.2, 0, U=0.6), WITHIN_ONE, 12).reach is None


def test_a_short_history_stops_another_result_from_lengthening_but_not_from_shortening():
    histories = [yearly(1.1), yearly(0.26, 0.46, 0.66, 0.86), yearly(0), yearly(0, 0, 0)]

    urgencies = [urgency(advise(each, WITHIN_ONE, 12), 12) for each in histories]

    assert urgencies == sorted(set(urgencies))
