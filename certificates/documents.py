"""The PDFs that pages and the API hand out, and whether one that comes back is genuine."""

import hashlib

from django.http import FileResponse
from django.utils.translation import gettext as _

from certificates.freezing import snapshot_of
from certificates.models import Certificate
from certificates.printing import render_certificate, render_record
from certificates.signing import check_signature
from instruments.models import Session
from laboratory import files
from laboratory.models import Lab
from laboratory.refusals import Invalid, WrongState


def certificate_pdf(certificate: Certificate) -> FileResponse:
    if not certificate.pdf:
        raise WrongState(_("This certificate has not been issued."), code="not_issued")
    return files.download(certificate.pdf, certificate.number)


def raw_record_pdf(session: Session) -> FileResponse:
    """An approved record prints as its certificate froze it, any other as it stands."""
    certificate = session.certificates.not_void().first()
    snapshot = certificate.snapshot if certificate else snapshot_of(session, Lab.current())
    return files.attachment(render_record(snapshot), f"{session.number}.pdf")


def draft_certificate_pdf(session: Session) -> FileResponse:
    draft = render_certificate(snapshot_of(session, Lab.current()), draft=True)
    return files.attachment(draft.pdf, f"{session.number}-draft.pdf")


def certificate_in(pdf: bytes) -> Certificate:
    """The certificate that this file is, byte for byte. A signature alone misses its padding."""
    check_signature(pdf)
    certificate = Certificate.objects.filter(sha256=hashlib.sha256(pdf).hexdigest()).first()
    if certificate is None:
        raise Invalid(_("This is not a file that this lab issued."), code="not_issued_here")
    return certificate
