"""Backups as the lab's audit trail knows them."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from django.db import transaction

from laboratory import audit
from laboratory.models import AuditEvent, Lab
from laboratory.models.base import locked

ACTION = "backed_up"


@dataclass(frozen=True)
class LastBackup:
    at: datetime
    file: str
    size: int  # bytes
    encrypted: bool


@transaction.atomic
def record_backup(file: Path, *, encrypted: bool) -> None:
    # A file's name need not be valid text, and the trail must be.
    name = bytes(file).decode(errors="replace")
    facts = {"file": name, "size": file.stat().st_size, "encrypted": encrypted}
    audit.append(None, locked(Lab.current()), ACTION, audit.differences({}, facts))


def last_backup() -> LastBackup | None:
    event = AuditEvent.objects.about(Lab.current()).filter(action=ACTION).last()
    if event is None:
        return None
    return LastBackup(event.at, **{name: new for name, (_, new) in event.says["changes"].items()})
