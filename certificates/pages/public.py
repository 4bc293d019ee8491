"""What anyone may see who holds a certificate: its QR code leads here."""

from http import HTTPStatus

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from certificates.models import Certificate


@login_not_required
def verification(request: HttpRequest, token: str) -> HttpResponse:
    certificate = Certificate.objects.filter(token=token).first()
    status = HTTPStatus.OK if certificate else HTTPStatus.NOT_FOUND
    response = render(
        request, "certificates/verification.html", {"certificate": certificate}, status=status
    )
    response["X-Robots-Tag"] = "noindex"
    return response
