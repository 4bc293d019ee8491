from decimal import Decimal

import pytest

from uncertainty.errors import DomainError, FormulaError
from uncertainty.formulas import Grid, Kind, MissingError, compute, kind_of, parse
from uncertainty.units import unit


def series(*numbers):
    return [None if number is None else Decimal(number) for number in numbers]


VALUES = {
    "lambda": Decimal(2),
    "class": Decimal(3),
    "unit": "psi",
    "a": series(1, None, -5, 5),
    "b": series(1, 1, 1),
    "g": Grid([series(1, 2, 9), series(4, None, 6)]),
}


def scope(name):
    if name not in VALUES:
        raise MissingError
    return VALUES[name]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("lambda * class", 6),
        ("-2**2", -4),
        ("2.2 - 1.2 <= 1.0", True),
        ("1 / 3 * 3 - 1", 0),
        ("15 MPa * 2 mm²", 30),
        ("sin(30°) == 0.5", True),
        ("1 if unit in ('MPa', 'psi') else x", 1),
        ("given(x) or not given(a)", False),
        ("count(a)", 3),
        ("mean(a) * 3 == 1", True),
        ("sum(a - b)", -6),
        ("where_max(abs(a))", 3),
        ("a[where_min(a)]", -5),
        ("stdev(b)", 0),
        ("mean(range(each_row(g)))", 5),
        ("max(range(each_column(g)))", 3),
        ("sum(column(g, 3))", 15),
        ("min(g + a)", 1),
        ("max(lambda, class)", 3),
    ],
)
def test_a_formula_means_what_it_says(text, value):
    assert compute(parse(text), scope) == value


@pytest.mark.parametrize("text", ["a[2]", "a[0]", "a[9]", "x + 1", "range(column(g, 2))"])
def test_a_blank_is_never_zero(text):
    with pytest.raises(MissingError):
        compute(parse(text), scope)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "1 +",
        "(a).b",
        "[a for a in b]",
        "f(x=1)",
        "a; b",
        "a // b",
        "a < b < c",
        "f(*a)",
        "a[1:2]",
        "f(a)(b)",
        "a # b",
        "1+" * 1000 + "1",
        "-" * 60 + "1",
        "(" * 900 + "1" + ")" * 900,
    ],
)
def test_only_the_allow_list_is_parsed(text):
    with pytest.raises(FormulaError):
        parse(text)


@pytest.mark.parametrize(
    "text", ["9**9**9", "1/0", "0/0", "sqrt(-1)", "ln(0)", "(-8)**0.5", "exp(1e9)"]
)
def test_a_formula_outside_its_domain_is_refused(text):
    with pytest.raises(DomainError):
        compute(parse(text), scope)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("d + 1 N", "dimension"),
        ("mean(d) <= 1000", "dimension"),
        ("exp(d)", "dimension"),
        ("d[d]", "shape"),
        ("1 if d else 2", "shape"),
        ("abs(d, d)", "arguments"),
        ("__import__('os')", "unknown_name"),
    ],
)
def test_shapes_and_dimensions_are_checked_before_any_reading(text, code):
    with pytest.raises(FormulaError) as refusal:
        kind_of(parse(text), lambda name: Kind("series", unit("mm").dimension))
    assert refusal.value.code == code
