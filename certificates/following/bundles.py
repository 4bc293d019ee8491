"""Several certificates as one download."""

import io
import re
import zipfile
from datetime import date

from django.http import FileResponse
from django.utils.translation import gettext as _

from certificates.documents import issued_dcc, issued_pdf
from certificates.models import Certificate
from instruments.models import Customer
from laboratory import audit, files
from laboratory.models import User
from laboratory.refusals import Invalid

MOST_IN_A_ZIP = 500


def certificates_zip(
    user: User,
    customer: Customer,
    issued_from: date | None = None,
    issued_until: date | None = None,
) -> FileResponse:
    """The customer's certificates that stand, each as it was issued and with its DCC."""
    period = (issued_from or date.min, issued_until or date.max)
    visible = Certificate.objects.visible_to(user).filter(
        customer=customer, issued_on__range=period
    )
    standing = visible.filter(state=Certificate.State.ISSUED).defer("snapshot_text")
    chosen = list(standing[: MOST_IN_A_ZIP + 1])
    if not chosen:
        raise Invalid(_("No certificate stands for these dates."), code="nothing_to_download")
    if len(chosen) > MOST_IN_A_ZIP:
        message = _("One ZIP holds at most %(limit)d certificates. Choose a shorter period.")
        raise Invalid(message % {"limit": MOST_IN_A_ZIP}, code="too_many")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for certificate in chosen:
            name = re.sub(r"[^\w.-]", "_", certificate.number)
            archive.writestr(f"{name}.pdf", issued_pdf(certificate))
            archive.writestr(f"{name}.xml", issued_dcc(certificate), zipfile.ZIP_DEFLATED)
    for certificate in chosen:
        audit.note_download(user, certificate, "certificate")
    return files.attachment(content.getvalue(), "certificates.zip")
