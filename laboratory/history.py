"""The audit trail in words: who did what and when, each old and new value, and why."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from laboratory.models import AuditEvent

ACTIONS = {
    "created": gettext_lazy("Created"),
    "changed": gettext_lazy("Changed"),
    "edited": gettext_lazy("Changed"),
    "rows_moved": gettext_lazy("Rows changed"),
    "logger_file_added": gettext_lazy("Logger's file added"),
    "scans_taken": gettext_lazy("Scans taken from a logger"),
    "submitted": gettext_lazy("Submitted"),
    "computed": gettext_lazy("Results computed"),
    "verified": gettext_lazy("Verified"),
    "returned": pgettext_lazy("a record, to its calibrator", "Returned"),
    "approved": pgettext_lazy("an event", "Approved"),
    "issued": pgettext_lazy("an event", "Issued"),
    "voided": gettext_lazy("Voided"),
    "revoked": gettext_lazy("Revoked"),
    "replaced": gettext_lazy("Replaced"),
    "replacement_opened": gettext_lazy("Replacement opened"),
    "replacement_given_up": gettext_lazy("Replacement given up"),
    "judged": gettext_lazy("Judged after a finding"),
    "released": gettext_lazy("Released from a hold"),
    "doubt_ended": gettext_lazy("Doubt ended"),
    "closed": pgettext_lazy("a finding", "Closed"),
    "authorised": gettext_lazy("Authorisation changed"),
    "downloaded": gettext_lazy("Downloaded"),
    "account_added": gettext_lazy("User added"),
    "password_set": gettext_lazy("Password set"),
    "token_created": gettext_lazy("API token created"),
    "token_revoked": gettext_lazy("API token revoked"),
    "signed_in": gettext_lazy("Signed in"),
    "signed_out": gettext_lazy("Signed out"),
    "sign_in_failed": gettext_lazy("Sign-in refused"),
    "confirmation_failed": gettext_lazy("Confirmation refused"),
    "locked_out": gettext_lazy("Locked out"),
    "lockout_lifted": gettext_lazy("Lockout lifted"),
    "reset_link_made": gettext_lazy("Password link made"),
    "reset_link_mailed": gettext_lazy("Password link mailed"),
    "second_factor_on": gettext_lazy("Authenticator app added"),
    "second_factor_off": gettext_lazy("Authenticator app removed"),
    "recovery_code_used": gettext_lazy("Recovery code used"),
    "invited": gettext_lazy("User invited"),
    "invitation_withdrawn": gettext_lazy("Invitation withdrawn"),
    "reminded": gettext_lazy("Reminder sent"),
    "backed_up": gettext_lazy("Backed up"),
    "key_loaded": gettext_lazy("Signing key loaded"),
    "key_rotated": gettext_lazy("Signing key renewed"),
    "version_stored": gettext_lazy("Version stored"),
    "retired": pgettext_lazy("a method", "Retired"),
    "discarded": pgettext_lazy("a draft of a method", "Discarded"),
}
# What an event records besides its subject's own fields.
NAMES = {
    "account": gettext_lazy("User name"),
    "address": gettext_lazy("Network address"),
    "dcc": gettext_lazy("DCC file"),
    "decision": gettext_lazy("Decision"),
    "digest": gettext_lazy("SHA-256 of the file"),
    "document": gettext_lazy("Document"),
    "due_on": gettext_lazy("Due on"),
    "finding": gettext_lazy("Finding"),
    "invitation": gettext_lazy("Invitation"),
    "is_demo": gettext_lazy("Demo lab"),
    "lines": gettext_lazy("Devices"),
    "logger_channels": gettext_lazy("Sensors and channels"),
    "logger_conversion": gettext_lazy("Conversion"),
    "logger_file": gettext_lazy("Logger's file"),
    "logger_lines": gettext_lazy("Lines of the file"),
    "note": gettext_lazy("Why"),
    "number": gettext_lazy("Certificate number"),
    "outside_calibration": gettext_lazy("Calibration made elsewhere"),
    "record": gettext_lazy("Record"),
    "record_sha256": gettext_lazy("SHA-256 of the record"),
    "replaced_by": gettext_lazy("Replaced by"),
    "replaces": gettext_lazy("Replaces"),
    "results_sha256": gettext_lazy("SHA-256 of the results"),
    "sha256": gettext_lazy("SHA-256 of the PDF"),
    "signing_key": gettext_lazy("Signing key"),
    "snapshot_sha256": gettext_lazy("SHA-256 of the contents"),
    "token": gettext_lazy("API token"),
    "version": gettext_lazy("Version"),
    "work": gettext_lazy("Certificate or record"),
    "wrong": gettext_lazy("What was wrong"),
}
DOCUMENTS = {
    "affected": gettext_lazy("List of the affected work"),
    "certificate": gettext_lazy("Certificate"),
    "dcc": gettext_lazy("Digital Calibration Certificate"),
    "draft": gettext_lazy("Draft certificate"),
    "file": gettext_lazy("Assessor's file"),
    "label": gettext_lazy("Calibration label"),
    "record": gettext_lazy("Raw record"),
    "report": gettext_lazy("Uncertainty report"),
    "scan": gettext_lazy("Scan"),
    "spreadsheet": gettext_lazy("Spreadsheet"),
}


@dataclass(frozen=True)
class Change:
    path: str
    name: str
    old: str
    new: str


@dataclass(frozen=True)
class Entry:
    event: AuditEvent
    about: str
    at: datetime
    who: str  # their name at the time; empty for a worker or a command
    action: str
    changes: list[Change]
    reason: str


class Narrator:
    """Tells the events of one row, by its model's labels."""

    def __init__(self, row: Any) -> None:
        self.row = row
        self._related: dict[tuple[object, object], str] = {}

    def entry(self, event: AuditEvent) -> Entry:
        says = event.says
        return Entry(
            event=event,
            about=str(self.row),
            at=event.at,
            who=says["actor"]["name"] if says["actor"] else "",
            action=str(ACTIONS.get(event.action) or _in_words(event.action)),
            changes=list(self.changes(says["changes"])),
            reason=says["reason"],
        )

    def changes(self, changes: Mapping[str, Sequence[Any]]) -> Iterator[Change]:
        for path, (old, new) in changes.items():
            if change := self.change(path, old, new):
                yield change

    def change(self, path: str, old: Any, new: Any) -> Change | None:
        """None for what only keeps the books, such as the id of a line's own order."""
        model, field, names = type(self.row), None, []
        for step in path.split("."):
            if step.isdigit():
                names.append(_("row %(number)d") % {"number": int(step) + 1})
                continue
            field = _field(model, step)
            if names and field and field.many_to_one and field.related_model is type(self.row):
                return None
            if field and field.one_to_many:
                model = field.related_model
            names.append(str(_label(field) or NAMES.get(step) or _in_words(step)))
        if path == "document":
            new = DOCUMENTS.get(new, new)
        return Change(path, ", ".join(names), self.shown(field, old), self.shown(field, new))

    def shown(self, field: Any, value: Any) -> str:
        if value is None or value == "":
            return ""
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        if field and field.many_to_one:
            key = (field.related_model, value)
            if key not in self._related:
                found = field.related_model._default_manager.filter(pk=value).first()
                self._related[key] = str(found or value)
            return self._related[key]
        if getattr(field, "choices", None):
            return str(dict(field.flatchoices).get(value, value))
        return str(value)


def _field(model: type[models.Model], name: str) -> Any:
    try:
        return model._meta.get_field(name)
    except FieldDoesNotExist:
        return None


def _label(field: Any) -> str:
    """A field's label, unless Django only made one up from its name."""
    label = str(getattr(field, "verbose_name", ""))
    return "" if not field or label == field.name.replace("_", " ") else label


def _in_words(name: str) -> str:
    return str(capfirst(name.replace("_", " ")))
