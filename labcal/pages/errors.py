"""What Django refuses before any view of ours runs, in the shape of our own refusals."""

import sys
from http import HTTPStatus

from django.core.exceptions import RequestDataTooBig
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from laboratory.api.errors import ErrorSerializer
from laboratory.files import NO_ROOM, Unwritable
from laboratory.refusals import Refusal


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = (
        _("What was sent is larger than 2 MB.")
        if isinstance(exception, RequestDataTooBig)
        else _(
            "This request cannot be read. If you reached LabCal by a new address, "
            "an administrator must set it as LABCAL_PUBLIC_URL."
        )
    )
    # A page would read the request again, and fail as it did.
    return HttpResponse(message, "text/plain; charset=utf-8", HTTPStatus.BAD_REQUEST)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    refusal = Refusal(_("There is nothing for you at this address."), code="not_found")
    if request.path.startswith("/api/"):
        return JsonResponse(ErrorSerializer(refusal).data, status=HTTPStatus.NOT_FOUND)
    context = {"refusal": refusal, "title": _("Page not found")}
    return render(request, "refusal.html", context, status=HTTPStatus.NOT_FOUND)


def server_error(request: HttpRequest) -> HttpResponse:
    """Asks nothing of the database, which may be what failed."""
    error, template = sys.exception(), "503.html"
    if isinstance(error, OperationalError | InterfaceError):
        message = _(
            "LabCal cannot use its database just now. Keep this page open and try again in a "
            "minute. If it goes on, tell your administrator."
        )
        refusal, status = Refusal(message, code="database_down"), HTTPStatus.SERVICE_UNAVAILABLE
    elif isinstance(error, OSError) and error.errno in NO_ROOM:  # a large upload's temporary file
        refusal, status = Unwritable.because(error), Unwritable.status
    else:
        refusal = Refusal(_("Something went wrong"), code="server_error")
        template, status = "500.html", HTTPStatus.INTERNAL_SERVER_ERROR
    if request.path.startswith("/api/"):
        return JsonResponse(ErrorSerializer(refusal).data, status=status)
    return HttpResponse(render_to_string(template, {"refusal": refusal}), status=status)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    refusal = Refusal(
        _("This page was opened before your last sign-in. Go back, reload it and try again."),
        code="csrf",
    )
    return render(request, "refusal.html", {"refusal": refusal}, status=HTTPStatus.FORBIDDEN)
