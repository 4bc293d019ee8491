from datetime import date, timedelta
from math import inf

import numpy as np
import pytest

from uncertainty.drift.fitting import YEAR, Observation, fit_drift

START = date(2020, 1, 1)
SLOPE, LIMIT, U = 0.1, 1.0, 0.06  # a year, and at k = 2
DEVICES = 1500


def seen(day, value, U=U, **more):
    return Observation(day=START + timedelta(day), value=value, U=U, **more)


def test_the_fit_is_that_of_a_design_matrix_with_a_level_for_each_segment():
    days, values = np.array([0, 350, 720, 720, 1100, 1460]), np.array([1, 2.4, 3, 0.2, 1.9, 2.2])
    us, later = np.array([0.1, 0.2, 0.1, 0.3, 0.1, 0.2]), np.arange(6) >= 3
    design = np.column_stack([days, ~later, later]) / us[:, None]
    (slope, _, level), (chi2,), *_ = np.linalg.lstsq(design, values / us)
    covariance, then = np.linalg.inv(design.T @ design), np.array([2000, 0, 1])
    widening = 3.182446 * (chi2 / 3) ** 0.5  # t at 3 degrees of freedom

    fit = fit_drift(
        [seen(int(days[n]), values[n], 3 * us[n], k=3, adjusted=n == 3) for n in range(6)]
    )

    assert (fit.slope, fit.dof, fit.birge) == pytest.approx((slope, 3, (chi2 / 3) ** 0.5))
    assert fit.slope_width == pytest.approx(widening * covariance[0, 0] ** 0.5)
    assert fit.at(START.toordinal() + 2000, fit.segments[-1]) == pytest.approx(
        (level + 2000 * slope, widening * (then @ covariance @ then) ** 0.5)
    )


def simulated(generator, *, slope=SLOPE, scatter=1, states_u=True, adjusted_in=(), years=6):
    """A device's calibrations, and the days from the last one until it truly reaches its limit."""
    observations, offset = [], 0
    for year in range(years):
        day, own = round(year * YEAR + generator.uniform(0, 40)), U * generator.uniform(0.7, 1.3)
        for adjusted in (False, True)[: 1 + (year in adjusted_in)]:
            offset = generator.normal(0, 0.05) - slope * day / YEAR if adjusted else offset
            true = offset + slope * day / YEAR
            value = true + generator.normal(0, scatter * own / 2)
            observations.append(seen(day, value, own if states_u else None, adjusted=adjusted))
    return observations, (LIMIT - true) / slope * YEAR if slope else inf


@pytest.mark.parametrize(
    ("device", "most"),
    [
        ({}, 0.99),
        ({"adjusted_in": (2, 4)}, 0.99),
        ({"adjusted_in": range(6)}, 0.99),
        ({"scatter": 3}, 0.97),
        ({"states_u": False}, 0.97),
        ({"years": 3}, 0.999),
    ],
    ids=["as stated", "adjusted twice", "always adjusted", "U too small", "no U", "three years"],
)
def test_simulated_devices_give_their_drift_and_their_day_without_bias_and_with_coverage(
    device, most
):
    generator, slopes, covered, in_time, errors = np.random.default_rng(17025), [], [], [], []
    for _ in range(DEVICES):
        observations, true_days = simulated(generator, **device)
        fit = fit_drift(observations)
        reach = fit.reach(LIMIT, 1)
        slopes.append(fit.slope * YEAR)
        covered.append(abs(fit.slope - SLOPE / YEAR) <= fit.slope_width)
        in_time.append(reach.earliest <= true_days <= reach.latest)
        errors.append(reach.expected / true_days - 1)

    least = 0.95 - 3 * (0.95 * 0.05 / DEVICES) ** 0.5
    assert abs(np.mean(slopes) - SLOPE) < 3 * np.std(slopes) / DEVICES**0.5
    assert abs(np.median(errors)) < 0.03
    assert least < np.mean(covered) < most
    assert least < np.mean(in_time) < most


def test_a_stable_device_is_seldom_said_to_drift():
    generator = np.random.default_rng(24)

    fits = [fit_drift(simulated(generator, slope=0)[0]) for _ in range(DEVICES)]

    assert 0.01 < np.mean([fit.is_significant for fit in fits]) < 0.05


def test_the_band_is_never_narrower_than_the_last_u():
    fit = fit_drift([seen(30 * n, 0.5) for n in range(50)])

    assert fit.at(fit.segments[0].centre, fit.segments[0]) == (0.5, U)


def test_equal_values_without_u_show_no_drift():
    fit = fit_drift([seen(day, 0.1, None) for day in (0, 361, 733, 1090)])

    assert (fit.slope, fit.is_significant, fit.birge) == (0, False, None)


def test_numbers_at_the_ends_of_their_range_do_not_overflow():
    wild = [seen(0, 1e100, 1e-100), seen(300, -1e100, 1e100, adjusted=True)]

    assert fit_drift([*wild, seen(600, 0, 1e100), seen(900, 1, 1e100)]).dof == 1


@pytest.mark.parametrize(
    "observations",
    [
        [seen(0, 1), seen(365, 2)],
        [seen(0, 1), seen(0, 1.1), seen(365, 2), seen(365, 2.1)],
        [seen(0, 1), seen(365, 2), seen(730, 0, adjusted=True)],
        [seen(day, n, adjusted=not n) for day in (0, 365, 730) for n in (0, 1)],
    ],
)
def test_a_history_that_cannot_test_a_line_has_no_fit(observations):
    assert fit_drift(observations) is None
