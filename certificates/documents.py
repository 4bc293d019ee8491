"""The files that pages and the API hand out, and whether one that comes back is genuine."""

import hashlib

from django.http import FileResponse
from django.utils.translation import gettext as _

from certificates.dcc import render_dcc
from certificates.freezing import present_snapshot, snapshot_of
from certificates.models import Certificate
from certificates.printing import render_certificate, render_record
from certificates.signing import check_signature
from instruments.models import Session
from laboratory import audit, files
from laboratory.models import Lab, User
from laboratory.refusals import Invalid, WrongState


def certificate_pdf(user: User, certificate: Certificate) -> FileResponse:
    pdf = issued_pdf(certificate)
    audit.note_download(user, certificate, "certificate")
    return files.attachment(pdf, f"{certificate.number}.pdf")


def issued_pdf(certificate: Certificate) -> bytes:
    """Never hands out a file other than the one that was issued."""
    _require_issued(certificate)
    return _unchanged(certificate, "PDF", certificate.pdf, certificate.sha256)


def certificate_dcc(user: User, certificate: Certificate) -> FileResponse:
    dcc = issued_dcc(certificate)
    audit.note_download(user, certificate, "dcc")
    response = files.attachment(dcc, f"{certificate.number}.xml")
    response["Content-Type"] = "application/xml"  # the guess differs between machines
    return response


def issued_dcc(certificate: Certificate) -> bytes:
    """The file in its PDF. For a PDF from before they held one, it is drawn from the snapshot."""
    _require_issued(certificate)
    if not certificate.dcc:
        return render_dcc(certificate.snapshot, certificate.session.method)
    return _unchanged(certificate, "DCC", certificate.dcc, certificate.dcc_sha256)


def _unchanged(certificate: Certificate, kind: str, name: str, sha256: str) -> bytes:
    if (content := files.unchanged(name, sha256)) is None:
        message = _(
            "The stored %(kind)s of %(number)s is missing or damaged. "
            "Ask the lab to restore it from a backup."
        )
        values = {"kind": kind, "number": certificate.number}
        raise WrongState(message % values, code=f"{kind.lower()}_damaged")
    return content


def _require_issued(certificate: Certificate) -> None:
    if not certificate.pdf:
        raise WrongState(_("This certificate has not been issued."), code="not_issued")


def raw_record_pdf(user: User, session: Session) -> FileResponse:
    pdf = render_record(present_snapshot(session, Lab.current()))
    audit.note_download(user, session, "record")
    return files.attachment(pdf, f"{session.number}.pdf")


def draft_certificate_pdf(user: User, session: Session) -> FileResponse:
    draft = render_certificate(snapshot_of(session, Lab.current()), draft=True)
    audit.note_download(user, session, "draft")
    return files.attachment(draft.pdf, f"{session.number}-draft.pdf")


def certificate_in(pdf: bytes) -> Certificate:
    """The certificate that this file is, byte for byte. A signature alone misses its padding."""
    check_signature(pdf)
    certificate = issued_as(pdf)
    if certificate is None:
        raise Invalid(_("This is not a file that this lab issued."), code="not_issued_here")
    return certificate


def issued_as(pdf: bytes) -> Certificate | None:
    """By its SHA-256 alone, so that a stranger's file need not be parsed."""
    return Certificate.objects.filter(sha256=hashlib.sha256(pdf).hexdigest()).first()
