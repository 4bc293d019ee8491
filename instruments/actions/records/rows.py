"""Changing the shape of a draft's tables.

Rows have no names but their numbers, so the audit trail notes each move. From those notes an
editor who had not yet seen a move finds the rows that their unsent readings belong to.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy

from django.db import transaction
from django.utils.translation import gettext as _

from instruments.actions.records.drafts import ROWS_MOVED, Move, locked_draft, write_draft
from instruments.actions.records.steps import refuse_if_stale
from instruments.form.cells import SECTIONS, no_such_place, rows_of
from instruments.methods import Method, blank_row, points_of
from instruments.methods.typed import MAX_ROWS, Json, as_list, as_mapping, text_of, untouched
from instruments.models import Session
from instruments.wording import in_language
from laboratory.models import AuditEvent, User
from laboratory.refusals import Invalid
from uncertainty.errors import ReadingError
from uncertainty.readings import read_number


def moves_of(session: Session) -> list[Move]:
    events = AuditEvent.objects.about(session).filter(action=ROWS_MOVED)
    return [tuple(event.says["changes"]["rows"]) for event in events]


class Tables:
    """A locked draft's rows, while one item's are being changed."""

    def __init__(self, session: Session, path: str) -> None:
        self.method: Method = session.method
        self.section, _dot, self.item = path.partition(".")
        if self.section not in SECTIONS or self.item not in self.method.items:
            raise no_such_place()
        self.record: Json = {name: deepcopy(getattr(session, name)) for name in SECTIONS}
        self.rows = rows_of(self.method, self.record, self.section, self.item)
        self.move: Move | None = None

    def has_readings(self, section: str) -> bool:
        fields, rows = self.method.items[self.item].fields, self.record[section].get(self.item)
        return not all(untouched(fields, as_mapping(row)) for row in as_list(rows))

    def references(self) -> Iterator[tuple[str, Json, str, int]]:
        """The cells that name a row of this item, as (item, row, field, the row named from 0)."""
        borrowed = self.section == "items" and not self.has_readings("as_found")
        for section in SECTIONS if borrowed else (self.section,):
            for name, item in self.method.items.items():
                keys = [key for key, field in item.fields.items() if field.row_of == self.item]
                for row in map(as_mapping, as_list(self.record[section].get(name))):
                    for key in keys:
                        text = text_of(row.get(key)) or item.fields[key].default or ""
                        try:
                            yield name, row, key, int(read_number(text)) - 1
                        except ReadingError:
                            continue

    def renumber(self, start: int, by: int) -> None:
        for _name, row, key, named in list(self.references()):
            if named >= start:
                row[key] = str(named + by + 1)


@contextmanager
def _changing(user: User, session: Session, revision: int, path: str) -> Iterator[Tables]:
    with transaction.atomic():
        session = locked_draft(user, session)
        refuse_if_stale(session, revision)
        tables = Tables(session, path)
        yield tables
        write_draft(user, session, tables.record, tables.move)


def insert_rows(
    user: User, session: Session, revision: int, path: str, at: int, count: int = 1
) -> None:
    """Adds blank rows to the item at `path`: `count` at its end, or one before row `at`."""
    with _changing(user, session, revision, path) as tables:
        rows = tables.rows
        if len(rows) + count > MAX_ROWS:
            message = _("An item may have at most %(limit)d rows.") % {"limit": MAX_ROWS}
            raise Invalid(message, code="too_many")
        if at < len(rows):
            tables.renumber(at, 1)
            tables.move, count = (None, f"{path}.{at}"), 1
        rows[at:at] = [blank_row(tables.method, tables.item) for _ in range(count)]


def remove_row(user: User, session: Session, revision: int, path: str, at: int) -> None:
    with _changing(user, session, revision, path) as tables:
        if at >= len(tables.rows):
            raise no_such_place()
        if len(tables.rows) == 1:
            raise Invalid(_("A table keeps one row. Clear its cells instead."), code="last_row")
        for name, row, _key, named in tables.references():
            item = tables.method.items[name]
            if named == at and not untouched(item.fields, row):
                message = _("Readings under “%(item)s” name this row. Change them first.")
                raise Invalid(message % {"item": in_language(item.title)}, code="row_in_use")
        del tables.rows[at]
        tables.renumber(at + 1, -1)
        tables.move = (f"{path}.{at}", None)


def set_adjusted(user: User, session: Session, revision: int, item: str, adjusted: bool) -> None:
    """After an adjustment an item's readings so far are those as found, and it is done again."""
    with _changing(user, session, revision, f"items.{item}") as tables:
        found, left = tables.record["as_found"], tables.record["items"]
        if adjusted == bool(found.get(item)):
            return
        if adjusted:
            found[item], left[item] = left[item], points_of(tables.method, left)[item]
            tables.move = (f"items.{item}", f"as_found.{item}")
        elif not tables.has_readings("items"):
            left[item] = found.pop(item)
            tables.move = (f"as_found.{item}", f"items.{item}")
        elif not tables.has_readings("as_found"):
            del found[item]
            tables.move = (f"as_found.{item}", None)
        else:
            message = _("There are readings both before and after. Clear one of the two first.")
            raise Invalid(message, code="both_measured")
