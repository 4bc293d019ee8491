"""A record's readings, laid out by the method's fields and not as its appendix prints them.

Each number has a cell to itself, in a row or a column that a formula can range over.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from instruments.form.cells import SECTIONS
from instruments.methods.evaluation.values import number_in
from instruments.methods.format.fields import Field
from instruments.methods.layouts.cells import Line, label_of
from instruments.methods.problems import Place
from instruments.methods.typed import as_list, as_mapping, filled, is_blank, text_of
from instruments.models import Session
from instruments.wording import in_language
from laboratory.exports import Cell, Heading
from uncertainty.errors import ReadingError

Rows = Iterator[Sequence[object]]


def lines_of(session: Session, section: str, name: str) -> list[Line]:
    item, rows = session.method.items[name], as_list(getattr(session, section).get(name))
    return [Line(item, n, Place(), as_mapping(row), {}, "record") for n, row in enumerate(rows, 1)]


def stage_of(session: Session, section: str, name: str) -> str:
    """Blank for an item that was not adjusted."""
    if not session.as_found.get(name):
        return ""
    return _("After adjustment") if section == "items" else _("Before adjustment")


def value_of(field: Field, raw: object, symbol: str) -> Cell:
    """What a draft holds that is no number stays as it was typed."""
    if label := label_of(field, raw):
        return in_language(label)
    text = (text_of(raw) or "").strip()
    if field.shape == "word" or not text:
        return text
    try:
        number = number_in(field, text, symbol)
    except ReadingError:
        return text
    is_in_minutes = symbol == "°" and f"{number:f}" not in text  # its digits are not the degrees'
    return float(number) if is_in_minutes else number


def readings(session: Session) -> Rows:
    for name, item in session.method.items.items():
        for section in SECTIONS:
            if lines := lines_of(session, section, name):
                title = _joined(in_language(item.title), stage_of(session, section, name))
                yield Heading([title])
                yield from _table(lines)
                yield []
                for line in lines:
                    yield from _grids(title, line)


def _table(lines: list[Line]) -> Rows:
    """A line for each of the item's rows. A series has as many columns as its longest needs."""
    head = Heading([_("Row")])
    rows: list[list[object]] = [[line.number] for line in lines]
    for name, field in lines[0].item.fields.items():
        typed = [line.typed.get(name) for line in lines]
        if field.shape == "grid" or (field.optional and is_blank(typed)):
            continue
        series = [as_list(each) if field.shape == "series" else [each] for each in typed]
        title, width = in_language(field.title), max(1, *map(filled, series))
        titles = [f"{title} {n + 1}" for n in range(width)] if field.count else [title]
        head += _headings(field, titles)
        for row, line, cells in zip(rows, lines, series, strict=True):
            row += _values(field, cells, width, line.unit_of(field))
    yield head
    yield from rows


def _grids(title: str, line: Line) -> Rows:
    """Scans run down and sensors across, as a logger writes them."""
    for name, field in line.item.fields.items():
        typed = as_list(line.typed.get(name))
        if field.rows and field.columns and not is_blank(typed):
            scans = [as_list(scan) for scan in typed[: filled(typed)]]
            width, sensor = max(map(filled, scans)), in_language(field.columns.title)
            row = _("Row %(row)s") % {"row": line.number}
            yield Heading([_joined(title, row, line.point(), in_language(field.title))])
            sensors = [f"{sensor} {n + 1}" for n in range(width)]
            yield Heading([in_language(field.rows.title), *_headings(field, sensors)])
            for number, scan in enumerate(scans, 1):
                yield [number, *_values(field, scan, width, line.unit_of(field))]
            yield []


def _headings(field: Field, titles: list[str]) -> list[str]:
    headings = [f"{title} / {field.unit}" if field.unit else title for title in titles]
    return [*headings, _("As typed")] if field.unit == "°" else headings


def _values(field: Field, typed: list[Any], width: int, symbol: str) -> list[Cell]:
    """Angles are numbers of degrees, and are followed by the form in which they were read."""
    typed = (typed + [None] * width)[:width]
    values = [value_of(field, raw, symbol) for raw in typed]
    if field.unit == "°":
        values.append("; ".join(text_of(raw) or "" for raw in typed[: filled(typed)]))
    return values


def _joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))
