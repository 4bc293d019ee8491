import hashlib

from celery import shared_task
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from certificates.integrity.withdrawals import withdraw
from certificates.models import Certificate, Replacement
from certificates.printing import render_certificate
from certificates.signing import sign
from laboratory import audit, files
from laboratory.models.base import locked
from laboratory.work import noting_failure


@shared_task
def issue(certificate_id: int) -> None:
    """Renders and signs an approved certificate. Of two workers at once, the first one counts."""
    owed = Certificate.objects.owed_pdf().filter(pk=certificate_id)
    certificate = owed.first()
    if certificate is None:
        return
    with noting_failure(owed):
        pdf = sign(render_certificate(certificate.snapshot), certificate.snapshot)
        name, digest = files.store("certificates", pdf, ".pdf"), hashlib.sha256(pdf).hexdigest()
        with transaction.atomic():
            issued = Certificate.State.ISSUED
            if owed.update(
                state=issued, issued_at=timezone.now(), pdf=name, sha256=digest, failure=""
            ):
                changes = {"state": (certificate.state, issued), "sha256": ("", digest)}
                audit.append(None, certificate, "issued", changes)
                _retire_original(certificate)
    if not Certificate.objects.filter(pk=certificate_id, pdf=name).exists():
        default_storage.delete(name)


def _retire_original(certificate: Certificate) -> None:
    """The original stands until its replacement is issued, and no longer."""
    if replacement := Replacement.made_by(certificate.session):
        original = locked(replacement.original)
        if original.stands:  # one that was revoked meanwhile stays revoked
            successor: audit.Changes = {"replaced_by": ("", certificate.number)}
            withdraw(None, original, Certificate.State.REPLACED, replacement.reason, successor)
