"""From a file to its log."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from instruments.loggers.reading.cells import Kind
from instruments.loggers.reading.columns import channels_of, columns_of
from instruments.loggers.reading.headers import Header
from instruments.loggers.reading.log import Log
from instruments.loggers.reading.stacked import unstacked
from instruments.loggers.reading.tables import Table, tables_in
from instruments.loggers.reading.times import times_of
from instruments.methods.problems import Place, Severity
from instruments.spreadsheets import DateOrder, TableError, read_sheets
from uncertainty.errors import gettext_noop, shown

MOST_TOLD = 5  # tables or lines that are left out


def read_log(content: bytes, date_order: DateOrder | None = None) -> Log:
    """Raises `TableError`. What is only doubtful is among the log's problems."""
    tables = [table for sheet in read_sheets(content) for table in tables_in(sheet)]
    if not tables:
        raise _no_scans()
    main = max(tables, key=lambda table: table.weight)
    _refuse_scans_in_columns(main)
    sequels = _with_the_same_header(main, tables)
    log = _log_of(_joined(sequels), date_order)
    if len(sequels) > 1 and (not log.times.seconds or _setback(log)):
        log, sequels = _log_of(main, date_order), [main]
    place = Place(problems=list(log.problems))
    _report_left_out(place, sequels, tables)
    if line := _setback(log):
        template = gettext_noop(
            "The time goes back in line %(line)d. Scans that repeat earlier times are not used."
        )
        place.report(Severity.NOTE, "time_back", template, line=line)
    return replace(log, problems=place.problems)


def _no_scans() -> TableError:
    template = gettext_noop(
        "The file has no rows of readings. Export the logger's data as a table, a scan to a row."
    )
    return TableError("no_scans", template)


def _refuse_scans_in_columns(table: Table) -> None:
    for line in (*table.above[-3:], table.lines[0]):
        times = {line.cell(column).text for column in line.columns_of(Kind.CLOCK)}
        if len(times) >= max(3, table.width - 2):
            template = gettext_noop(
                "Line %(line)d has the times side by side. Transpose the table, a scan to a row."
            )
            raise TableError("transposed", template, line=line.number)


def _with_the_same_header(main: Table, tables: Sequence[Table]) -> list[Table]:
    """A long log goes on in the next sheet."""
    headings = Header(main).headings()
    others = (table for table in tables if table is main or table.sheet is not main.sheet)
    return [table for table in others if Header(table).headings() == headings]


def _joined(tables: Sequence[Table]) -> Table:
    return replace(tables[0], lines=[line for table in tables for line in table.lines])


def _log_of(table: Table, date_order: DateOrder | None, *, turned: bool = False) -> Log:
    columns, lines = unstacked(columns_of(table), [line.number for line in table.lines])
    measured = [column for column in columns if column.is_channel]
    if not any(column.kinds[Kind.NUMBER] for column in measured):
        raise _no_scans()
    # A row that only tells of an event is no scan.
    rows = [
        row
        for row, cells in enumerate(zip(*(column.cells for column in measured), strict=True))
        if any(cell.kind in (Kind.NUMBER, Kind.NO_READING) for cell in cells)
    ]
    if len(rows) < len(lines):
        columns, measured = ([each.only(rows) for each in some] for some in (columns, measured))
        lines = [lines[row] for row in rows]
    place = Place()
    times = times_of(place, columns, lines, date_order)
    seconds = times.seconds or [0]
    if not turned and seconds[-1] < 0 and all(a >= b for a, b in pairwise(seconds)):
        return _log_of(replace(table, lines=table.lines[::-1]), date_order, turned=True)
    return Log(list(channels_of(place, measured, lines)), lines, times, place.problems)


def _setback(log: Log) -> int | None:
    """The first line whose time is before that of the line above."""
    steps = zip(log.lines[1:], pairwise(log.times.seconds or ()), strict=False)
    return next((line for line, (before, after) in steps if after < before), None)


def _report_left_out(place: Place, read: Sequence[Table], tables: Sequence[Table]) -> None:
    for line in [line for table in read for line in table.strays][:MOST_TOLD]:
        template = gettext_noop("Line %(line)d is not like the scans, and is left out: “%(text)s”.")
        text = shown(" ".join(line.row.cells), 60)
        place.report(Severity.NOTE, "line_left_out", template, line=line.number, text=text)
    others = [table for table in tables if table not in read and len(table.lines) > 1]
    like = [each for each in others if each.time_column is not None or not each.lines[0].shape[1]]
    for table in like[:MOST_TOLD]:
        template = gettext_noop(
            "Only the largest table is read. Another begins at %(place)s: to use it, save it as a "
            "file of its own."
        )
        where = f"{table.sheet.name}!A{table.lines[0].number}".lstrip("!")
        place.report(Severity.NOTE, "table_left_out", template, place=where)
