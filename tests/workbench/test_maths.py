import pytest
from django.utils.html import strip_tags

from uncertainty.formulas import parse
from workbench.maths import Setter, beside, figure, named


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("a - (b - c)", "a − (b − c)"),
        ("(a - b) - c", "a − b − c"),
        ("(a*b)*(c + d)", "a · b · (c + d)"),
        ("a * -b", "a · (−b)"),
        ("(-a)**2 - -(a + b)", "(−a)2 − (−(a + b))"),
        ("(a**b)**c", "(ab)c"),
        ("lambda_1 * Delta", "λ1 · Δ"),
    ],
)
def test_a_formula_has_the_brackets_that_its_meaning_needs(formula, printed):
    assert strip_tags(Setter(named).set(parse(formula).tree)) == printed


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (0.05, "0.05"),
        (0.09996, "0.100"),
        (-575.007, "−575"),
        (2500.0, "2500"),
        (-0.0, "0"),
        (5.7735e-7, "5.77×10<sup>−7</sup>"),
        (5000062.3, "5.00×10<sup>6</sup>"),
    ],
)
def test_a_working_figure_has_three_digits_unless_it_is_exact(value, printed):
    assert figure(value) == printed


def test_a_value_goes_as_far_as_its_uncertainty():
    assert beside(50000837.9312, 31.7) == "50000837.9"
