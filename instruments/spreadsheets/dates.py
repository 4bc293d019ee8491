"""Dates and times in cells. 03/04 is never guessed: its order is shown by others, or asked."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple, get_args

from uncertainty.readings import KEYBOARD

DateOrder = Literal["ymd", "dmy", "mdy"]
DATE_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)

_MONTHS = "january february march april may june july august september october november december"
_PART = r"([0-9]{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?"
_DATE = re.compile(rf"{_PART}\s*([-/.,年 ])\s*{_PART}\s*[-/.,月 ]\s*{_PART}\s*[日号.]?")
_PACKED = re.compile(r"((?:19|20)[0-9]{2})()([0-9]{2})([0-9]{2})")
_CLOCK = re.compile(
    r"(?:(?P<day>.+?)(?:[\s,_]+|(?<=[0-9])t|(?<=日)))??(?P<before>[上下]午)?\s*"
    r"(?P<h>[0-9]{1,5})[:时](?P<m>[0-5]?[0-9])(?:[:分](?P<s>[0-5]?[0-9])"
    r"(?:[.,](?P<fraction>[0-9]{1,9})|:(?P<ms>[0-9]{1,3}))?秒?|分)?"
    r"\s*(?P<after>[ap]\.?m\.?|[上下]午)?\s*(?:z|utc|gmt)?(?P<zone>[+-][0-9]{2}:?[0-9]{2})?"
)
_ORDINARY = re.compile(r"([0-9/.-]{6,10}) ([0-9]{1,2}):([0-5][0-9]):([0-5][0-9])")  # read at once
_SERIAL = re.compile(r"([2-7][0-9]{4})([.,][0-9]{1,20})?")  # the years 1954 to 2119
_SERIAL_EPOCH = date(1899, 12, 30)


class Stamp(NamedTuple):
    day: str  # for `read_date`; blank beside a bare time
    seconds: Decimal | None  # since midnight, or since the start where hours run past 24
    zone: int = 0  # seconds ahead of UTC, where it says


def split_stamp(text: str) -> Stamp:
    """Parts a date from its time of day. Either may be missing."""
    if clock := _ORDINARY.fullmatch(text):
        return Stamp(clock[1], Decimal(int(clock[2]) * 3600 + int(clock[3]) * 60 + int(clock[4])))
    plain = text.translate(KEYBOARD).strip().lower()
    if len(plain) > 60 or not (clock := _CLOCK.fullmatch(plain)):
        return Stamp(plain, None)
    hours = int(clock["h"])
    if half := clock["before"] or clock["after"]:
        hours = hours % 12 + 12 * (half[0] in "p下")
    seconds = Decimal(hours * 3600 + int(clock["m"]) * 60 + int(clock["s"] or 0))
    if fraction := clock["fraction"] or (clock["ms"] and clock["ms"].zfill(3)):
        seconds += Decimal(f"0.{fraction}")
    zone = (clock["zone"] or "+0000").replace(":", "")
    ahead = int(zone[:3]) * 3600 + int(zone[0] + zone[3:]) * 60
    return Stamp(clock["day"] or "", seconds, ahead)


def serial_stamp(text: str) -> Stamp | None:
    """A spreadsheet's count of days, for a column that is known to hold dates."""
    if not (serial := _SERIAL.fullmatch(text)):
        return None
    day = (_SERIAL_EPOCH + timedelta(int(serial[1]))).isoformat()
    if not serial[2]:
        return Stamp(day, None)
    # Five decimals of a day are not a whole second, and nine are finer than a millisecond.
    seconds = Decimal(f"0.{serial[2][1:]}") * 86400
    return Stamp(day, round(seconds, 3 if len(serial[2]) > 9 else 0))


@lru_cache(maxsize=4096)
def dates_in(text: str) -> dict[DateOrder, date]:
    """Each date that the text can mean, by the order that gives it. A time of day is ignored."""
    day = split_stamp(text).day
    if not (found := _DATE.fullmatch(day) or _PACKED.fullmatch(day)):
        return {}
    first, mark, *rest = found.groups()
    parts = (first, *rest)
    # 5 Mar 26 and 26年3月5日 are never written in another order.
    named = not "".join(parts).isdigit() and len(first) < 4
    orders = DATE_ORDERS[:1] if mark == "年" else DATE_ORDERS[named:]
    readings = {order: _date(dict(zip(order, parts, strict=True))) for order in orders}
    return {order: each for order, each in readings.items() if each}


def _date(parts: dict[str, str]) -> date | None:
    year, month, day = parts["y"], parts["m"], parts["d"]
    if len(year) not in (2, 4) or len(day) > 2 or (month.isdigit() and len(month) > 2):
        return None
    try:
        names = [name.startswith(month) for name in _MONTHS.split()]
        century = 0 if len(year) == 4 else 1900 if int(year) >= 69 else 2000
        number = int(month) if month.isdigit() else names.index(True) + 1
        return date(century + int(year), number, int(day)) if century + int(year) > 1899 else None
    except ValueError:
        return None


def _shows_its_order(text: str) -> bool:
    """As 2026-03-05 and 5 Mar 2026 do, which then say nothing about the 03/04/2026 beside them."""
    return bool(re.match(r"[0-9]{4}|.*(年|[a-z]{3})", split_stamp(text).day))


def date_orders(texts: Iterable[str]) -> list[DateOrder]:
    """The orders that all the dates among these texts allow.

    More than one is a question for the user. None means that there are no dates, or that they
    contradict each other.
    """
    dated = [text for text in dict.fromkeys(texts) if dates_in(text)]
    telling = [dates_in(text) for text in dated if not _shows_its_order(text)]
    if not telling:
        return list(dates_in(dated[0]))[:1] if dated else []
    return [order for order in DATE_ORDERS if all(order in dates for dates in telling)]


def read_date(text: str, order: DateOrder | None = None) -> date | None:
    """None for what is no date in this order or, without an order, can be more than one."""
    dates = dates_in(text)
    if order and not _shows_its_order(text):
        return dates.get(order)
    return next(iter(dates.values())) if len(set(dates.values())) == 1 else None
