import numpy as np
import pytest

from uncertainty.drift.control import Control, control_of, signals


def test_the_limits_come_from_the_moving_ranges_of_the_first_twenty():
    control = control_of([1, 3] * 10 + [50], step=0.1)

    assert (control.centre, control.count) == (2, 20)
    assert control.upper == pytest.approx(2 + 2.66 * 2, rel=1e-3)
    assert control_of([1, 3, 1, 3, 1, 3, 1], step=0.1) is None


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("values", "rule"),
    [
        ([0, 3, -1, 0, 3.1], "beyond_3s"),
        ([2.5, -2.5, 0, 2.1, 0, 2.1], "two_of_three"),
        ([1.5, 1.5, -0.5, 1.5, 1.5], "four_of_five"),
        ([-0.5, *[0.5] * 9], "one_side"),
        ([0, -0.5, -0.3, -0.1, 0.1, 0.3, 0.5], "trend"),
    ],
)
def test_a_rule_is_broken_by_the_value_that_completes_its_pattern(values, rule, side):
    *before, last = signals([side * value for value in values], Control(0, 1, 20), step=0.1)

    assert (any(before), last) == (False, [rule])


def test_a_flicker_of_the_last_digit_is_no_signal():
    values = [0, 0, 0.01, *[0] * 20, 0.01]

    assert not any(signals(values, control_of(values, 0.01), 0.01))


def test_a_shift_of_two_standard_deviations_is_soon_seen_and_a_steady_standard_seldom_alarms():
    generator, false, found = np.random.default_rng(7870), [], []
    for _ in range(200):
        values = list(generator.normal([0] * 30 + [2] * 8))
        broken = signals(values, control_of(values, 1e-6), 1e-6)
        false += map(bool, broken[:30])
        found.append(any(broken[30:]))

    assert np.mean(false) < 0.03
    assert np.mean(found) > 0.9
