"""Which sheet holds the register, where its header is, and which column is which."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypedDict

from django.utils.translation import gettext as _

from instruments.registers.reading.columns import Columns
from instruments.registers.reading.header import header_among, meanings
from instruments.registers.reading.headings import plain, unit_in
from instruments.spreadsheets import DateOrder, Row, Sheet, column_letter, headings
from laboratory.refusals import Fault
from uncertainty.errors import shown

ROWS_SEARCHED = 60  # for the header


class Answers(TypedDict, total=False):
    """What a person says where the file does not."""

    sheet: str
    date_order: DateOrder
    columns: dict[str, str]  # by a column's letter or heading: its key, or blank to leave it out
    customer: str  # of the devices that name none


@dataclass
class Layout:
    columns: Columns
    sheet: Sheet
    header: list[Row]
    places: dict[str, int] = field(default_factory=dict)  # of the columns that are read, by key
    questions: list[Fault] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)  # of each column, all that is kept of it

    @cached_property
    def names(self) -> list[list[str]]:
        names = headings(self.header)
        return names + [[]] * (self.sheet.width - len(names))

    @cached_property
    def body(self) -> list[Row]:
        return [row for row in self.sheet.rows if row.number > self.header[-1].number]

    @property
    def preamble(self) -> list[Row]:
        return self.sheet.rows[: self.sheet.rows.index(self.header[0])]

    @property
    def missing(self) -> list[str]:
        return [keys[0] for keys in self.columns.needed if not self.places.keys() & set(keys)]

    def forget_rows(self) -> None:
        """Once they are read, a long register's cells only take up memory."""
        for place in range(len(self.names)):
            cells = (row.cell(place) for row in self.body)
            self.examples.append(shown(next(filter(None, cells), "")))
        self.sheet.rows.clear()
        self.body.clear()

    def heading(self, place: int) -> str:
        return " ".join(" ".join(self.names[place]).split())

    def letter_of(self, key: str) -> str:
        return column_letter(self.places[key]) if key in self.places else ""

    def unit_of(self, key: str) -> str:
        return unit_in(self.heading(self.places[key])) if key in self.places else ""

    def ask(self, path: str, code: str, message: str) -> None:
        self.questions.append(Fault(path=path, code=code, message=message))


def layout_of(columns: Columns, sheets: Sequence[Sheet], answers: Answers) -> Layout:
    """With `questions`, it is only the likeliest."""
    named = [sheet for sheet in sheets if sheet.name == answers.get("sheet")]
    layouts = [_of_sheet(columns, sheet, answers.get("columns", {})) for sheet in named or sheets]
    layouts.sort(key=lambda each: (bool(each.missing), not each.body, -len(each.places)))
    best = layouts[0]
    # A cover or a list of names beside the register is no rival to it.
    rivals = [
        each.sheet
        for each in layouts
        if each.body and not each.missing and 2 * len(each.places) > len(best.places)
    ]
    if answers.get("sheet") and not named:
        message = _("The file has no sheet “%(sheet)s”. Choose one of: %(sheets)s.")
        words = {"sheet": shown(answers["sheet"]), "sheets": ", ".join(s.name for s in sheets)}
        best.ask("sheet", "no_such_sheet", message % words)
    elif len(rivals) > 1:
        message = _("Several sheets could hold this register: %(sheets)s. Choose one.")
        best.ask("sheet", "which_sheet", message % {"sheets": ", ".join(s.name for s in rivals)})
    return best


def _of_sheet(columns: Columns, sheet: Sheet, by_hand: Mapping[str, str]) -> Layout:
    layout = Layout(columns, sheet, header_among(columns, sheet.rows[:ROWS_SEARCHED], by_hand))
    settled = _map_by_hand(layout, by_hand)
    _recognise(layout, settled)
    for key in layout.missing:
        message = _("No column is recognised as “%(title)s”. Say which one it is.")
        layout.ask("columns", "column_missing", message % {"title": columns.by_key[key].title})
    return layout


def _map_by_hand(layout: Layout, by_hand: Mapping[str, str]) -> set[int]:
    settled = set()
    for name, key in by_hand.items():
        place = next(_places_called(layout, name), None)
        words = {"name": shown(name), "key": shown(key), "keys": ", ".join(layout.columns.by_key)}
        if place is None:
            message = _("The sheet has no column “%(name)s”. Give its letter or its heading.")
            layout.ask("columns", "no_such_column", message % words)
        elif key and key not in layout.columns.by_key:
            message = _("“%(key)s” is no column of this register. Choose one of: %(keys)s.")
            layout.ask("columns", "no_such_key", message % words)
        elif key in layout.places:
            _ask_which(layout, key, place)
        else:
            settled.add(place)
            layout.places |= {key: place} if key else {}
    return settled


def _places_called(layout: Layout, name: str) -> Iterator[int]:
    places = range(len(layout.names))
    yield from (place for place in places if column_letter(place) == name)
    yield from (place for place in places if plain(layout.heading(place)) == plain(name) != "")


def _recognise(layout: Layout, settled: set[int]) -> None:
    claims = sorted(
        (doubt, place, key)
        for place, names in enumerate(layout.names)
        for doubt, key in meanings(layout.columns, names)
        if not (doubt and _only_counts_rows(layout, place))
    )
    won: dict[str, int] = {}
    for doubt, place, key in claims:
        if place in settled:
            continue
        if key not in layout.places:
            layout.places[key], won[key] = place, doubt
            settled.add(place)
        elif won.get(key) == doubt:
            settled.add(place)
            _choose(layout, key, place)


def _choose(layout: Layout, key: str, other: int) -> None:
    """Of two columns with equal claims, one that is empty or says the same is no rival."""
    first = layout.places[key]
    if not any(row.cell(first) for row in layout.body):
        layout.places[key] = other
    elif any(row.cell(other) not in ("", row.cell(first)) for row in layout.body):
        _ask_which(layout, key, other)


def _ask_which(layout: Layout, key: str, other: int) -> None:
    message = _("Columns %(one)s and %(other)s could both be “%(title)s”. Say which one is.")
    words = {"one": layout.letter_of(key), "other": column_letter(other)}
    title = layout.columns.by_key[key].title
    layout.ask("columns", "which_column", message % (words | {"title": title}))


def _only_counts_rows(layout: Layout, place: int) -> bool:
    first = [row.cell(place) for row in layout.body[:3]]
    return place == 0 and bool(first) and first == ["1", "2", "3"][: len(first)]
