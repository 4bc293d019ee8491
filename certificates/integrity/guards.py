"""What the database refuses to change, whoever asks."""

from certificates.integrity.digests import CERTIFICATE_FIELDS, CHECK_FIELDS, RECORD_FIELDS
from certificates.models import Certificate, Replacement
from instruments.models import MethodVersion, Session, StandardUse
from laboratory.models import AuditEvent
from laboratory.storage.triggers import Trigger, changed, exists, keep


def guards() -> list[Trigger]:
    record = changed(Session, "id", "state", *RECORD_FIELDS, *CHECK_FIELDS)
    old, new = _issued("OLD.session_id"), _issued("NEW.session_id")
    return [
        *keep(AuditEvent),
        *keep(MethodVersion),
        *keep(Certificate, update=_rewrites_a_certificate()),
        *keep(Replacement, update=changed(Replacement, "id", "original", "session", "reason")),
        *keep(Session, _issued("OLD.id"), update=f"{record} AND {_issued('OLD.id')}"),
        *keep(StandardUse, old, update=f"{old} OR {new}", insert=new),
        *keep(Session.observers.through, old, update=f"{old} OR {new}", insert=new),
    ]


def _issued(session_id: str) -> str:
    condition = f"issued.session_id = {session_id} AND issued.issued_at IS NOT NULL"
    return exists(f"{Certificate._meta.db_table} AS issued", condition)


def _rewrites_a_certificate() -> str:
    """Its words are fixed at approval and its files at issue, and its state only moves on."""
    return " OR ".join(
        [
            changed(Certificate, "id", *CERTIFICATE_FIELDS),
            "OLD.state <> 'approved' AND "
            + changed(Certificate, "issued_at", "pdf", "sha256", "dcc"),
            "OLD.state = 'issued' AND NEW.state NOT IN ('issued', 'replaced', 'revoked')",
            "OLD.state NOT IN ('approved', 'issued') AND "
            + changed(Certificate, "state", "reason", "withdrawn_at"),
        ]
    )
