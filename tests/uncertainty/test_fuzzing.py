"""Whatever comes in, only a value or one of our own refusals comes out."""

import json

from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from tests.uncertainty.cases import budget, case
from uncertainty import BudgetError, evaluate
from uncertainty.distributions import DISTRIBUTIONS
from uncertainty.errors import FormulaError, ReadingError
from uncertainty.formulas import parse
from uncertainty.formulas.program import FUNCTIONS
from uncertainty.readings import read_number, read_quantity

seeded = settings(
    max_examples=200,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

PIECES = [
    *"xy019.,+-*/()[]<'\" e%°′²−１\0\n",
    "**",
    "if",
    "else",
    "in",
    "not",
    "sqrt",
    "mm",
    "1e99",
]
texts = st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=8)
numbers = st.sampled_from([0, 1, -1, 0.5, 2, 9, 1e-100, 9e100, -9e100, 1e-9, 710])
formulas = st.recursive(
    st.sampled_from(["x", "y", "pi"]) | numbers.map(lambda n: f"({n})"),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from(["+", "-", "*", "/", "**"]), inner)
        | st.builds("{}({})".format, st.sampled_from(FUNCTIONS), inner)
    ),
    max_leaves=8,
)
junk = st.recursive(
    st.none() | st.booleans() | st.floats() | numbers | texts | st.sampled_from(DISTRIBUTIONS),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(texts, inner, max_size=2),
    max_leaves=4,
)


def assert_answered_or_refused(given, **options):
    try:
        result = evaluate(given, max_draws=10**5, **options)
    except BudgetError as error:
        result = {"path": error.path, "message": str(error).encode().decode()}
    assert json.dumps(result, allow_nan=False, default=lambda array: len(array))


@seeded
@given(texts, st.sampled_from(["", "mm", "°", "%"]))
def test_any_text_is_a_finite_number_or_refused(text, symbol):
    for read in (lambda: read_number(text, symbol), lambda: read_quantity(text).value):
        try:
            assert read().is_finite()
        except ReadingError:
            continue


@seeded
@given(texts)
@example("(" * 999 + "x" + ")" * 999)
@example("-" * 1999 + "x")
@example("x+" * 999 + "x")
@example("x**" * 666 + "x")
def test_any_text_is_a_formula_or_refused(text):
    assert_answered_or_refused(budget(text, x=(1, 1), y=(0, 1)))
    try:
        assert parse(text).text == text
    except (FormulaError, ReadingError):
        return


@seeded
@given(formulas, numbers, numbers, numbers.map(abs))
@example("9**9**9", 1, 1, 1)
@example("sin(x**3)", 9e99, 1, 0)
def test_any_arithmetic_is_finite_or_refused(model, x, y, u):
    assert_answered_or_refused(budget(model, x=(x, u), y=(y, 1)))
    assert_answered_or_refused(budget(model, x=([x, y], u), y=(y, 1), coverage={"p": 0.95}))
    trials = {"trials": 100, "bins": 3}
    assert_answered_or_refused(budget(model, [["x", "y", 1]], None, trials, x=(x, u), y=(y, u)))


@seeded
@given(st.data(), junk, st.booleans())
def test_junk_anywhere_in_a_budget_is_refused(data, value, arrays):
    whole = case("gum-h3") | {"monte_carlo": {"trials": 100, "p": 0.9, "seed": 1, "bins": 2}}
    whole["inputs"]["y3"] = {"readings": [1, 2], "pooled": [{"s": 1, "n": 3}]}
    holder = whole
    while True:
        keys = list(holder) if isinstance(holder, dict) else range(len(holder))
        key = data.draw(st.sampled_from(keys))
        if not isinstance(holder[key], dict | list) or data.draw(st.integers(0, 4)) == 4:
            break
        holder = holder[key]
    holder[key] = value

    assert_answered_or_refused(whole, arrays=arrays)
