import pytest

from instruments.templatetags.metrology import notation


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("pi * mean**2 / 4", "π × mean² / 4"),
        ("sqrt(a**2.5 - 1e-3)", "√(a^2.5 − 1e-3)"),
        ("a * b if unit in ('MPa', 'psi') else a", "a × b if unit ∈ (MPa, psi); otherwise a"),
    ],
)
def test_a_formula_is_shown_with_the_signs_of_print(typed, shown):
    assert notation(typed) == shown
