from decimal import Decimal

import pytest

from uncertainty.decimals import WORKING
from uncertainty.decisions import Limits, decide, worst

ONE = Decimal(1)
BOTH, UPPER, LOWER = Limits(-ONE, ONE), Limits(None, ONE), Limits(-ONE, None)
HAIR = Decimal("1e-20")


@pytest.mark.parametrize(("limits", "sign"), [(BOTH, 1), (BOTH, -1), (UPPER, 1), (LOWER, -1)])
@pytest.mark.parametrize(
    ("rule", "boundary", "inside", "on", "outside"),
    [
        ("simple", "1", "pass", "pass", "fail"),
        ("guard_band", "0.6", "pass", "pass", "fail"),
        ("four_outcomes", "0.6", "pass", "pass", "conditional_pass"),
        ("four_outcomes", "1", "conditional_pass", "conditional_pass", "conditional_fail"),
        ("four_outcomes", "1.4", "conditional_fail", "conditional_fail", "fail"),
        ("jjf1094", "0.6", "pass", "pass", "undecided"),
        ("jjf1094", "1.4", "undecided", "fail", "fail"),
    ],
)
def test_each_boundary_is_exact(limits, sign, rule, boundary, inside, on, outside):
    values = [sign * (Decimal(boundary) + step) for step in (-HAIR, 0, HAIR)]

    verdicts = [decide(rule, value, limits, Decimal("0.4")) for value in values]

    assert verdicts == [(inside, rule), (on, rule), (outside, rule)]


def test_jjf_1094_ignores_u_up_to_exactly_a_third_of_a_two_sided_limit():
    third = WORKING.divide(1, 3)

    assert decide("jjf1094", ONE, BOTH, third)[0] == "pass"
    assert decide("jjf1094", ONE + HAIR, BOTH, third)[0] == "fail"
    assert decide("jjf1094", ONE, BOTH, third + HAIR)[0] == "undecided"
    assert decide("jjf1094", ONE, UPPER, HAIR)[0] == "undecided"


def test_a_one_sided_limit_leaves_the_other_side_free():
    assert decide("guard_band", Decimal(-9), UPPER, ONE)[0] == "pass"
    assert decide("guard_band", Decimal(0), BOTH, ONE + HAIR)[0] == "fail"


def test_a_result_without_u_is_judged_by_simple_acceptance_and_says_so():
    assert decide("guard_band", ONE, BOTH) == ("pass", "simple")


def test_the_ratio_needs_two_limits():
    assert (BOTH.ratio(Decimal("0.25")), UPPER.ratio(ONE)) == (4, None)


@pytest.mark.parametrize(
    ("limits", "value", "probability"),
    [(BOTH, 0, 0.9545), (BOTH, 1, 0.49997), (UPPER, 0, 0.97725), (LOWER, -2, 0.02275)],
)
def test_the_probability_of_conformity_is_the_normal_one(limits, value, probability):
    assert limits.probability(Decimal(value), ONE / 2) == pytest.approx(probability, abs=1e-5)


def test_the_worst_verdict_stands_for_all():
    assert worst(["pass", "conditional_fail", "conditional_pass"]) == "conditional_fail"
    assert (worst(["undecided", "fail"]), worst([])) == ("fail", None)
