"""Ending a certificate's validity, in a way that the database alone cannot take back."""

from django.db import transaction
from django.utils import timezone

from certificates.following.due import redate
from certificates.following.notices import tell_customer
from certificates.models import Certificate
from laboratory import audit, files
from laboratory.models import Lab, User

FOLDER = "withdrawals"


def withdraw(
    actor: User | None,
    certificate: Certificate,
    state: Certificate.State,
    reason: str,
    changes: audit.Changes | None = None,
) -> None:
    """The caller holds the certificate's lock."""
    changes = {"state": (certificate.state, state)} | (changes or {})
    certificate.state, certificate.reason = state, reason
    certificate.withdrawn_at = timezone.now()
    certificate.save()
    event = audit.append(actor, certificate, state, changes, reason)
    for entry in certificate.session.traceability_certificates.all():  # it was a standard's
        audit.write(actor, entry, {"withdrawn_on": Lab.current().today()})
    tell_customer(certificate)
    redate(certificate.session.device)
    # A chain cut off before this event would look whole, so the file store keeps a copy of it.
    transaction.on_commit(lambda: files.store(FOLDER, event.content.encode(), ".json"), robust=True)
