"""The rows under the header, each as the values that it gives or the reason why it gives none."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from instruments.models.imports import Outcome
from instruments.registers.reading import cells
from instruments.registers.reading.asides import Asides, customer_in, words_of
from instruments.registers.reading.columns import Column
from instruments.registers.reading.header import keys_named
from instruments.registers.reading.layout import Answers, Layout
from instruments.spreadsheets import DateOrder, Row, date_orders, dates_in, is_error, read_date
from laboratory.exports import unescaped
from uncertainty.errors import shown

DITTO = {"同上", "〃", "″", '"', "ditto", "Ditto"}
_ROUNDED = re.compile("[1-9][0-9]{14}0+")


class Remark(NamedTuple):
    key: str  # of the column, if it is about one
    code: str
    message: str


class Change(NamedTuple):
    key: str
    old: Any
    new: Any


@dataclass(slots=True, eq=False)
class Line:
    """One row, and what the import makes of it. A blank cell has no value."""

    number: int
    values: dict[str, Any]
    outcome: str = Outcome.UNCHANGED
    problems: tuple[Remark, ...] = ()
    notes: tuple[Remark, ...] = ()
    changes: tuple[Change, ...] = ()
    is_indefinite: bool = False  # it says that there is no due date, so none is worked out

    @property
    def is_taken(self) -> bool:
        return self.outcome not in (Outcome.REFUSED, Outcome.SKIPPED)

    def refuse(self, key: str, code: str, message: str) -> None:
        self.outcome = Outcome.REFUSED
        self.problems += (Remark(key, code, message),)

    def note(self, key: str, code: str, message: str) -> None:
        self.notes += (Remark(key, code, message),)

    def skip(self, code: str, message: str) -> None:
        self.outcome = Outcome.SKIPPED
        self.note("", code, message)


def date_order_of(layout: Layout, answers: Answers) -> DateOrder | None:
    """The one that was given or that the dates show. If it matters and is neither, it asks."""
    if order := answers.get("date_order"):
        return order
    dated = [key for key in layout.places if layout.columns.by_key[key].read is cells.day]
    texts = {row.cell(layout.places[key]): (row, key) for row in layout.body[::-1] for key in dated}
    if len(orders := date_orders(texts)) == 1:
        return orders[0]
    if doubtful := [text for text in texts if dates_in(text) and not read_date(text)]:
        text = min(
            doubtful, key=lambda text: (texts[text][0].number, layout.places[texts[text][1]])
        )
        row, key = texts[text]
        message = _(
            "“%(text)s” in row %(row)d, column %(column)s could be %(dates)s. "
            "Say in which order the dates are written."
        )
        dates = " / ".join(dict.fromkeys(map(str, dates_in(text).values())))
        words = {"text": text, "row": row.number, "column": layout.letter_of(key), "dates": dates}
        layout.ask("date_order", "date_order", message % words)
    return None


def customer_above(layout: Layout) -> str:
    return next(filter(None, map(customer_in, layout.preamble)), "")


def lines_of(
    layout: Layout, rows: Iterable[Row], order: DateOrder | None, customer: str
) -> Iterator[Line]:
    """The `customer` stands for each row that names none, until a title names another."""
    asides, usual, as_it_stands = Asides(layout), cells.Context(order), cells.Context(order, True)
    columns = layout.columns.by_key
    width = max(len(row.cells) for row in layout.header)
    texts: dict[str, str] = {}
    for row in rows:
        line, last, texts = Line(row.number, {}), texts, _texts(layout, row)
        if texts.get("id", "").isdigit():
            yield _filled(line, columns, texts, as_it_stands)
        elif asides.include(row, texts := _meant(texts, last)):
            customer = customer and (customer_in(row) or customer)
            words = " ".join(words_of(row))
            if not (words.isdigit() or cells.is_placeholder(words)):  # a row that is yet to come
                message = _("Not a row of the register: %(text)s")
                line.skip("aside", message % {"text": shown(words, 80)})
                yield line
        elif _is_another_header(layout, row, texts):
            message = _("Another table begins here. Move it to a sheet of its own.")
            line.refuse("", "another_table", message)
            yield line
        else:
            if len(row.cells) > width > max(layout.places.values()) and not layout.sheet.name:
                message = _("It has more cells than the header. Check that none has shifted.")
                line.note("", "too_wide", message)
            named = {"customer": texts.get("customer") or customer} if customer else {}
            yield _filled(line, columns, texts | named | _validity(texts), usual)


def _texts(layout: Layout, row: Row) -> dict[str, str]:
    texts = {key: row.cell(place) for key, place in layout.places.items()}
    if layout.sheet.name:
        return texts
    return {key: unescaped(text) if text[:1] == "'" else text for key, text in texts.items()}


def _meant(texts: dict[str, str], last: dict[str, str]) -> dict[str, str]:
    return {
        key: last.get(key, "") if text in DITTO else "" if cells.is_placeholder(text) else text
        for key, text in texts.items()
    }


def _validity(texts: dict[str, str]) -> dict[str, str]:
    """Under 有效期 people write a day, a period or a length of time."""
    key = "due_on" if "due_on" in texts else "valid_until"
    text = texts.get(key, "")
    if cells.is_length_of_time(text) and texts.get("interval", "") in ("", text):
        return {key: "", "interval": text}
    return {key: cells.end_of(text)}


def _is_another_header(layout: Layout, row: Row, texts: dict[str, str]) -> bool:
    # The first test only saves time: nearly every row of a register has a digit.
    has_digits = re.search("[0-9]", "".join(texts.values()))
    return not has_digits and len(keys_named(layout.columns, row)) > 2


def _filled(
    line: Line, columns: dict[str, Column], texts: dict[str, str], context: cells.Context
) -> Line:
    for key, text in texts.items():
        if text:
            _read_cell(line, columns[key], text, context)
    return line


def _read_cell(line: Line, column: Column, text: str, context: cells.Context) -> None:
    if is_error(text) and not context.is_exported:
        message = _("The cell's formula gives %(text)s. Type its value.")
        return line.refuse(column.key, "formula_error", message % {"text": text})
    if column.key in ("due_on", "valid_until") and cells.is_indefinite(text):
        line.is_indefinite = True
        message = _("“%(text)s” is taken as no due date.")
        return line.note(column.key, "no_due_date", message % {"text": text})
    try:
        value = column.read(text, context)
    except cells.Unreadable as unreadable:
        return line.refuse(column.key, unreadable.code, unreadable.message)
    if column.longest and len(value) > column.longest:
        message = _("“%(text)s” is longer than %(limit)d characters. Shorten it.")
        words = {"text": shown(text), "limit": column.longest}
        return line.refuse(column.key, "too_long", message % words)
    if column.read is cells.identifier and _ROUNDED.fullmatch(text):
        message = _("A spreadsheet turns the digits after the 15th into zeros. Check this number.")
        line.note(column.key, "perhaps_ruined", message)
    line.values[column.key] = value
    return None
