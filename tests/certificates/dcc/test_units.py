"""The schema takes any text for a unit, so PTB's parser is the judge."""

import math
from decimal import Decimal

import pytest

from certificates.dcc.units import Form, forms
from uncertainty import units

from .checks import dsi

LISTED = sorted({*units._DEFINED, *units._BASE} - {"pH", "Gs"})
COMMON = ("mm", "kg", "mg", "min", "h", "°", "℃", "%", "ppm", "mL", "kN", "psi", "in", "%RH", "μV")
BASE = {
    "m": "metre",
    "kg": "kilogram",
    "s": "second",
    "A": "ampere",
    "K": "kelvin",
    "rad": "radian",
}


def assert_has_the_size_that_labcal_gives_it(symbol):
    own, (first, *rest) = units.unit(symbol), forms(symbol)
    powers = dict(own.dimension)
    size = float(own.factor) * 0.01 ** powers.pop("%RH", 0)
    coherent = "".join(f"\\{BASE[base]}\\tothe{{{power}}}" for base, power in powers.items())
    in_coherent = dsi(coherent or "\\one").get_scale_factor(dsi(first.unit))
    assert math.isclose(in_coherent * float(first.scale), size, rel_tol=1e-12), (symbol, first)
    assert rest == [Form(f"|{symbol}")] or (not rest and first.scale == 1)


def test_every_listed_unit_is_valid_and_of_the_right_size():
    assert len(LISTED) > 200
    for symbol in LISTED:
        if symbol != "℃":
            assert_has_the_size_that_labcal_gives_it(symbol)


def test_so_are_their_compounds():
    for a in COMMON:
        for symbol in (f"{a}²", f"1/{a}", *(f"{a}{sign}{b}" for b in COMMON for sign in "/·")):
            assert_has_the_size_that_labcal_gives_it(symbol)
    for symbol in ("kgf/cm²", "m³/h", "kg·m/s²", "lbf·in", "mm/m/K", "g/cm³"):
        assert_has_the_size_that_labcal_gives_it(symbol)


@pytest.mark.parametrize(
    ("symbol", "written"),
    [
        ("", "\\one"),
        ("°C", "\\degreecelsius"),
        ("℃/min", "\\kelvin\\minute\\tothe{-1}"),
        ("kg", "\\kilogram"),
        ("L/min", "\\litre\\minute\\tothe{-1}"),
        ("mm²", "\\milli\\metre\\tothe{2}"),
        ("klx", "\\kilo\\lux"),
        ("mmol/L", "\\milli\\mole\\litre\\tothe{-1}"),
        ("cd/m²", "\\candela\\metre\\tothe{-2}"),
        ("dB", "\\decibel"),
        ("mT", "\\milli\\tesla"),
    ],
)
def test_a_unit_of_the_si_is_written_as_it_is(symbol, written):
    assert forms(symbol) == (Form(written),)
    assert dsi(written)


@pytest.mark.parametrize("symbol", ["HRC", "r/min", "°F", "格", "pH", "Gs", "T", "W/m·K", "psi/格"])
def test_a_unit_that_is_unknown_or_ambiguous_is_marked_and_never_guessed(symbol):
    assert forms(symbol) == (Form(f"|{symbol}"),)


def test_a_unit_outside_the_si_comes_after_its_si_value():
    assert forms("kgf/cm²") == (
        Form("\\newton\\centi\\metre\\tothe{-2}", Decimal("9.80665")),
        Form("|kgf/cm²"),
    )
    assert forms("%RH") == (Form("\\one", Decimal("0.01")), Form("|%RH"))
