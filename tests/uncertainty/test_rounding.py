import random
from decimal import ROUND_HALF_EVEN, Decimal

import pytest

from uncertainty.formulas import compute, parse
from uncertainty.rounding import result_texts, two_digits, value_text


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [
        ("1.050", 1, "1.0"), ("0.35", 1, "0.4"), ("10.5002", 0, "11"), ("-0.0365", 3, "-0.036"),
        ("10.025", 2, "10.02"), ("2.675", 2, "2.68"), ("0.40005", 4, "0.4000"),
        ("-0.004", 2, "0.00"), ("1250", -2, "1200"),
    ],
)  # fmt: skip
def test_a_value_is_rounded_once_half_to_even(value, places, text):
    assert value_text(Decimal(value), places) == text


@pytest.mark.parametrize(
    ("value", "expanded", "symbol", "texts"),
    [
        ("1.23456", "0.0996", "", ("1.23", "0.10")),
        ("1234.5", "99.6", "", ("1230", "100")),
        ("5", "0.125", "", ("5.00", "0.12")),
        ("59.6111", "0.2013", "°", ("59°37′", "12′")),
        ("59.9999", "0.1", "°", ("60°00.0′", "6.0′")),
        ("-0.5", "0.2", "°", ("-0°30′", "12′")),
    ],
)
def test_u_has_two_digits_and_the_value_ends_where_it_does(value, expanded, symbol, texts):
    assert result_texts(Decimal(value), Decimal(expanded), symbol) == texts


@pytest.mark.parametrize(
    ("expanded", "up"), [("0.1201", "0.13"), ("0.12", "0.12"), ("0.0991", "0.10")]
)
def test_rounding_up_raises_only_what_is_over(expanded, up):
    assert str(two_digits(Decimal(expanded), round_up=True)) == up


def test_a_tie_stays_a_tie_after_a_division_that_never_ends():
    chance = random.Random(1)
    for _ in range(500):
        tie = Decimal(chance.randrange(-99999, 99999) * 10 + 5).scaleb(-3)
        divisor = chance.choice([3, 7, 11, 13])
        value = compute(parse(f"({tie} / {divisor} + 100) * {divisor} - 100 * {divisor}"), {}.get)
        expected = tie.quantize(Decimal("0.01"), ROUND_HALF_EVEN)
        assert Decimal(value_text(value, 2)) == expected
