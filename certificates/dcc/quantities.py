"""Printed figures as D-SI quantities, digit for digit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from math import erfc, sqrt

from certificates.dcc.elements import Element, dcc, leaf, si
from certificates.dcc.units import Form, forms
from instruments.methods.layouts.cells import texts_of
from instruments.methods.typed import Json
from uncertainty.decimals import precisely
from uncertainty.units import unit

DOUBLE = Context(prec=15)  # the digits that the schema's numbers are sure to keep

_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_ANGLE = re.compile(r"(-?)(\d+)°(\d+(?:\.\d+)?)′")


@dataclass(frozen=True)
class Figure:
    number: Decimal
    symbol: str


@precisely
def figure(printed: str, symbol: str) -> Figure:
    """Degrees and minutes become minutes, which keeps every digit. A ±, ≤ or ≥ is dropped."""
    printed = printed.lstrip("±≤≥")
    if angle := _ANGLE.fullmatch(printed):
        minutes = Decimal(angle[2]) * 60 + Decimal(angle[3])
        return Figure(-minutes if angle[1] else minutes, "′")
    if not (number := _NUMBER.match(printed)):
        raise ValueError(f"{printed!r} is not a printed number")
    return Figure(Decimal(number[0]), symbol)


def real(value: Figure, label: str = "", result: Json | None = None) -> Element:
    """With the U and k of `result`, where it has them."""
    return _hybrid(
        [
            si(
                "real",
                leaf("si:label", label if form.scale == 1 else None),
                leaf("si:value", _digits(value.number, form)),
                leaf("si:unit", form.unit),
                _uncertainty(result, form) if result and "U_text" in result else None,
            )
            for form in forms(value.symbol)
        ]
    )


def printed_real(printed: str, symbol: str, result: Json | None = None) -> Element:
    """What a number cannot show, such as ±0.12 or 59°37′, stands in its label."""
    value = figure(printed, symbol)
    label = printed if symbol == "°" else unit(symbol).after(printed) if "±" in printed else ""
    return real(value, label, result)


def series(printed: Sequence[str], symbol: str) -> Element:
    """A reading that was left out is NaN."""
    values = [figure(each, symbol) if each else Figure(Decimal("NaN"), symbol) for each in printed]
    lists = []
    for written in zip(*(forms(value.symbol) for value in values), strict=True):
        numbers = (_digits(v.number, form) for v, form in zip(values, written, strict=True))
        units = [form.unit for form in written]
        lists.append(
            si(
                "realListXMLList",
                leaf("si:valueXMLList", " ".join(numbers)),
                leaf("si:unitXMLList", " ".join(units if len(set(units)) > 1 else units[:1])),
            )
        )
    return _hybrid(lists)


def quantity(name: Element, *content: Element | None, **attributes: str) -> Element:
    return dcc("quantity", name, content, **attributes)


def _hybrid(values: list[Element]) -> Element:
    return si("hybrid", values) if len(values) > 1 else values[0]


def _digits(number: Decimal, form: Form) -> str:
    return f"{number if form.scale == 1 else DOUBLE.normalize(number * form.scale):f}"


def _uncertainty(result: Json, form: Form) -> Element:
    """An angle's U is printed in minutes, which its value is written in too."""
    expanded = Decimal(result["U_text"].removesuffix("′"))
    probability = f"{result['p']:g}" if "p" in result else _probability(result["k"])
    shape = f"t, {result['dof']:g} degrees of freedom" if result.get("dof") else "normal"
    return si(
        "measurementUncertaintyUnivariate",
        si(
            "expandedMU",
            leaf("si:valueExpandedMU", _digits(expanded, form)),
            leaf("si:coverageFactor", texts_of(result)["k"]),
            leaf("si:coverageProbability", probability),
            leaf("si:distribution", shape),
        ),
    )


@precisely
def _probability(k: float) -> str:
    """D-SI requires one. This is a normal distribution's: 0.95 for k = 2, and 0.997 for 3."""
    outside = Decimal(erfc(k / sqrt(2)))
    return f"{1 - outside:.{max(2, -outside.adjusted())}f}"
