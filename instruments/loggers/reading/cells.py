"""What one cell of a log holds."""

import re
from decimal import Decimal
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from instruments.loggers.reading.words import as_unit
from instruments.spreadsheets import (
    DecimalMark,
    Number,
    Stamp,
    dates_in,
    is_error,
    number_in,
    split_stamp,
)
from uncertainty.readings import KEYBOARD

_NO_READING = re.compile(
    r"[+-]? ?(?:burn ?out|over(?: ?(?:load|range|flow))?|under(?: ?range)?|ov(?:r|ld|f)?|o\.?l\.?|"
    r"open(?: ?t/?c)?|otc|l{2,}|h{2,}|hi|lo|nan|n/?[ac]|null|none|inf(?:inity)?|err(?:or)?\.?\d*|"
    r"off|skip|invalid|no data|[-+*#_—/?.]+|"
    r"断[线偶路开]|开路|[超欠]量程|溢出|故障|无效?|未连?接|关闭)",
    re.I,
)
_WITH_UNIT = re.compile(r"([+-]? ?[0-9.,]+(?:[eE][+-]?[0-9]+)?)\s*(\D.{0,11})")
_NEGATIVE = re.compile(r"\([0-9]+[.,][0-9]+\)|[0-9.,]+-")  # as a spreadsheet may format it
_WITHOUT_YEAR = re.compile(r"[0-9]{1,2}[-/.月][0-9]{1,2}[日.]?")
_NINES = re.compile(r"-?9{5,}(?:\.9*0*)?|-9999(?:\.9*0*)?")
_FOUR_NINES = re.compile(r"9999(?:\.9*0*)?")
# No thermometer reads beyond these, and many loggers write -999.9 or 3276.7 for an open sensor.
_POSSIBLE = {"℃": (-273.15, 3200), "°F": (-459.67, 5800)}


class Kind(IntEnum):
    BLANK = auto()
    NUMBER = auto()
    NO_READING = auto()  # in words or signs
    CLOCK = auto()  # with or without a date
    DATE = auto()
    TEXT = auto()


VALUES = (Kind.NUMBER, Kind.NO_READING)
STAMPS = (Kind.CLOCK, Kind.DATE)


class Cell(NamedTuple):
    kind: Kind
    text: str = ""
    number: str = ""  # with a decimal point
    unit: str = ""


BLANK = Cell(Kind.BLANK)


def read_cell(text: str, mark: DecimalMark) -> Cell:
    if isinstance(text, Number):  # two that show the same may store different numbers
        unit = _read(str(text), ".").unit
        return Cell(Kind.NUMBER, text, number_in(text) or "", unit)
    return _read(text, mark)


@lru_cache(maxsize=2**14)
def _read(text: str, mark: DecimalMark) -> Cell:
    if not (text := text.removeprefix("'")):
        return BLANK
    if number := number_in(text.replace(" ", "") if text[0] in "+-" else text, mark):
        return Cell(Kind.NUMBER, text, number)
    if _NEGATIVE.fullmatch(text) and (number := number_in(text.strip("()-"), mark)):
        return Cell(Kind.NUMBER, text, f"-{number}")
    stamp = split_stamp(text)
    if stamp.seconds is not None and _is_a_day_or_none(stamp):
        return Cell(Kind.CLOCK, text)
    if dates_in(stamp.day):
        return Cell(Kind.DATE, text)
    if is_error(text) or _NO_READING.fullmatch(plain := text.translate(KEYBOARD)):
        return Cell(Kind.NO_READING, text)
    parts = _WITH_UNIT.fullmatch(plain)
    if parts and (number := number_in(parts[1], mark)) and (unit := as_unit(parts[2])):
        return Cell(Kind.NUMBER, text, number, unit)
    return Cell(Kind.TEXT, text)


def _is_a_day_or_none(stamp: Stamp) -> bool:
    return not stamp.day or bool(dates_in(stamp.day) or _WITHOUT_YEAR.fullmatch(stamp.day))


def is_overload(number: str, unit: str) -> bool:
    """Whether this number is a logger's way of saying that it has none."""
    value = float(number)
    is_extreme = abs(Decimal(number).adjusted()) >= 30
    if is_extreme or abs(value) in (1e9, 9e9, 99999) or _NINES.fullmatch(number):
        return True
    if unit in _POSSIBLE:
        return not _POSSIBLE[unit][0] <= value <= _POSSIBLE[unit][1]
    return (not unit or "%" in unit) and bool(_FOUR_NINES.fullmatch(number))
