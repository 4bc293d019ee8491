import math

import numpy as np
import pytest

from tests.uncertainty.cases import budget, case, codes
from uncertainty import BudgetError, evaluate
from uncertainty.monte_carlo.trials import Intervals

TRIALS = {"trials": 200_000}


def simulated(name, **settings):
    given = case(name)
    return evaluate(given | {"monte_carlo": given["monte_carlo"] | settings})


SHAPES = [
    ({"distribution": "normal", "u": 1}, 1, 1.95996),
    ({"distribution": "t", "u": 1, "dof": 10}, (10 / 8) ** 0.5, 2.22814),
    ({"distribution": "rectangular", "half_width": 1}, 3**-0.5, 0.95),
    ({"distribution": "triangular", "half_width": 1}, 6**-0.5, 1 - 0.05**0.5),
    ({"distribution": "arcsine", "half_width": 1}, 2**-0.5, math.sin(0.475 * math.pi)),
    ({"distribution": "trapezoidal", "half_width": 1, "beta": 0.5}, 0.456435, 0.806351),
    ({"distribution": "exponential", "u": 2}, 2, -2 * math.log(0.025) - 2),
]


@pytest.mark.parametrize(
    ("stated", "u", "high"),
    [
        *SHAPES,
        ({"distribution": "gamma", "u": 1}, 1, 17.5345 / 4 - 2),  # χ² with 8 degrees of freedom
        # Its tail beyond x is (1.5 − x − x·ln(1.5/x))/2.
        (
            {"distribution": "curvilinear_trapezoidal", "half_width": 1, "inexactness": 0.5},
            (1 / 3 + 0.25 / 9) ** 0.5,
            1.12975,
        ),
    ],
)
def test_each_distribution_has_its_mean_deviation_and_quantile(stated, u, high):
    got = evaluate(budget("x - 2", monte_carlo=TRIALS, x={"value": 2, **stated}))["monte_carlo"]

    assert got["value"] == pytest.approx(0, abs=u / 100)
    assert (got["u"], got["high"]) == pytest.approx((u, high), rel=0.015)


@pytest.mark.parametrize(("stated", "u", "high"), SHAPES)
def test_a_correlated_input_keeps_its_distribution_and_gets_its_correlation(stated, u, high):
    x = {"value": 0, **stated}
    alone, difference = (
        evaluate(budget(model, [["x", "y", 0.8]], monte_carlo=TRIALS, x=x, y=x))["monte_carlo"]
        for model in ("x + 0*y", "x - y")
    )

    assert alone["high"] == pytest.approx(high, rel=0.015)
    assert difference["u"] == pytest.approx(u * 0.4**0.5, rel=0.01)


@pytest.mark.parametrize("distribution", ["normal", "rectangular"])
def test_a_singular_matrix_is_drawn_exactly(distribution):
    x = {"value": 1, "u": 0.1, "distribution": distribution}
    ties = [["a", "b", 1], ["a", "c", -1], ["b", "c", -1]]

    result = evaluate(budget("a + b + 2*c", ties, monte_carlo={"trials": 1000}, a=x, b=x, c=x))

    assert (result["u"], result["monte_carlo"]["u"]) == (0, pytest.approx(0, abs=1e-7))


def test_a_correlation_that_the_distributions_do_not_allow_is_warned_of():
    b = {"value": 0, "u": 1, "distribution": "arcsine"}
    result = evaluate(budget("a + b", [["a", "b", 1]], monte_carlo=TRIALS, a=(0, 1), b=b))

    assert ("correlations", "not_reached") in codes(result)


def test_three_readings_give_an_interval_and_a_warning_that_u_does_not_exist():
    result = evaluate(budget("x", monte_carlo=TRIALS, x={"readings": [-1, 0, 1]}))

    assert result["monte_carlo"]["high"] == pytest.approx(4.30265 / 3**0.5, rel=0.03)
    assert ("inputs.x", "no_variance") in codes(result)


def test_the_seed_decides_the_result_and_the_order_of_the_inputs_does_not():
    given = case("jcgm101-9.3") | {"monte_carlo": {"trials": 20_000, "seed": 7}}
    backwards = given | {"inputs": dict(reversed(given["inputs"].items()))}
    other = given | {"monte_carlo": {"trials": 20_000, "seed": 8}}

    assert evaluate(given) == evaluate(backwards)
    assert evaluate(given)["monte_carlo"]["u"] != evaluate(other)["monte_carlo"]["u"]


@pytest.mark.parametrize("p", [0.5, 0.95, 0.99])
@pytest.mark.parametrize("count", [1000, 1001, 1013])
def test_intervals_are_the_order_statistics_of_clause_7_7(p, count):
    values = np.random.default_rng(count).gamma(3, size=count)
    y, q = np.sort(values), int(p * count + 0.5)
    r = (count - q + 1) // 2 - 1
    shortest = min(range(count - q), key=lambda r: y[r + q] - y[r])

    intervals = Intervals(values, p)

    assert intervals.symmetric() == (y[r], y[r + q])
    assert intervals.shortest() == (y[shortest], y[shortest + q])


def test_the_adaptive_procedure_runs_until_the_digits_asked_for_are_stable():
    rough, fine = (
        simulated("jcgm101-9.2.3", trials="adaptive", digits=digits)["monte_carlo"]
        for digits in (2, 3)
    )

    assert rough["trials"] == 100_000
    assert 10**6 < fine["trials"] < 10**7
    assert fine["high"] == pytest.approx(3.8794, abs=0.0075)


def test_an_adaptive_run_that_is_cut_short_says_so():
    given = budget("x", monte_carlo={"trials": "adaptive", "digits": 4}, x=(0, 1))

    assert ("monte_carlo.digits", "not_stable") in codes(evaluate(given, max_draws=400_000))


def test_first_order_fails_its_validation_as_in_jcgm_101_table_6():
    result = simulated("jcgm101-9.3", digits=1)

    assert result["monte_carlo"]["validation"] == {
        "tolerance": 0.005,
        "d_low": pytest.approx(0.044, abs=0.002),
        "d_high": pytest.approx(0.044, abs=0.002),
        "validated": False,
    }
    assert ("monte_carlo", "not_validated") in codes(result)


@pytest.mark.parametrize(("u", "trials", "validated"), [(1, 200_000, True), (0.99, 1000, None)])
def test_a_linear_normal_model_is_never_faulted_by_chance(u, trials, validated):
    given = budget("x", coverage={"p": 0.95}, monte_carlo={"trials": trials}, x=(0, u))
    result = evaluate(given)

    assert (result["monte_carlo"]["validation"]["validated"], codes(result)) == (validated, [])


def test_a_factor_chosen_for_the_distribution_is_not_warned_of():
    result = simulated("ea402-s9", **TRIALS)

    assert (result["monte_carlo"]["coverage"], codes(result)) == (pytest.approx(0.93, abs=0.02), [])


def test_the_histogram_counts_the_trials():
    x = {"value": 0, "half_width": 1, "distribution": "rectangular"}
    result = evaluate(budget("x", monte_carlo=TRIALS | {"bins": 4}, x=x))

    assert result["monte_carlo"]["histogram"] == {
        "edges": pytest.approx([-1, -0.5, 0, 0.5, 1], abs=0.005),
        "counts": pytest.approx([49_900] * 4, rel=0.02),
    }


def test_an_exact_result_has_a_histogram_too():
    result = evaluate(budget("x", monte_carlo={"trials": 100, "bins": 2}, x=(1, 0)))

    assert sum(result["monte_carlo"]["histogram"]["counts"]) == 100


def test_progress_is_told_of_the_trials_and_changes_nothing():
    given, told = budget("x", monte_carlo={"trials": 40_000}, x=(0, 1)), []

    assert evaluate(given, progress=lambda *counts: told.append(counts)) == evaluate(given)
    assert told == [(16_384, 40_000), (32_768, 40_000), (40_000, 40_000)]


def test_a_run_that_costs_too_much_is_refused_with_what_would_do():
    given = budget("x", monte_carlo={"trials": 10_000}, x=(0, 1))
    with pytest.raises(BudgetError) as refusal:
        evaluate(given, max_draws=10_000)
    given["monte_carlo"]["trials"] = limit = refusal.value.params["limit"]

    assert evaluate(given, max_draws=10_000)["monte_carlo"]["trials"] == limit
