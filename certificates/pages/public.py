"""What anyone may see who holds a certificate: its QR code leads here."""

from http import HTTPStatus
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.csrf import csrf_exempt

from certificates.documents import issued_as
from certificates.models import Certificate
from certificates.signing import root_certificate_pem
from laboratory import files
from laboratory.pages.forms import refusals_shown_on
from laboratory.refusals import Invalid
from laboratory.web.throttling import throttled


class CopyForm(forms.Form):
    file = forms.FileField(
        label=_("The certificate’s PDF"),
        help_text=_("It is compared with the file that the lab issued, and is not kept."),
        widget=forms.FileInput({"accept": ".pdf,application/pdf"}),
    )


@login_not_required
@csrf_exempt  # an upload changes nothing, and a phone's scanner may keep no cookies
@throttled
def verification(request: HttpRequest, token: str = "") -> HttpResponse:
    asked = Certificate.objects.filter(token=token).first() if token else None
    form = CopyForm(request.POST, request.FILES) if request.method == "POST" else CopyForm()
    context: dict[str, Any] = {
        "form": form,
        "certificate": asked,
        "is_unknown": token and not asked,
    }
    if form.is_valid():
        with refusals_shown_on(form):
            context |= _verdict_on(files.read_upload(form.cleaned_data["file"], "file"), asked)
            context["form"] = CopyForm()
    status = HTTPStatus.BAD_REQUEST if form.errors else HTTPStatus.OK
    response = render(
        request,
        "certificates/verification.html",
        context,
        status=HTTPStatus.NOT_FOUND if context["is_unknown"] else status,
    )
    response["X-Robots-Tag"] = "noindex"
    return response


def _verdict_on(pdf: bytes, asked: Certificate | None) -> dict[str, Any]:
    if b"%PDF-" not in pdf[:1024]:
        raise Invalid(_("This file is not a PDF."), code="not_pdf", path="file")
    found = issued_as(pdf)
    if found is None:
        # Nothing on the page may then look like an approval of that file.
        return {"is_not_original": True, "certificate": None}
    other = asked if asked and asked != found else None
    return {"is_original": True, "certificate": found, "asked_for": other, "is_unknown": False}


@login_not_required
@throttled
def root_certificate(request: HttpRequest) -> FileResponse:
    return files.attachment(root_certificate_pem(), "root-certificate.crt")
