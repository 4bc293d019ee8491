"""What Django refuses before any view of ours runs, in the shape of our own refusals."""

from http import HTTPStatus

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from laboratory.api.errors import ErrorSerializer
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
    return render(request, "refusal.html", {"refusal": refusal}, status=HTTPStatus.NOT_FOUND)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    refusal = Refusal(
        _("This page was opened before your last sign-in. Go back, reload it and try again."),
        code="csrf",
    )
    return render(request, "refusal.html", {"refusal": refusal}, status=HTTPStatus.FORBIDDEN)
