import hashlib

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_noop

from certificates.dcc import render_dcc
from certificates.following import recall
from certificates.following.due import redate
from certificates.following.notices import tell_customer
from certificates.integrity.withdrawals import withdraw
from certificates.models import Certificate, Replacement
from certificates.printing import render_certificate
from certificates.signing import sign
from instruments.upkeep.doubts import holds_on
from laboratory import audit, files
from laboratory.models.base import locked
from laboratory.work import DOCUMENTS, noting_failure, task_in

HELD = gettext_noop("It is held, because one of its standards is in doubt.")


@task_in(DOCUMENTS)
def remind() -> None:
    recall.remind()


@task_in(DOCUMENTS)
def issue(certificate_id: int) -> None:
    """Renders and signs an approved certificate. Of two workers at once, the first one counts."""
    owed = Certificate.objects.owed_pdf().filter(pk=certificate_id)
    certificate = owed.first()
    if certificate is None or _is_held(certificate):
        return
    with noting_failure(owed):
        snapshot = certificate.snapshot
        dcc = render_dcc(snapshot, certificate.session.method)
        pdf = sign(render_certificate(snapshot, dcc=dcc), snapshot)
        with transaction.atomic():
            if not owed.select_for_update(no_key=True).first() or _is_held(certificate):
                return
            # Under the lock, so a worker that is late or has lost the database leaves no file.
            certificate.dcc = files.store("dcc", dcc, ".xml")
            stored = {"dcc": certificate.dcc, "pdf": files.store("certificates", pdf, ".pdf")}
            issued, digest = Certificate.State.ISSUED, hashlib.sha256(pdf).hexdigest()
            owed.update(state=issued, issued_at=timezone.now(), sha256=digest, failure="", **stored)
            changes = {
                "state": (certificate.state, issued),
                "sha256": ("", digest),
                "dcc": ("", certificate.dcc),
            }
            audit.append(None, certificate, "issued", changes)
            certificate.state = issued
            tell_customer(certificate)
            _retire_original(certificate)
            redate(certificate.session.device)


def _is_held(certificate: Certificate) -> bool:
    """It waits, and its page says why, until an approver releases or voids it."""
    if held := any(holds_on(certificate.session)):
        Certificate.objects.owed_pdf().filter(pk=certificate.pk).update(failure=HELD)
    return held


def _retire_original(certificate: Certificate) -> None:
    """The original stands until its replacement is issued, and no longer."""
    if replacement := Replacement.made_by(certificate.session):
        original = locked(replacement.original)
        if original.stands:  # one that was revoked meanwhile stays revoked
            successor: audit.Changes = {"replaced_by": ("", certificate.number)}
            withdraw(None, original, Certificate.State.REPLACED, replacement.reason, successor)
