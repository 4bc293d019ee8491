"""The audit trail. Each subject's events form a chain, sealed by a key outside the database."""

import hmac
import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import IntegrityError, models, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from laboratory.models import AuditEvent, User
from laboratory.models.audit import subject_of
from laboratory.models.base import Row, Searchable, locked
from laboratory.refusals import Invalid
from laboratory.storage.bulk import insert_all
from laboratory.storage.secrets import stored_secret

Changes = dict[str, tuple[Any, Any]]  # a field's or a cell's path: its old and its new value

UNAUDITED = {"id", "password", "last_login", "search_text"}


def append(
    actor: User | None,
    subject: models.Model,
    action: str,
    changes: Changes | None = None,
    reason: str = "",
) -> AuditEvent:
    """Adds an event. The caller holds the subject's lock; a worker acts as nobody."""
    last = AuditEvent.objects.about(subject).last()
    event = _after(last, actor, subject, action, changes, reason)
    event.save()
    return event


def _after(
    last: AuditEvent | None,
    actor: User | None,
    subject: models.Model,
    action: str,
    changes: Changes | None,
    reason: str,
) -> AuditEvent:
    event = AuditEvent(
        subject=subject_of(subject),
        sequence=last.sequence + 1 if last else 1,
        at=timezone.now(),
        actor=actor,
        action=action,
    )
    content = {
        "subject": event.subject,
        "sequence": event.sequence,
        "at": event.at.isoformat(),
        "actor": actor and {"id": actor.pk, "username": actor.username, "name": actor.name},
        "action": action,
        "changes": changes or {},
        "reason": reason,
        "previous": last.hash if last else "",
    }
    event.content = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    event.hash = seal(event.content)
    return event


@transaction.atomic
def note_download(actor: User, subject: models.Model, document: str) -> None:
    append(actor, locked(subject), "downloaded", {"document": (None, document)})


def seal(content: str) -> str:
    key = stored_secret(_key_in(settings.KEY_DIR))
    return hmac.digest(key.encode(), content.encode(), "sha256").hex()


@cache
def _key_in(folder: Path) -> Path:
    """Joining a path takes longer than sealing an event."""
    return folder / "audit.key"


@transaction.atomic
def write(actor: User | None, row: Row, values: Mapping[str, Any]) -> Row:
    """Gives a new or a stored row these values, checks it, saves it and records what changed."""
    is_new = row._state.adding
    row = row if is_new else locked(row)
    before = {} if is_new else state_of(row)
    save_checked(row, values)
    if changes := differences(before, state_of(row)):
        append(actor, row, "created" if is_new else "changed", changes)
    return row


def write_all(
    actor: User | None, writes: Sequence[tuple[Row, Mapping[str, Any]]], reason: str
) -> None:
    """`write` for many rows of one model. The caller has checked the values and locked the rows."""
    if not writes:
        return
    rows = type(writes[0][0])._default_manager
    stored = [row for row, _values in writes if row.pk]
    new = [row for row, _values in writes if not row.pk]
    earlier = AuditEvent.objects.filter(subject__in=map(subject_of, stored)).defer("content")
    last = {event.subject: event for event in earlier}
    told = []
    for row, values in writes:
        before = state_of(row) if row.pk else {}
        for name, value in values.items():
            setattr(row, name, value)
        if isinstance(row, Searchable):
            row.search_text = row._search_text()
        told.append((row, "changed" if row.pk else "created", differences(before, state_of(row))))
    insert_all(new)
    # Many times quicker than `bulk_update`.
    fields = [field.name for field in rows.model._meta.concrete_fields if not field.primary_key]
    rows.bulk_create(stored, update_conflicts=True, unique_fields=["id"], update_fields=fields)
    events = [
        _after(last.get(subject_of(row)), actor, row, action, changes, reason)
        for row, action, changes in told
        if changes
    ]
    insert_all(events)


def save_checked(row: models.Model, values: Mapping[str, Any], within: str = "") -> None:
    for name, value in values.items():
        setattr(row, name, value)
    try:
        row.full_clean()
    except ValidationError as error:
        raise Invalid.like(error, within) from error
    try:
        with transaction.atomic():
            row.save()
    except IntegrityError as error:
        message = _("Someone else has just saved the same thing. Look for it in the list.")
        raise Invalid(message, code="saved_twice") from error


def state_of(row: models.Model) -> dict[str, Any]:
    fields = (field for field in row._meta.concrete_fields if field.name not in UNAUDITED)
    return {field.name: field.value_from_object(row) for field in fields}


def differences(before: Mapping[str, Any], after: Mapping[str, Any]) -> Changes:
    old, new = dict(_cells(before)), dict(_cells(after))
    return {
        path: (old.get(path), new.get(path)) for path in old | new if old.get(path) != new.get(path)
    }


def _cells(value: Any, *path: str) -> Iterator[tuple[str, Any]]:
    """Every value that is not blank, by its dotted path."""
    if isinstance(value, Mapping | list):
        for key, inner in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _cells(inner, *path, str(key))
    elif value not in (None, ""):
        yield ".".join(path), value.isoformat() if isinstance(value, date) else value
