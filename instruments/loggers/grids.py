"""A record's grids of scans, which a logger can fill."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from instruments.form.cells import SECTIONS, cells_of, filled_out
from instruments.methods import Method
from instruments.methods.evaluation.fields import prescribed, read_shared
from instruments.methods.evaluation.record import AS_FOUND
from instruments.methods.format.fields import Axis, Scans
from instruments.methods.format.names import AT_A_READING
from instruments.methods.layouts.cells import Line
from instruments.methods.problems import Place, both
from instruments.methods.tables import Text
from instruments.methods.typed import Json, as_list, as_mapping, filled, text_of
from instruments.models import Session
from instruments.wording import in_language
from laboratory.refusals import Invalid
from uncertainty.errors import ReadingError
from uncertainty.formulas import Value
from uncertainty.readings import read_number


@dataclass(frozen=True)
class Grid:
    method: Method
    record: Json
    section: str
    item: str
    row: int
    field: str
    rows: Scans
    columns: Axis

    @property
    def path(self) -> str:
        return f"{self.section}.{self.item}.{self.row}.{self.field}"

    @cached_property
    def _line(self) -> Line:
        typed = as_mapping(self.record[self.section][self.item][self.row])
        return Line(self.method.items[self.item], self.row + 1, Place(), typed, {}, "record")

    @cached_property
    def _shared(self) -> dict[str, Value]:
        return read_shared(Place(), self.method, self.record)

    @property
    def name(self) -> Text:
        item, point = self._line.item, self._line.point()
        place = Place().at(self.section, AS_FOUND if self.section == "as_found" else None)
        place = place.at(self.item, item.title)
        place = place.at(self.row, both(point)) if point else place.row(self.row)
        several = sum(bool(field.rows) for field in item.fields.values()) > 1
        return place.at(self.field, item.fields[self.field].title if several else None).name

    @property
    def unit(self) -> str:
        return self._line.unit_of(self._line.item.fields[self.field])

    @property
    def typed(self) -> list[Any]:
        return as_list(self._line.typed.get(self.field))

    @property
    def cells(self) -> dict[str, str]:
        return dict(cells_of(self.typed))

    @property
    def count(self) -> int:
        return prescribed(self.rows.count, self._shared)

    @property
    def sensors(self) -> int:
        """The method's, or more where the grid was widened."""
        widths = (filled(as_list(scan)) for scan in self.typed)
        return max([prescribed(self.columns.count, self._shared), *widths])

    @property
    def interval(self) -> float | None:
        return float(self.rows.interval.value) if self.rows.interval else None

    @property
    def setting(self) -> float | None:
        """The calibration point, where it is a value of what the sensors read."""
        item = self._line.item
        for name in sorted(item.point_numbers, key=lambda name: name != item.point):
            if self._line.unit_of(item.fields[name]) == self.unit:
                with suppress(ReadingError):
                    return float(read_number(text_of(self._line.typed.get(name)) or "", self.unit))
        return None

    @property
    def is_by_channel(self) -> bool:
        """Whether the item takes a figure of the standard's for each sensor."""
        item = self._line.item
        scanners = [name for name, role in self.method.standards.items() if role.channels > 1]
        own = {f"{role}.{figure}" for role in scanners for figure in (*AT_A_READING, "drift")}
        return any(term.channel for term in item.terms.values()) or any(
            formula.names & own for formula in item.formulas
        )

    def require_shape(self) -> None:
        """Its size or its unit may depend on another entry, such as a chamber's volume."""
        fields = self.method.environment | self.method.details
        names = (self.rows.count.names | self.columns.count.names) - self._shared.keys()
        lacking = [field for name, field in fields.items() if name in names]
        own = self._line.item.fields
        if (chooser := own[self.field].unit_from) and not self.unit:
            lacking.append(own[chooser])
        if lacking:
            message = _("Fill in “%(field)s” on the record first: the table depends on it.")
            field = in_language(lacking[0].title)
            raise Invalid(message % {"field": field}, code="shape_unknown", path="grid")


def grids_of(session: Session) -> Iterator[Grid]:
    method = session.method
    record = filled_out(method, session.record)
    for name, item in method.items.items():
        for section in SECTIONS:
            for row in range(len(as_list(record.get(section, {}).get(name)))):
                for key, field in item.fields.items():
                    if field.rows and field.columns:
                        yield Grid(
                            method, record, section, name, row, key, field.rows, field.columns
                        )


def grid_at(session: Session, path: str) -> Grid:
    grids = {grid.path: grid for grid in grids_of(session)}
    if path not in grids:
        message = _("This record has no such grid of scans. It has: %(known)s.")
        raise Invalid(message % {"known": ", ".join(grids) or "—"}, code="unknown", path="grid")
    return grids[path]
