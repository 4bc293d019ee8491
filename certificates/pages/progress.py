"""How the worker is getting on with a record or a certificate, for a page that keeps asking."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from http import HTTPStatus

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.models import Certificate
from instruments.models import Session
from laboratory.models import AuditEvent
from laboratory.pages.context import Request

PATIENCE = timedelta(seconds=45)  # longer than the sweep takes to send a lost message again


@dataclass(frozen=True)
class Progress:
    phase: str  # working, unattended or failed
    words: str
    failure: str
    page_url: str
    retry_url: str


def progress_of_results(session: Session) -> Progress | None:
    if session.results is not None or session.submitted_at is None:
        return None
    failed = _("The results could not be computed. The worker will keep trying.")
    return Progress(
        _phase(session.submitted_at, session.failure),
        failed if session.failure else _("The worker is computing the results."),
        session.failure,
        session.get_absolute_url(),
        reverse("session-retry", args=[session.pk]),
    )


def progress_of_issue(certificate: Certificate) -> Progress | None:
    if certificate.state != Certificate.State.APPROVED:
        return None
    failed = _("The certificate could not be issued. The worker will keep trying.")
    return Progress(
        _phase(certificate.approved_at, certificate.failure),
        failed if certificate.failure else _("The worker is drawing and signing the PDF."),
        certificate.failure,
        certificate.get_absolute_url(),
        reverse("certificate-retry", args=[certificate.pk]),
    )


def _phase(owed_since: datetime, failure: str) -> str:
    if failure:
        return "failed"
    lately = timezone.now() - PATIENCE
    if owed_since > lately:
        return "working"
    # A worker with a long queue is still finishing other work.
    finished = AuditEvent.objects.filter(action__in=("computed", "issued")).order_by("-id").first()
    return "working" if finished and finished.at > lately else "unattended"


def answer_to_poll(request: Request, progress: Progress | None) -> HttpResponse | None:
    """While work is owed, only its notice is drawn anew, and only when it has changed."""
    if progress is None or "HX-Request" not in request.headers:
        return None
    if request.GET.get("phase") == progress.phase:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    reply = render(request, "certificates/progress.html", {"progress": progress})
    reply["HX-Retarget"] = reply["HX-Reselect"] = "#progress"
    return reply
