import pytest

from instruments.templatetags.metrology import accuracy, notation, said


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("pi * mean**2 / 4", "π × mean² / 4"),
        ("sqrt(a**2.5 - 1e-3)", "√(a^2.5 − 1e-3)"),
        ("a * b if unit in ('MPa', 'psi') else a", "a × b if unit ∈ (MPa, psi); otherwise a"),
        ("1 if a else 2 if b else 3", "1 if a; otherwise 2 if b; otherwise 3"),
        ("1 if (a if b else c) > 0 else 2", "1 if (a if b else c) > 0 else 2"),
    ],
)
def test_a_formula_is_shown_with_the_signs_of_print(typed, shown):
    assert notation(typed) == shown


def test_a_symbol_has_its_subscript_and_k_stays_with_its_value():
    assert said({"en": "*F*m (*k* = 2)"}) == "<var>F</var><sub>m</sub> (<var>k</var>\xa0=\xa02)"
    assert accuracy("Urel = 1 %") == "<var>U</var><sub>rel</sub> = 1 %"
