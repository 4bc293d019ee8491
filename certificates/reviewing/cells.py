"""A record's cells and results by their paths, in the method's own words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from instruments.form.cells import address_of
from instruments.methods import Method
from instruments.methods.evaluation.record import AS_FOUND
from instruments.methods.format.fields import Field
from instruments.methods.problems import Place, both
from instruments.methods.tables import Text
from instruments.methods.typed import Json
from laboratory.refusals import Invalid
from uncertainty.readings import KEYBOARD
from uncertainty.units import unit


@dataclass(frozen=True)
class Cell:
    name: Text
    field: Field

    def shown(self, typed: object) -> Text:
        text = "" if typed is None else str(typed)
        chosen = (option.label for option in self.field.options if option.value == text)
        return next(chosen, both(text if self.field.shape == "word" else text.translate(KEYBOARD)))


@dataclass(frozen=True)
class Result:
    section: str
    item: str
    row: int
    key: str
    name: Text
    stored: Json  # as `labcal compute` prints it

    @property
    def path(self) -> str:
        return f"{self.section}.{self.item}.{self.row}.{self.key}"

    @property
    def text(self) -> str:
        return self._with_unit(self.stored["text"].replace("-", "−"))

    @property
    def U_text(self) -> str:
        return self._with_unit(self.stored["U_text"]) if "U_text" in self.stored else ""

    def _with_unit(self, figure: str) -> str:
        symbol = self.stored["unit"]
        return figure if symbol == "°" else unit(symbol).after(figure)  # an angle bears its signs


def cell_at(method: Method, path: str) -> Cell | None:
    """None where the method has no such cell."""
    try:
        at = address_of(method, path)
    except Invalid:
        return None
    within = _item(method, at.section, at.item).row(at.row) if at.item else Place()
    place = within.at(at.name, at.field.title)
    for index, axis in zip(at.indices, (at.field.rows, at.field.columns), strict=False):
        place = place.cell(index, axis.title if axis else None)
    return Cell(place.name, at.field)


def rows_at(method: Method, path: str) -> Text:
    """The name of an item, or of one of its rows."""
    section, item, *row = path.split(".")
    place = _item(method, section, item)
    return (place.row(int(row[0])) if row else place).name


def results_in(method: Method, results: Mapping[str, Any]) -> Iterator[Result]:
    for section in ("as_found", "items"):
        for name, item in method.items.items():
            for index, row in enumerate(results.get(section, {}).get(name, [])):
                within = _item(method, section, name).row(index)
                for key in (key for key in item.results if key in row):
                    place = within.at(key, item.results[key].title)
                    yield Result(section, name, index, key, place.name, row[key])


def _item(method: Method, section: str, item: str) -> Place:
    within = Place().at(section, AS_FOUND if section == "as_found" else None)
    return within.at(item, method.items[item].title)
