"""A standard's range and accuracy as lists write them. What could mean two things is not read."""

import re
from typing import Any

from uncertainty.errors import ReadingError
from uncertainty.readings import KEYBOARD, read_quantity

_NUMBER = r"[+-]?\d+(?:\.\d+)?"
_UNIT = r"[^\d\s()~,;+-]*"
_SPAN = re.compile(
    rf"[(\[]?({_NUMBER}) ?({_UNIT}?) ?(?:~|〜|-|—|至|到|to|…|\.\.\.?) ?({_NUMBER}) ?({_UNIT}?)"
    rf"(?: ?[)\]] ?({_UNIT}))?"
)
_STATEMENT = re.compile(
    r"(?:CH(?P<channel>\d{1,3}):? ?)?(?:(?P<span>[^:=±]*\d[^:=±]*): ?)?"
    r"(?:(?:(?:MPE|最大允许误差|允差) ?[:=]? ?±?|±) ?(?P<mpe>.+)"
    r"|U(?:_?rel|r)? ?[:=] ?(?P<expanded>.+?)[ ,;(]*k ?= ?(?P<k>\d(?:\.\d+)?) ?\)?)",
    re.I,
)
_RATIO = re.compile(
    r"(?P<number>\d+(?:\.\d+)?) ?(?:(?P<unit>%|ppm)|[×x]10\^?(?P<power>-\d\d?)) ?[·×*]? ?"
    r"(?:(?P<full_scale>F\.?S\.?|满量程|of full scale)|(?P<reading>[LTFx]|rdg|读数|of reading))?",
    re.I,
)
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def read_range(text: str, unit: str = "") -> tuple[str, str] | None:
    """Both ends with their units. The `unit` is the one that the column's heading gives."""
    text = text.translate(KEYBOARD)
    if span := _SPAN.fullmatch(text):
        last = span[5] or span[4] or unit
        ends = f"{span[1]} {span[2] or last}", f"{span[3]} {span[4] or last}"
    elif text.startswith("±"):
        ends = f"-{text[1:].strip()}", text[1:]
    else:
        ends = text, text
    low, high = (with_unit(end, unit) for end in ends)
    return (low, high) if low and high else None


def with_unit(text: str, unit: str = "") -> str:
    """Blank unless it is one number with one unit."""
    try:
        quantity = read_quantity(text)
        if not quantity.unit.symbol:
            quantity = read_quantity(f"{text} {unit}")
    except ReadingError:
        return ""
    # Such as 以上 or 等, which the units would take for one of their own.
    is_a_word = re.search("[\u4e00-\u9fff]", quantity.unit.symbol)
    return str(quantity) if quantity.unit.symbol and not is_a_word else ""


def read_accuracy(text: str, measures_percent: bool = False) -> list[dict[str, Any]] | None:
    """Every statement of it, or none. A class or a grade says nothing without its regulation."""
    parts = re.split(r"; ?(?!k ?=| )", text.translate(KEYBOARD).strip("; "))
    rows = [_statement(part.strip(), measures_percent) for part in parts]
    return [row for row in rows if row] if all(rows) else None


def _statement(text: str, measures_percent: bool) -> dict[str, Any] | None:
    if not (found := _STATEMENT.fullmatch(text)):
        return None
    row: dict[str, Any] = {"channel": int(found["channel"])} if found["channel"] else {}
    if found["span"]:
        if not (ends := read_range(found["span"].strip())):
            return None
        row["from"], row["to"] = ends
    kind = "mpe" if found["mpe"] else "expanded"
    terms = [
        _term(term.strip(), measures_percent)
        for term in found[kind].removeprefix("(").removesuffix(")").split("+")
    ]
    sizes = dict(terms)
    if len(sizes) < len(terms) or not all(sizes.values()):
        return None
    return row | {kind: sizes | ({"k": found["k"]} if found["k"] else {})}


def _term(text: str, measures_percent: bool) -> tuple[str, str]:
    if not (ratio := _RATIO.fullmatch(text.translate(_LOWERED))):
        return "absolute", with_unit(text)
    number = ratio["number"]
    size = f"{number} {ratio['unit'].lower()}" if ratio["unit"] else f"{number}e{ratio['power']}"
    if ratio["full_scale"]:
        return "full_scale", size
    # A hygrometer's ±2 % may be of the reading, or two points of humidity.
    return "relative", "" if measures_percent and not ratio["reading"] else size
