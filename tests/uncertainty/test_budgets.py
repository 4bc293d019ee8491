import json
import math
import subprocess
import sys

import numpy as np
import pytest

from tests.uncertainty.cases import (
    EVALUATED,
    REFUSED,
    assert_matches,
    budget,
    case,
    codes,
    expected,
)
from uncertainty import BudgetError, evaluate


@pytest.mark.parametrize("name", EVALUATED)
def test_the_cases_are_reproduced_as_plain_json(name):
    assert_matches(json.loads(json.dumps(evaluate(case(name)), allow_nan=False)), name)


@pytest.mark.parametrize("name", REFUSED)
def test_the_impossible_cases_are_refused_by_name(name):
    with pytest.raises(BudgetError, match=expected(name)["refused"]):
        evaluate(case(name))


def test_numbers_as_text_give_the_same_result():
    typed = json.loads(json.dumps(case("gum-h1")), parse_float=str, parse_int=str)

    assert evaluate(typed) == evaluate(case("gum-h1"))


def test_contributions_have_their_sensitivities_and_shares():
    lines = evaluate(budget("a - 2*b", a=(1, 0.3), b=(1, 0.2)))["contributions"]

    assert [(c["name"], c["sensitivity"], c["contribution"], c["share"]) for c in lines] == [
        ("a", 1, 0.3, pytest.approx(0.36)),
        ("b", -2, 0.4, pytest.approx(0.64)),
    ]


@pytest.mark.parametrize(("name", "dof"), [("gum-h2-resistance", 4), ("gum-h3", 9)])
def test_correlated_inputs_share_the_variance_and_their_degrees_of_freedom(name, dof):
    result = evaluate(case(name))

    assert sum(line["share"] for line in result["contributions"]) == pytest.approx(1)
    assert (result["dof"], result["warnings"]) == (pytest.approx(dof), [])


def test_correlated_inputs_with_unlike_degrees_of_freedom_take_the_fewest():
    a = {"value": 1, "u": 1, "dof": 3}
    result = evaluate(budget("a + b", [["a", "b", 0.5]], a=a, b=(1, 1)))

    assert (result["dof"], codes(result)) == (3, [("correlations", "correlated_dof")])


def test_a_pooled_deviation_brings_its_degrees_of_freedom():
    x = {"readings": [1, 2, 3, 6], "pooled": [{"s": 1, "n": 4}, {"s": 3, "n": 2}]}
    result = evaluate(budget("x", x=x))

    assert (result["value"], result["u"], result["dof"]) == pytest.approx((3, 3**0.5 / 2, 4))


def test_whole_degrees_of_freedom_are_not_cut_down_by_binary_noise():
    each = {"value": 0, "u": 0.7, "dof": 3}
    for count, k in ((1, 3.182446), (3, 2.262157), (5, 2.131450), (7, 2.079614)):
        inputs = {f"x{n}": each for n in range(count)}
        result = evaluate(budget("+".join(inputs), coverage={"p": 0.95}, **inputs))
        assert result["k"] == pytest.approx(k)


@pytest.mark.parametrize(
    ("model", "value", "u", "texts"),
    [
        ("x", 2.675, 0.06, ("2.68", "0.12")),
        ("x", 0.40005, 0.001, ("0.4000", "0.0020")),
        ("x - 100000.1", 100000.125, 0.1, ("0.02", "0.20")),
        ("x - 100000.1", 100000.135, 0.1, ("0.04", "0.20")),
        ("x", -0.001, 0.0498, ("0.00", "0.10")),
        ("x", 12345, 600, ("12300", "1200")),
        ("x + 0.2", 0.1, 0, ("0.3", "0")),
    ],
)
def test_texts_are_rounded_on_the_decimal_value(model, value, u, texts):
    result = evaluate(budget(model, x=(value, u)))

    assert (result["text"], result["U_text"]) == texts


@pytest.mark.parametrize(("u", "text"), [(0.1, "0.60"), (0.1001, "0.61")])
def test_rounding_up_ignores_binary_noise(u, text):
    assert evaluate(budget("3*x", x=(1, u)), round_up=True)["U_text"] == text


@pytest.mark.parametrize(
    ("model", "value", "hidden"),
    [
        ("x**2", 0, True),
        ("x**3", 0, True),
        ("x**2", 1e-9, True),
        ("cos(x)", math.pi, True),
        ("x**2", 5, False),
        ("x - x", 1, False),
        ("x**2/1e6", 0, False),
    ],
)
def test_a_zero_sensitivity_is_warned_of_only_where_it_hides_something(model, value, hidden):
    result = evaluate(budget(f"{model} + y", x=(value, 0.5), y=(1, 0.1)))

    assert codes(result) == [("inputs.x", "hidden_contribution")] * hidden


def test_an_unused_input_is_warned_of_in_the_readers_language():
    result = evaluate(budget("a", a=(1, 1), b=(1, 1)), translate=lambda _: "未用 %(name)s")

    assert result["warnings"] == [{"path": "inputs.b", "code": "unused_input", "message": "未用 b"}]


def test_an_exact_input_needs_no_derivative():
    result = evaluate(budget("x**n + sqrt(z)", x=(-2, 0.1), n=(2, 0), z=(0, 0)))

    assert (result["u"], result["contributions"][1]["sensitivity"]) == (pytest.approx(0.4), None)


def test_signs_from_a_word_processor_or_a_chinese_keyboard_are_read():
    x = {"value": 5, "u": 1, "distribution": "Ｎormal"}

    assert evaluate(budget("（x – 1）× 3 ÷ 2 − 5e−1", x=x))["value"] == 5.5


def test_an_input_may_be_named_pi():
    assert evaluate(budget("pi", pi=(3, 1)))["value"] == 3
    assert evaluate(budget("pi*x", x=(1, 1)))["value"] == math.pi


def test_two_hundred_inputs_can_be_summed():
    inputs = {f"x{n}": (n, 1) for n in range(200)}
    result = evaluate(budget(" - ".join(inputs), **inputs))

    assert (result["value"], result["u"]) == (-19900, pytest.approx(200**0.5))


X = {"value": 1, "u": 0.1}


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        *(({"model": m}, "model") for m in ("", "2x", "x^2", "log(x)", "x > 1", "sqrt(x, x)")),
        *(({"model": m}, "model") for m in ("ln(-x)", "1/(x-1)", "9**9**9", "(-x)**0.5")),
        ({"model": "1/(x*0.1 + 0.2 - 0.3)"}, "model"),
        ({"model": "sqrt(x - 1)"}, "inputs.x.value"),
        ({"model": "x*1e-99*1e-99"}, "model"),
        ({"x": {"value": 1e20, "u": 1}, "monte_carlo": {"trials": 1000}}, "monte_carlo"),
        ({"modle": "x"}, "modle"),
        ({"inputs": {f"x{n}": X for n in range(201)}}, "inputs"),
        ({"x": X | {"u": -1}}, "inputs.x.u"),
        *(({"x": X | {"value": v}}, "inputs.x.value") for v in (None, True, "1,234", math.nan)),
        *(({"x": X | {"value": v}}, "inputs.x.value") for v in (1e200, 10**400, [], "1 mm")),
        ({"x": X | {"value": [1, None]}}, "inputs.x.value.1"),
        ({"x": X | {"value": np.array([1, np.inf])}}, "inputs.x.value.1"),
        ({"x": X | {"half_width": 1}}, "inputs.x"),
        ({"x": X | {"k": 2}}, "inputs.x.k"),
        ({"x": X | {"beta": 0.5}}, "inputs.x.beta"),
        ({"x": X | {"dof": 0}}, "inputs.x.dof"),
        ({"x": X | {"distribution": "t"}}, "inputs.x.dof"),
        ({"x": X | {"distribution": "square"}}, "inputs.x.distribution"),
        ({"x": {"value": 1, "half_width": 1}}, "inputs.x.distribution"),
        ({"x": {"value": 1, "expanded": 1}}, "inputs.x.k"),
        ({"x": {"readings": [1]}}, "inputs.x.readings"),
        ({"x": {"readings": [1, "a"]}}, "inputs.x.readings.1"),
        ({"x": {"readings": [1, 2], "u": 1}}, "inputs.x.u"),
        ({"correlations": [["x", "y", 1.1]]}, "correlations.0.2"),
        ({"correlations": [["x", "z", 1]]}, "correlations.0.1"),
        ({"correlations": [["x", "x", 1]]}, "correlations.0"),
        ({"correlations": [["x", "y", 1], ["y", "x", 0]]}, "correlations.1"),
        ({"coverage": {"p": 95}}, "coverage.p"),
        ({"coverage": {"p": 0.95, "k": 2}}, "coverage"),
        ({"monte_carlo": {"trials": 10**7 + 1}}, "monte_carlo.trials"),
        ({"monte_carlo": {"trials": 10}}, "monte_carlo.trials"),
        ({"monte_carlo": {}, "x": X | {"value": [1, 2]}}, "monte_carlo"),
        ({"monte_carlo": {"trials": 1000}, "model": "sqrt(x - 0.9)"}, "model"),
        ({"x": {"value": [1, 2], "u": [1, 2, 3]}}, "inputs.x"),
        ({"x": X | {"value": [1, 0, 2]}, "model": "1/(1/x)"}, "model.1"),
    ],
)
def test_a_fault_is_refused_at_its_field(changes, path):
    changes = dict(changes)
    faulty = budget("x + y", x=changes.pop("x", X), y=X) | changes

    with pytest.raises(BudgetError) as refusal:
        evaluate(faulty)

    assert refusal.value.path == path


@pytest.mark.parametrize("name", ["gum-h1", "gum-h3", "eurachem-a1"])
@pytest.mark.parametrize("container", [list, np.array])
def test_each_of_many_points_is_what_it_would_be_alone(name, container):
    one = case(name)
    first = next(iter(one["inputs"].values()))
    values, us = ([first[key] * f for f in (0.5, 1.0, 30.0)] for key in ("value", "u"))
    first |= {"value": container(values), "u": container(us)}

    many = evaluate(one)

    assert "text" not in many
    for point, (value, u) in enumerate(zip(values, us, strict=True)):
        first |= {"value": value, "u": u}
        alone = evaluate(one)
        for key in ("value", "u", "dof", "k", "U"):
            assert many[key][point] == pytest.approx(alone[key] or math.inf, rel=1e-12)
        shares = [line["share"] for line in alone["contributions"]]
        assert [line["share"][point] for line in many["contributions"]] == pytest.approx(shares)


def test_importing_and_a_plain_budget_load_neither_numpy_nor_scipy():
    code = (
        f"import sys, uncertainty, instruments.methods; uncertainty.evaluate({case('ea402-s2')});"
        "print({'numpy', 'scipy', 'django'} & set(sys.modules))"
    )

    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
