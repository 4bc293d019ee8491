"""When each scan was taken: by date and time, by the time of day alone, or as elapsed time."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from instruments.loggers.reading import words
from instruments.loggers.reading.cells import STAMPS, Kind
from instruments.loggers.reading.clocks import dated, past_midnight, since_the_first
from instruments.loggers.reading.columns import Column
from instruments.loggers.reading.log import Times
from instruments.methods.problems import Place, Severity
from instruments.spreadsheets import (
    DateOrder,
    Stamp,
    TableError,
    dates_in,
    serial_stamp,
    split_stamp,
)
from uncertainty.errors import gettext_noop

UNIX_YEARS = range(10**9, 4 * 10**9)  # 2001 to 2096, in seconds

_PACKED = re.compile(r"((?:19|20)[0-9]{6})([0-9]{2})([0-5][0-9])([0-5][0-9])?")
_PACKED_CLOCK = re.compile(r"([0-2]?[0-9])([0-5][0-9])([0-5][0-9])")
_HALF_DAY = re.compile(r"[ap]m|[上下]午", re.I)


def times_of(
    place: Place, columns: Sequence[Column], lines: Sequence[int], order: DateOrder | None
) -> Times:
    if not (texts := _written(columns)):
        return _elapsed(place, columns, lines)
    stamps = list(_stamps(texts, columns))
    has_no_clock = all(stamp.seconds is None for stamp in stamps)
    if has_no_clock and (_count_of_time(columns) or len(set(texts)) < len(texts)):
        return _elapsed(place, columns, lines)
    if not dates_in(stamps[0].day):
        return Times(texts, since_the_first(past_midnight(stamps)))
    days = _filled_down([stamp.day for stamp in stamps])
    stamps = [Stamp(day, each.seconds, each.zone) for each, day in zip(stamps, days, strict=True)]
    return dated(place, texts, stamps, lines, order)


def _written(columns: Sequence[Column]) -> list[str]:
    """Each scan's date and time as one text, from however many columns hold them."""
    clocks = [each for each in columns if each.holds(*STAMPS) and each.kinds[Kind.CLOCK]]
    days = next(filter(None, map(_days, columns)), None)
    clock = next(iter(clocks), None)
    if clocks[1:] and not any(split_stamp(cell.text).seconds for cell in clocks[0].cells):
        # A workbook's date may show a time of 0:00.
        clock, days = clocks[1], [split_stamp(cell.text).day for cell in clocks[0].cells]
    if clock is None:
        return _from_parts(columns) or (_with_packed_clock(days, columns) if days else [])
    texts = [cell.text for cell in clock.cells]
    for column in columns[clock.index + 1 : clock.index + 2]:
        if all(_HALF_DAY.fullmatch(cell.text) for cell in column.cells):
            texts = [f"{text} {cell.text}" for text, cell in zip(texts, column.cells, strict=True)]
    if days and not split_stamp(texts[0]).day:
        return [f"{day} {text}".strip() for day, text in zip(days, texts, strict=True)]
    return texts


def _days(column: Column) -> list[str] | None:
    texts = [cell.text for cell in column.cells]
    if not column.holds(Kind.DATE) or column.kinds[Kind.CLOCK]:
        if not column.is_time or (_scale(column) and not _is_mislabelled(column)):
            return None
        texts = [cell.number and _as_date(cell.number) for cell in column.cells]
    return _filled_down(texts) if texts[0] else None


def _is_mislabelled(column: Column) -> bool:
    """A spreadsheet's days under “Time (Sec)”, as their tiny steps show."""
    first, last = (float(column.cells[end].number or 0) for end in (0, -1))
    return _scale(column) == 1 and 0 < last - first < len(column.cells) / 100


def _filled_down(days: list[str]) -> list[str]:
    """A date that is written once holds until the next."""
    for row in range(1, len(days)):
        days[row] = days[row] or days[row - 1]
    return days


def _as_date(number: str) -> str:
    """A date that is written as one number: packed, a spreadsheet's, or in Unix time."""
    if packed := _PACKED.fullmatch(number):
        return "{} {}:{}:{}".format(*packed.groups("00"))
    if dates_in(number):
        return number
    if serial := serial_stamp(number):
        moment = datetime.fromisoformat(serial.day) + timedelta(seconds=float(serial.seconds or 0))
        return serial.day if serial.seconds is None else str(moment)
    return ""


def _with_packed_clock(days: list[str], columns: Sequence[Column]) -> list[str]:
    """Beside a date, 095900 under “Time” is no count of seconds."""
    column = _count_of_time(columns)
    cells = column.cells if column and not _scale(column) else ()
    clocks = [_PACKED_CLOCK.fullmatch(cell.text) for cell in cells]
    if not (clocks and all(clocks)):
        return days
    pairs = zip(days, filter(None, clocks), strict=True)
    return [f"{day} {':'.join(clock.groups())}" for day, clock in pairs]


def _from_parts(columns: Sequence[Column]) -> list[str]:
    """Year, Month, Day, Hour, Minute and perhaps Second, each in a column."""
    parts = [each.cells for each in columns if words.PARTS.fullmatch(each.name)][:6]
    if len(parts) < 5 or len(parts[0][0].number) != 4:
        return []
    texts = ([cell.number.zfill(2) for cell in cells] for cells in zip(*parts, strict=True))
    return [f"{'-'.join(each[:3])} {':'.join(each[3:])}" for each in texts]


def _stamps(texts: Sequence[str], columns: Sequence[Column]) -> Iterator[Stamp]:
    stamps = [split_stamp(text) for text in texts]
    minutes_first = any(re.search(r"(?<!h:)mm:ss", each.name, re.I) for each in columns)
    for text, stamp, fraction in zip(texts, stamps, _fractions(columns), strict=True):
        if stamp.seconds is None:
            yield stamp
        elif minutes_first and text.count(":") == 1:
            yield stamp._replace(seconds=stamp.seconds / 60)
        elif fraction and not stamp.seconds % 1:
            yield stamp._replace(seconds=stamp.seconds + fraction)
        else:
            yield stamp


def _fractions(columns: Sequence[Column]) -> list[Decimal]:
    """Recorders put the milliseconds into the column after the time."""
    for clock, column in pairwise(columns):
        if clock.kinds[Kind.CLOCK] and column.is_time and words.PARTS.fullmatch(column.name):
            scale = _scale(column) or 1
            fractions = [Decimal(cell.number or 0) * scale for cell in column.cells]
            if all(0 <= fraction < 1 for fraction in fractions):
                return fractions
    return [Decimal(0)] * len(columns[0].cells)


def _count_of_time(columns: Sequence[Column]) -> Column | None:
    counts = (each for each in columns if each.is_time and each.holds(Kind.NUMBER))
    return next((each for each in counts if _scale(each) or not _days(each)), None)


def _scale(column: Column) -> Decimal | None:
    """The seconds in one of its units."""
    for text in (column.unit or next((cell.unit for cell in column.cells), ""), column.name):
        for spelling, seconds in words.SECONDS_IN:
            if spelling.search(text):
                return Decimal(str(seconds))
    return None


def _elapsed(place: Place, columns: Sequence[Column], lines: Sequence[int]) -> Times:
    if not (column := _count_of_time(columns)):
        return Times()
    for line, cell in zip(lines, column.cells, strict=True):
        if not cell.number or abs(float(cell.number)) > 1e15:
            template = gettext_noop("Line %(line)d has no time. Correct it, or remove the line.")
            raise TableError("no_time", template, line=line)
    counts = [Decimal(cell.number) for cell in column.cells]
    if not (scale := _scale(column)):
        scale = Decimal("0.001") if int(counts[0]) // 1000 in UNIX_YEARS else Decimal(1)
        if int(counts[0] * scale) not in UNIX_YEARS:
            template = gettext_noop("“%(name)s” has no unit, and is read as seconds.")
            place.report(Severity.NOTE, "time_unit", template, name=column.name)
    return Times((), since_the_first([count * scale for count in counts]))
