from decimal import Decimal

import pytest

from uncertainty.decimals import WORKING
from uncertainty.errors import ReadingError
from uncertainty.readings import read_number, read_quantity
from uncertainty.units import unit


@pytest.mark.parametrize(
    ("typed", "symbol", "digits"),
    [
        ("5.90", "", "5.90"),
        (" +5.90 ", "", "5.90"),
        ("５。９０", "", "5.90"),
        ("－５．９", "", "-5.9"),
        ("−0.20", "", "-0.20"),
        ("5,3", "", "5.3"),
        ("５，３", "", "5.3"),
        ("0,123", "", "0.123"),
        (".5", "", "0.5"),
        ("1.20e-3", "", "0.00120"),
        ("5.90 mm", "mm", "5.90"),
        ("3µm", "μm", "3"),
        ("3 um", "μm", "3"),
        ("20.1°C", "℃", "20.1"),
        ("52％", "%RH", "52"),
        ("60 °/s", "°/s", "60"),
    ],
)
def test_a_reading_keeps_its_digits_however_it_is_typed(typed, symbol, digits):
    assert str(read_number(typed, symbol)) == digits


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [
        ("59°40′", 3580),
        ("59°40'", 3580),
        ("59 40", 3580),
        ("５９°４０’", 3580),
        ("59度40分", 3580),
        ("59°40", 3580),
        ("59.5", 3570),
        ("59.5°", 3570),
        ("-0°30′", -30),
        ("90′", 90),
        ("59°40′30″", 3580.5),
        ("59 40 30", 3580.5),
    ],
)
def test_an_angle_is_read_in_degrees(typed, minutes):
    assert float(read_number(typed, "°")) * 60 == pytest.approx(minutes, rel=1e-14)


@pytest.mark.parametrize(
    ("typed", "symbol", "code"),
    [
        ("1,234", "", "ambiguous_number"),
        ("-12,345 N", "N", "ambiguous_number"),
        ("1,234.5", "N", "not_a_number"),
        ("1 200", "N", "not_a_number"),
        ("abc", "", "not_a_number"),
        ("NaN", "", "not_a_number"),
        ("Infinity", "", "not_a_number"),
        ("", "", "not_a_number"),
        ("1_000", "", "not_a_number"),
        ("10²", "mm", "not_a_number"),
        ("5..3", "", "not_a_number"),
        ("1e999", "", "exponent"),
        ("0e999", "", "exponent"),
        ("1000e99", "", "exponent"),
        ("1" * 41, "", "too_long"),
        ("5 kN", "N", "wrong_unit"),
        ("5 Mm", "mm", "wrong_unit"),
        ("59°75′", "°", "bad_angle"),
        ("59 60", "°", "bad_angle"),
        ("59°1′60″", "°", "bad_angle"),
        ("59.5°30′", "°", "wrong_unit"),
        ("59 40", "mm", "not_a_number"),
    ],
)
def test_what_is_not_just_one_number_is_refused(typed, symbol, code):
    with pytest.raises(ReadingError) as refusal:
        read_number(typed, symbol)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("1 psi", "6894.757293168 Pa"),
        ("1 MPa", "1 N/mm²"),
        ("6 L/min", "0.36 m³/h"),
        ("1 kgf", "9.80665 N"),
        ("1 mV", "1 mA·Ω"),
        ("1 t", "1e9 mg"),
        ("1 bar", "100 kPa"),
        ("0.1%", "1000 ppm"),
        ("1.5°", "90′"),
        ("0.01 ℃", "10 mK"),
        ("1 kV/s", "60000 V/min"),
    ],
)
def test_units_convert_exactly_and_without_offset(a, b):
    a, b = read_quantity(a), read_quantity(b)
    assert a.unit.dimension == b.unit.dimension
    assert abs(WORKING.divide(a.value, b.value) - 1) < Decimal("1e-50")


def test_an_unlisted_unit_converts_only_to_itself():
    assert read_quantity("62.5 HRC").value == Decimal("62.5")
    assert unit("HRC").dimension not in (unit("HV").dimension, unit("").dimension)
    assert unit("%RH").dimension != unit("%").dimension
