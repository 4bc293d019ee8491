"""What one cell says."""

import json
import re
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils import translation
from django.utils.translation import gettext as _

from instruments.models import DecisionRule, TraceabilityCertificate
from instruments.registers.reading.headings import plain
from instruments.spreadsheets import DateOrder, dates_in, read_date, serial_stamp
from laboratory.models.base import folded
from uncertainty.errors import shown

EARLIEST_YEAR = 1970  # before it, five digits are a slip and not a spreadsheet's count of days
MOST_CHANNELS = 200

_PLACEHOLDER = re.compile(
    r"[-/\\_.?*—–―－／＼？。…· ]*"
    r"|[(（]?(无|無|暂无|无编号|无型号|不详|未知|不适用|n/a|n\.a\.|none|null)[)）]?",
    re.I,
)
_RUINED = re.compile(r"[0-9]([.,][0-9]+[Ee]\+?|[Ee]\+)[0-9]{1,3}")
_CONTROL = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")
_INTERVAL = re.compile(r"([0-9]{1,3}|[半一二两三四五六])个?(年|月|years?|yrs?|y|months?|mo|m)?")
_LENGTH = re.compile(r"[半一二两三四五1-5] ?(年|years?)|.{1,2} ?(个月|months?)", re.I)  # not 3月
_INDEFINITE = re.compile(r"(长期|永久)(有效)?|indefinite|permanent|no expiry", re.I)
_MONTH = re.compile(  # 2027年3月, 2027.3, 03/2027 or Mar 2027
    r"(19|20)[0-9]{2} ?[-/.年] ?(0?[1-9]|1[0-2]) ?(月[份底]?)?"
    r"|(0?[1-9]|1[0-2]|[a-z]{3,9})[-/. ](19|20)[0-9]{2}",
    re.I,
)
_UNTIL = re.compile(r"[-~～—–至到]| to ")
_COUNTS = {"半": 0.5, "一": 1, "二": 2, "两": 2, "三": 3, "四": 4, "五": 5, "六": 6}


class Unreadable(Exception):
    def __init__(self, code: str, message: str, cell: str) -> None:
        self.code, self.message = code, message % {"text": shown(cell)}


@dataclass(frozen=True)
class Context:
    order: DateOrder | None = None
    is_exported: bool = False  # LabCal wrote the row, so its text is meant as it stands


def is_placeholder(cell: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(cell))


def text(cell: str, context: Context) -> str:
    if context.is_exported:
        return str(cell)
    words = " ".join(cell.split())
    if _CONTROL.search(words):
        message = _("“%(text)s” holds a character that cannot be printed. Type it again.")
        raise Unreadable("unprintable", message, cell)
    return words


def identifier(cell: str, context: Context) -> str:
    if context.is_exported:
        return str(cell)
    if _RUINED.fullmatch(cell):
        message = _(
            "A spreadsheet has turned this into the number %(text)s, and its last digits are lost. "
            "Format the column as text, and type it again."
        )
        raise Unreadable("ruined_number", message, cell)
    return text(cell[1:] if re.fullmatch("'[0-9]+", cell) else cell, context)


def day(cell: str, context: Context) -> date:
    stamp = serial_stamp(cell)
    found = read_date(stamp.day if stamp else cell, context.order)
    if found and (not stamp or found.year >= EARLIEST_YEAR):
        return found
    if dates_in(cell):
        message = _("“%(text)s” is not a date in the order of the others. Write it as 2026-03-05.")
    elif _MONTH.fullmatch(folded(cell)):
        message = _("“%(text)s” gives only a month. Give the day too, as in 2026-03-05.")
    else:
        message = _("“%(text)s” is not a date. Write it as 2026-03-05.")
    raise Unreadable("not_a_date", message, cell)


def is_indefinite(cell: str) -> bool:
    return bool(_INDEFINITE.fullmatch(cell))


def is_length_of_time(cell: str) -> bool:
    return bool(_LENGTH.fullmatch(cell))


def end_of(period: str) -> str:
    """The last day of 2026.3.5-2027.3.4. Any other text stays as it is."""
    for mark in _UNTIL.finditer(period if 15 < len(period) < 50 else ""):
        start, end = period[: mark.start()], period[mark.end() :]
        if (first := read_date(start)) and (last := read_date(end)) and first < last:
            return last.isoformat()
    return period


def email(cell: str, context: Context) -> str:
    try:
        validate_email(address := text(cell, context))
    except ValidationError:
        message = _("“%(text)s” is not one e-mail address. Correct it.")
        raise Unreadable("not_an_email", message, cell) from None
    return address


def rule(cell: str, context: Context) -> str:
    if (found := _rules().get(plain(cell))) is None:
        message = _("“%(text)s” is no decision rule. Write it as a customer's page does.")
        raise Unreadable("not_a_rule", message, cell)
    return found


@cache
def _rules() -> dict[str, str]:
    names = {plain(value): value for value in DecisionRule.values if value}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            names |= {plain(str(label)): value for value, label in DecisionRule.choices}
    return names


def channels(cell: str, context: Context) -> int:
    if not re.fullmatch("[0-9]{1,3}", cell) or not 1 <= int(cell) <= MOST_CHANNELS:
        message = _("“%(text)s” is not a whole number from 1 to 200. Correct it.")
        raise Unreadable("not_a_count", message, cell)
    return int(cell)


def tables(cell: str, context: Context) -> dict[str, Any]:
    """A traceability certificate's tables, as the API has them."""
    try:
        read = json.loads(cell, parse_float=str, parse_constant=str)
    except (ValueError, RecursionError):
        read = None
    if (
        not isinstance(read, dict)
        or "\\u" in cell
        or not all(
            name in TraceabilityCertificate.TABLES and isinstance(rows, list)
            for name, rows in read.items()
        )
    ):
        message = _("“%(text)s” is not what LabCal exported. Export it again, or clear the cell.")
        raise Unreadable("not_tables", message, cell)
    return read


def months_in(interval: str, unit: str) -> int | None:
    """Without a unit here or in the heading, 12 is in months, and 1, 2 or 3 could be either."""
    if not (found := _INTERVAL.fullmatch("".join(folded(interval).split()))):
        return None
    count = _COUNTS.get(found[1]) or int(found[1])
    unit = found[2] or folded(unit) or ("m" if count % 6 == 0 else "")
    months = count * (12 if unit[:1] in ("年", "y") else unit.startswith(("月", "个月", "m")))
    return int(months) if 1 <= months <= 240 else None
