import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db import connection, models
from django.utils.translation import gettext as _

from instruments.models.imports import Outcome
from instruments.registers.reading.cells import is_placeholder, months_in
from instruments.registers.reading.layout import Layout
from instruments.registers.reading.lines import Change, Line
from instruments.validity import last_valid_day
from laboratory.models import Lab
from uncertainty.errors import shown

RENAMED = {"certificate": "number"}  # the columns whose field has another name


@dataclass(slots=True, eq=False)
class Target:
    """A row of the database, stored or to be, with its values by the keys of their columns."""

    model: Any
    pk: int | None
    stored: Mapping[str, Any]
    new: dict[str, Any] = field(default_factory=dict)  # a related row is a Target

    def get(self, key: str) -> Any:
        return self.new[key] if key in self.new else self.stored.get(key)

    def __str__(self) -> str:
        return str(self.get("name") or self.get("certificate") or "")


class Plan:
    def __init__(self, layout: Layout, lines: list[Line], is_locking: bool) -> None:
        self.layout, self.lines, self.is_locking = layout, lines, is_locking
        self.today = Lab.current().today()
        self.writes: defaultdict[Any, list[Target]] = defaultdict(list)
        self.notes: list[str] = []  # about the whole file

    @property
    def is_sound(self) -> bool:
        return not self.layout.questions and not any(line.problems for line in self.lines)

    def taken(self) -> list[Line]:
        return [line for line in self.lines if line.is_taken]

    def stored(self, rows: models.QuerySet[Any], *keys: str) -> Iterable[Target]:
        """Oldest first. In the import itself they stay as they are until it ends."""
        if self.is_locking and connection.features.has_select_for_update:
            rows = rows.select_for_update(no_key=True, of=["self"])
        for pk, *values in rows.order_by("pk").values_list(
            "pk", *(RENAMED.get(k, k) for k in keys)
        ):
            yield Target(rows.model, pk, dict(zip(keys, values, strict=True)))

    def add(self, line: Line, model: Any, values: Mapping[str, Any], **related: Target) -> Target:
        """Such as a device's calibration, which makes a change of a row that is not new."""
        target = Target(model, None, {})
        for key, value in values.items():
            self.set(line, target, key, value)
        target.new |= related
        return target

    def set(self, line: Line, target: Target, key: str, value: Any) -> None:
        if not target.new:
            self.writes[target.model].append(target)
        if line.outcome in (Outcome.UNCHANGED, Outcome.CHANGED):
            line.outcome = Outcome.CHANGED
        if line.outcome == Outcome.CHANGED or target.pk:
            line.changes += (Change(key, target.get(key), value),)
        target.new[key] = value

    def update(self, line: Line, target: Target, keys: Iterable[str]) -> None:
        """A blank cell erases nothing."""
        for key in keys:
            old, new = target.get(key), line.values.get(key)
            if new is not None and _spaced(new) != _spaced(old):
                self.set(line, target, key, new)
            elif new is None and old and key in self.layout.places and not is_placeholder(str(old)):
                message = _("The cell is blank, so “%(text)s” is kept.")
                line.note(key, "kept", message % {"text": shown(str(old))})

    def keep_archived(self, line: Line, target: Target) -> None:
        if target.get("archived_on") and "archived_on" not in line.values:
            line.note("", "archived", _("This is archived, and stays so."))
        elif "archived_on" in line.values and not target.get("archived_on"):
            line.note("archived_on", "in_use", _("This stays in use. Archive it on its page."))

    def date_certificate(self, line: Line, target: Target | None, until: str) -> bool:
        """Checks its dates as a form does, and works out the last day if the row gives none."""
        values = line.values
        calibrated_on = values.get("calibrated_on") or (target and target.get("calibrated_on"))
        if not calibrated_on:
            return True
        last_day = values.get(until) or (target and target.get(until))
        was_dated = target and target.get("calibrated_on")
        if calibrated_on > self.today:
            line.refuse("calibrated_on", "in_future", _("This date is in the future."))
        elif not (last_day or was_dated or line.is_indefinite):
            self._work_out(line, calibrated_on, until)
        elif last_day and last_day < calibrated_on:
            message = _("This date is before the date of calibration.")
            line.refuse(until, "before_calibration", message)
        return line.is_taken

    def _work_out(self, line: Line, calibrated_on: date, until: str) -> None:
        interval = line.values.get("interval")
        if not (months := months_in(interval, self.layout.unit_of("interval")) if interval else 12):
            message = _("“%(text)s” is no interval. Write it as 12 months, or give the due date.")
            return line.refuse("interval", "no_interval", message % {"text": shown(str(interval))})
        line.values[until] = last_valid_day(calibrated_on, months)
        if not interval:
            line.note(until, "one_year", _("No date is given, so it holds for one year."))
        return None

    def counts(self) -> dict[str, int]:
        counted = Counter(line.outcome for line in self.lines)
        return {outcome: counted[outcome] for outcome in Outcome.values}

    def digest(self) -> str:
        """Of all that would be written, and of what it replaces."""
        digest = hashlib.sha256()
        for model, targets in self.writes.items():
            for target in targets:
                new = [
                    (key, str(target.stored.get(key)), _named(value))
                    for key, value in target.new.items()
                ]
                digest.update(ascii((model.__name__, target.pk, new)).encode())
        return digest.hexdigest()


def given(line: Line, keys: Iterable[str]) -> dict[str, Any]:
    return {key: line.values[key] for key in keys if key in line.values}


def require(line: Line, key: str) -> bool:
    if key not in line.values:
        line.refuse(key, "required", _("This cell is needed. Fill it in."))
    return line.is_taken


def _spaced(value: Any) -> Any:
    return value.split() if isinstance(value, str) else value


def _named(value: Any) -> object:
    return (value.pk, str(value)) if isinstance(value, Target) else value
