"""The history of anything that the lab keeps, with that of the rows which belong to it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import Model, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from certificates.models import Certificate
from certificates.reviewing.cells import cell_at, rows_at
from instruments.models import (
    Customer,
    Decision,
    Device,
    Finding,
    LabMethod,
    MethodDraft,
    Order,
    Session,
    Standard,
)
from instruments.wording import in_language
from laboratory.actions.authorisations import ALL_METHODS
from laboratory.history import Change, Entry, Narrator
from laboratory.models import AuditEvent, Lab, Role, User
from laboratory.models.audit import subject_of

KINDS: dict[str, Any] = {
    "certificates": Certificate,
    "customers": Customer,
    "devices": Device,
    "findings": Finding,
    "lab": Lab,
    "method-drafts": MethodDraft,
    "methods": LabMethod,
    "orders": Order,
    "people": User,
    "sessions": Session,
    "standards": Standard,
}
STEPS = (
    *("created", "submitted", "returned", "verified", "approved", "issued"),
    *("voided", "replacement_opened", "replacement_given_up", "replaced", "revoked"),
    *("released", "judged"),
)
REPEATED = Q(action="approved", subject__startswith="certificates.")  # its record tells of it too
BOOKKEEPING = ("round_up", "return_reason", "revision")


class RowNarrator(Narrator):
    """Knows the words of the apps above the laboratory."""

    def change(self, path: str, old: Any, new: Any) -> Change | None:
        if path == "decision":
            old, new = (outcome and Decision.Outcome(outcome).label for outcome in (old, new))
        elif path.startswith("authorisation."):
            role, code = path.split(".")[1:]
            method = _("All methods") if code == ALL_METHODS else LabMethod.objects.get(code=code)
            return Change(path, f"{Role(role).label}, {method}", old or "", new or "")
        return super().change(path, old, new)


class RecordNarrator(RowNarrator):
    """Names a record's cells as its method does."""

    def changes(self, changes: Mapping[str, Sequence[Any]]) -> Iterator[Change]:
        for path, (old, new) in changes.items():
            if path == "frozen_standards":
                for role, entries in new.items():
                    used = "; ".join(f"{e['number']} ({e['certificate']})" for e in entries)
                    yield Change(f"{path}.{role}", self._role(role), "", used)
            elif path == "frozen_scope":
                rows = "\n".join(" · ".join(filter(None, row.values())) for row in new)
                yield Change(path, _("Accredited scope"), "", rows or _("None for this method"))
            elif path == "cross_check_sha256":
                yield Change(path, _("SHA-256 of the Monte Carlo check"), "", new)
            elif path not in BOOKKEEPING and (change := self.change(path, old, new)):
                yield change

    def change(self, path: str, old: Any, new: Any) -> Change | None:
        if cell := cell_at(self.row.method, path):
            return Change(path, *map(in_language, (cell.name, cell.shown(old), cell.shown(new))))
        if path.startswith("standards."):
            return Change(path, self._role(path.split(".")[1]), old or "", new or "")
        if path == "rows":  # added, removed, or moved to before an adjustment
            return self._move(old or "", new or "")
        if path == "number":  # of its certificate
            return Change(path, _("Certificate number"), old, new)
        return super().change(path, old, new)

    def _move(self, old: str, new: str) -> Change:
        was, now = (at and in_language(rows_at(self.row.method, at)) for at in (old, new))
        if not (old and new):
            return Change("rows", _("Row added") if new else _("Removed"), was, now)
        if old == new:
            return Change("rows", now, "", _("Its rows were replaced."))
        if new.startswith("as_found."):
            return Change("rows", was, "", _("Adjusted. The readings so far are kept, as found."))
        return Change("rows", now, "", _("Not adjusted after all"))

    def _role(self, name: str) -> str:
        role = self.row.method.standards.get(name)
        return _("Standard: %(role)s") % {"role": in_language(role.title) if role else name}


class History:
    def __init__(self, user: User, row: Model) -> None:
        self.row = row
        self._narrators = {
            subject_of(each): (RecordNarrator if isinstance(each, Session) else RowNarrator)(each)
            for each in (row, *_belonging_to(row))
        }
        events = AuditEvent.objects.visible_to(user).filter(subject__in=self._narrators)
        self.events: QuerySet[AuditEvent] = events.order_by("-id")

    @classmethod
    def of(cls, user: User, kind: str, pk: int) -> "History":
        if kind not in KINDS or not user.is_staff:
            raise Http404
        rows = Lab.objects.all() if kind == "lab" else KINDS[kind].objects.visible_to(user)
        return cls(user, get_object_or_404(rows, pk=pk))

    @property
    def has_several_subjects(self) -> bool:
        return len(self._narrators) > 1

    def steps(self) -> list[Entry]:
        """What people signed or decided, oldest first."""
        return self.told(self.events.filter(action__in=STEPS).exclude(REPEATED).reverse())

    def told(self, events: Iterable[AuditEvent]) -> list[Entry]:
        return [self._narrators[event.subject].entry(event) for event in events]


def _belonging_to(row: Model) -> Iterable[Model]:
    if isinstance(row, Certificate):
        return [row.session]
    if isinstance(row, Session):
        return row.certificates.all()
    if isinstance(row, Standard):
        return [*row.certificates.all(), *row.checks.all(), *row.outages.all(), *row.findings.all()]
    return []
