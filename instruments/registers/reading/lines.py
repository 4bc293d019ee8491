"""The rows under the header, each as the values that it gives or the reason why it gives none."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from instruments.models.imports import Outcome
from instruments.registers.reading import cells
from instruments.registers.reading.columns import Column
from instruments.registers.reading.header import keys_named
from instruments.registers.reading.layout import Answers, Layout
from instruments.spreadsheets import DateOrder, Row, date_orders, dates_in, is_error, read_date
from laboratory.exports import unescaped
from uncertainty.errors import shown

DITTO = {"同上", "〃", "″", '"', "ditto", "Ditto"}
_FOOTER = re.compile(
    r"([合总小共]\s*计|共\s*\d+\s*[台件套条家个].*|(制\s*表|填\s*表|编\s*制|审\s*核|批\s*准|复\s*核|打\s*印|导\s*出)"
    r"\s*(人|日期|时间)?|负责人|日\s*期|备\s*注|说\s*明|注\d?|以下空白|第\s*\d+\s*页.*|page \d+.*"
    r"|(sub|grand )?totals?|sum|count|notes?|remarks?|date|end of (report|list)"
    r"|(prepared|compiled|checked|approved|printed|exported|generated)( (by|on|at))?)"
    r"\s*([:：].*|\d.*)?",
    re.I | re.S,
)
_OWNER = re.compile(
    r"(?:(?:委托|送检|客户)(?:单位|方|名称)?|单位名称|customer|client)\s*[:：]\s*(.*?)(?:\s+\S+[:：].*)?",
    re.I,
)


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
        text = min(doubtful, key=lambda text: texts[text][0].number)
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
    """A customer's own list names them once, over the table: 委托单位：…"""
    for row in layout.preamble:
        texts = list(dict.fromkeys(filter(None, row.cells)))
        for text, beside in zip(texts, [*texts[1:], ""], strict=True):
            found = _OWNER.fullmatch(text)
            if found and not re.search("[:：]", name := found[1] or beside):
                return name
    return ""


def lines_of(
    layout: Layout, rows: Iterable[Row], order: DateOrder | None, customer: str
) -> Iterator[Line]:
    """The `customer`, if there is one, stands for each row that names none."""
    above = {tuple(row.cells) for row in (*layout.preamble, *layout.header)}
    contexts = [cells.Context(order, is_exported) for is_exported in (False, True)]
    read = [(layout.columns.by_key[key], place) for key, place in layout.places.items()]
    texts: dict[str, str] = {}
    previous, is_past_the_end = layout.header[-1].number, False
    for row in rows:
        is_exported = "id" in layout.places and row.cell(layout.places["id"]).isdigit()
        last, texts = texts, {column.key: row.cell(place) for column, place in read}
        if not layout.sheet.name:
            texts = {key: unescaped(t) if t[:1] == "'" else t for key, t in texts.items()}
        if not is_exported:
            texts = _meant(texts, last)
        line = Line(row.number, {})
        is_apart, previous = is_past_the_end or row.number > previous + 1, row.number
        if not is_exported and (tuple(row.cells) in above or _is_aside(row, texts, is_apart)):
            is_past_the_end = True
            if len(words := " ".join(dict.fromkeys(filter(None, row.cells)))) < 7 and (
                words.isdigit() or cells.is_placeholder(words)
            ):
                continue  # only numbered, for a row to come
            line.skip(
                "aside", _("Not a row of the register: %(text)s") % {"text": shown(words, 80)}
            )
        elif not is_exported and _is_another_header(layout, row, texts):
            message = _("Another table begins here. Move it to a sheet of its own.")
            line.refuse("", "another_table", message)
        else:
            is_past_the_end = False
            for column, _place in read:
                if text := texts[column.key]:
                    _read_cell(line, column, text, contexts[is_exported])
            if customer and not texts.get("customer"):
                _read_cell(line, layout.columns.by_key["customer"], customer, contexts[False])
        yield line


def _meant(texts: dict[str, str], last: dict[str, str]) -> dict[str, str]:
    return {
        key: last.get(key, "") if text in DITTO else "" if cells.is_placeholder(text) else text
        for key, text in texts.items()
    }


def _is_aside(row: Row, texts: dict[str, str], is_apart: bool) -> bool:
    """A title across the table, a total, a signature, or a remark under the table."""
    said = set(texts.values()) - {""}
    if not said:
        return True
    if len(set(row.cells) - {""}) == 1:
        is_across = sum(map(bool, row.cells)) > 1
        if is_across or (is_apart and row.cells[0] and not texts["name"]):
            return True
    if not _FOOTER.fullmatch(first := next(filter(None, row.cells))):
        return False
    # Total is also a customer's name, and then there is more in its row than figures and labels.
    words = [text for text in said if not re.match(r"[\d.,]+\s*\w?$", text)]
    return not first.isascii() or ":" in first or all(map(_FOOTER.fullmatch, words))


def _is_another_header(layout: Layout, row: Row, texts: dict[str, str]) -> bool:
    # The first test only saves time: nearly every row of a register has a digit.
    has_digits = re.search("[0-9]", "".join(texts.values()))
    return not has_digits and len(keys_named(layout.columns, row)) > 2


def _read_cell(line: Line, column: Column, text: str, context: cells.Context) -> None:
    if is_error(text) and not context.is_exported:
        message = _("The cell's formula gives %(text)s. Type its value.")
        return line.refuse(column.key, "formula_error", message % {"text": text})
    try:
        value = column.read(text, context)
    except cells.Unreadable as unreadable:
        return line.refuse(column.key, unreadable.code, unreadable.message)
    if column.longest and len(value) > column.longest:
        message = _("“%(text)s” is longer than %(limit)d characters. Shorten it.")
        words = {"text": shown(text), "limit": column.longest}
        return line.refuse(column.key, "too_long", message % words)
    line.values[column.key] = value
    return None
