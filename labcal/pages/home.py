"""Each role's own work."""

from collections.abc import Iterator

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from certificates.models import Certificate
from certificates.pages.certificates import CertificateTable
from instruments.models import Session
from instruments.pages.tables import SessionTable
from labcal.pages.excerpts import Excerpt, excerpt
from laboratory.models import User
from laboratory.pages.context import Request


def home(request: Request) -> HttpResponse:
    context = {"title": _("Home"), "excerpts": list(_work_of(request.user))}
    return render(request, "labcal/home.html", context)


def _work_of(user: User) -> Iterator[Excerpt]:
    sessions = Session.objects.visible_to(user).listed()
    for is_mine, state, rows in (
        (user.is_calibrator, Session.State.DRAFT, sessions.filter(calibrator=user)),
        (user.is_verifier, Session.State.SUBMITTED, sessions),
        (user.is_approver, Session.State.VERIFIED, sessions),
    ):
        if is_mine:
            waiting, empty = rows.filter(state=state), _("Nothing is waiting for you.")
            yield excerpt(state.label, waiting, SessionTable, "sessions", empty, state=state)
    certificates = Certificate.objects.visible_to(user).listed()
    yield excerpt(
        _("Certificates"), certificates, CertificateTable, "certificates", _("No certificates yet.")
    )
