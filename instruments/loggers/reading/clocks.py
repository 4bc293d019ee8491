"""From dates and times of day to seconds since the first scan."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import accumulate, pairwise

from instruments.loggers.reading.log import AMBIGUOUS, Times
from instruments.methods.problems import Place, Severity
from instruments.spreadsheets import (
    DateOrder,
    Stamp,
    TableError,
    date_orders,
    dates_in,
    read_date,
)
from uncertainty.errors import gettext_noop, shown

DAY = 86400
LAST_YEAR = 2200


def past_midnight(stamps: Sequence[Stamp]) -> list[Decimal]:
    """Without dates, a step of more than half a day is one over midnight."""
    clocks = [stamp.seconds or Decimal(0) for stamp in stamps]
    if max(clocks) >= DAY:  # elapsed hours
        return clocks
    steps = (after - before for before, after in pairwise(clocks))
    return list(accumulate((step - DAY * round(step / DAY) for step in steps), initial=clocks[0]))


def since_the_first(moments: Sequence[Decimal]) -> list[float]:
    return [float(moment - moments[0]) for moment in moments]


def dated(
    place: Place,
    texts: Sequence[str],
    stamps: Sequence[Stamp],
    lines: Sequence[int],
    asked: DateOrder | None,
) -> Times:
    days: dict[str, int] = {}
    for stamp, line in zip(stamps, lines, strict=True):
        days.setdefault(stamp.day, line)
    calendars = _calendars(days, asked)
    moments = {order: _moments(stamps, calendar) for order, calendar in calendars.items()}
    # A log passes midnight into the next day, never into the next month or year.
    nights = [n for n, (a, b) in enumerate(pairwise(stamps)) if a.day != b.day]
    moments = {
        order: each
        for order, each in moments.items()
        if any(abs(each[n + 1] - each[n]) <= DAY for n in nights)
    } or moments
    seconds = [since_the_first(each) for each in moments.values()]
    began = {order: _datetime(min(each) + stamps[0].zone) for order, each in moments.items()}
    if len(began) == 1:
        return Times(texts, seconds[0], *began.popitem())
    template = gettext_noop(
        "Line %(line)d: “%(date)s” can be read in more than one order. Say which: %(orders)s."
    )
    said = {"line": lines[0], "date": stamps[0].day, "orders": ", ".join(moments)}
    place.at("date_order").report(Severity.BLOCKING, "ambiguous_date", template, **said)
    agreed = seconds[0] if all(each == seconds[0] for each in seconds) else None
    return Times(texts, agreed, AMBIGUOUS, beginnings=list(began.items()))


def _calendars(days: dict[str, int], asked: DateOrder | None) -> dict[DateOrder, dict[str, date]]:
    """The dates in each order that the log allows. `days` has the first line of each."""
    orders = date_orders(days)
    if asked and (asked in orders or not all(_date(day, asked) for day in days)):
        orders = [asked]
    calendars = {
        order: {day: found for day in days if (found := _date(day, order))} for order in orders
    }
    if not (whole := {order: each for order, each in calendars.items() if len(each) == len(days)}):
        order = next(iter(orders or dates_in(next(iter(days)))))
        day = next(day for day in days if not _date(day, order))
        template = gettext_noop("Line %(line)d: “%(date)s” is no date in the order %(order)s.")
        raise TableError("bad_date", template, line=days[day], date=shown(day), order=order)
    return whole


def _moments(stamps: Sequence[Stamp], calendar: dict[str, date]) -> list[Decimal]:
    """In seconds. Where only the first scan has a date, the time of day passes midnight."""
    if len(calendar) == 1 and not any(stamp.zone for stamp in stamps):
        midnight = next(iter(calendar.values())).toordinal() * DAY
        clocks = [stamp.seconds or Decimal(0) for stamp in stamps]
        wraps = any(before - after > 0.9 * DAY for before, after in pairwise(clocks))
        return [midnight + clock for clock in (past_midnight(stamps) if wraps else clocks)]
    return [calendar[s.day].toordinal() * DAY + (s.seconds or Decimal(0)) - s.zone for s in stamps]


def _datetime(moment: Decimal) -> datetime:
    return datetime.combine(date.min, time()) + timedelta(seconds=float(moment - DAY))


def _date(day: str, order: DateOrder) -> date | None:
    found = read_date(day, order)
    return found if found and found.year <= LAST_YEAR else None
