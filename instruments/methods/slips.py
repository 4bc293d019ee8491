"""Readings that look mistyped. This is advice: it changes nothing and stops nothing."""

import re
from collections.abc import Iterator
from decimal import Decimal
from math import log10
from statistics import median
from typing import NamedTuple

from instruments.methods.evaluation.record import AS_FOUND
from instruments.methods.format.fields import Field
from instruments.methods.format.items import Item
from instruments.methods.format.method import Method
from instruments.methods.problems import Place, Problem, Severity
from instruments.methods.typed import MAX_READINGS, MAX_ROWS, Json, as_list, as_mapping, text_of
from uncertainty.errors import RefusalError, gettext_noop
from uncertainty.readings import KEYBOARD, read_number
from uncertainty.rounding import places_of, value_text
from uncertainty.units import unit

NEIGHBOURS = 3  # of fewer readings nobody can say which is the odd one
# A reading is far from the median only if it is so by each of these.
FAR_SPREADS = 10  # median absolute deviations
FAR_SHARE = 0.02  # of the median
FAR_DIGITS = 5  # in the last place typed
NEAR_A_POWER = 0.06  # in decades: within about 15 % of a power of ten

SHIFTED = gettext_noop(
    "%(value)s is about %(factor)s times what is expected, %(expected)s. Check its decimal point "
    "and its unit."
)
FAR = gettext_noop("%(value)s is far from its neighbours, which lie near %(expected)s. Check it.")
DECIMAL_DEGREES = gettext_noop(
    "%(value)s is read as decimal degrees, %(angle)s, but its neighbours give minutes. If it "
    "means minutes too, type a space before them."
)
LIKE_MINUTES = re.compile(r"[+-]?[0-9]+[.,](?!0+\b)[0-5][0-9]*\s*[°度]?")  # a calculator's dd.mm
WITH_MINUTES = re.compile(r"[′'’分]|[0-9][°度\s]+[0-9]")


class Reading(NamedTuple):
    value: float
    number: Decimal
    text: str
    indices: tuple[int, ...]


def slips(method: Method, record: Json) -> list[Problem]:
    root = Place()
    for section, title in (("as_found", AS_FOUND), ("items", None)):
        for name, item in method.items.items():
            rows = as_list(as_mapping(record.get(section)).get(name))[:MAX_ROWS]
            for index, row in enumerate(map(as_mapping, rows)):
                for key, reading, template, params in _in_row(item, row):
                    place = root.at(section, title).at(name, item.title).row(index)
                    place = _cell(place, key, item.fields[key], reading.indices)
                    place.report(Severity.NOTE, "slip", template, value=reading.text, **params)
    return root.problems


def _in_row(item: Item, row: Json) -> Iterator[tuple[str, Reading, str, dict[str, str]]]:
    for key, field in item.fields.items():
        if field.point or field.shape == "word":
            continue
        if not (readings := list(_readings(row.get(key), field.unit, len(field.counts)))):
            continue
        if field.unit == "°":
            for reading in _like_minutes(readings):
                yield key, reading, DECIMAL_DEGREES, {"angle": value_text(reading.number, 0, "°")}
        point = _point(item, row, field)
        if len(readings) >= NEIGHBOURS:
            middle = sorted(readings)[len(readings) // 2]
            for reading in _far(readings, middle):
                yield key, reading, *(_shifted(reading, middle) or (FAR, {"expected": middle.text}))
            readings = [middle]  # if they are all in the wrong unit, once is enough to say so
        for reading in readings:
            if point and (shifted := _shifted(reading, point)):
                yield key, reading, *shifted


def _like_minutes(angles: list[Reading]) -> list[Reading]:
    typed = {each: each.text.translate(KEYBOARD) for each in angles}
    is_mixed = any(map(WITH_MINUTES.search, typed.values()))
    return [each for each, text in typed.items() if is_mixed and LIKE_MINUTES.fullmatch(text)]


def _far(readings: list[Reading], middle: Reading) -> list[Reading]:
    distances = [abs(reading.value - middle.value) for reading in readings]
    far = max(
        FAR_SPREADS * median(distances),
        FAR_SHARE * abs(middle.value),
        FAR_DIGITS * 10.0 ** -places_of(middle.number),
    )
    return [each for each, distance in zip(readings, distances, strict=True) if distance > far]


def _shifted(reading: Reading, expected: Reading) -> tuple[str, dict[str, str]] | None:
    if reading.value * expected.value <= 0:
        return None
    decades = log10(reading.value / expected.value)
    if not (power := round(decades)) or abs(decades - power) > NEAR_A_POWER:
        return None
    return SHIFTED, {"factor": f"{10.0**power:g}", "expected": expected.text}


def _point(item: Item, row: Json, field: Field) -> Reading | None:
    """The row's setting or nominal value, in the field's unit, if it is of the same quantity."""
    if not (key := item.point):
        return None
    point = item.fields[key]
    symbol = (text_of(row.get(point.unit_from)) or "") if point.unit_from else point.unit
    try:
        given, wanted = unit(symbol), unit(field.unit)
    except RefusalError:
        return None
    reading = next(_readings(row.get(key), symbol, 0), None)
    if not reading or given.dimension != wanted.dimension or bool(symbol) != bool(field.unit):
        return None
    value = reading.value * float(given.factor / wanted.factor)
    return reading._replace(value=value, text=reading.text if given == wanted else f"{value:g}")


def _readings(raw: object, symbol: str, depth: int, *indices: int) -> Iterator[Reading]:
    if depth:
        for index, inner in enumerate(as_list(raw)[:MAX_READINGS]):
            yield from _readings(inner, symbol, depth - 1, *indices, index)
    elif text := (text_of(raw) or "").strip():
        try:
            number = read_number(text, symbol)
        except RefusalError:
            return  # the evaluation says what is wrong with it
        yield Reading(float(number), number, text, indices)


def _cell(row: Place, key: str, field: Field, indices: tuple[int, ...]) -> Place:
    place = row.at(key, field.title)
    for index, axis in zip(indices, (field.rows, field.columns), strict=False):
        place = place.cell(index, axis.title if axis else None)
    return place
