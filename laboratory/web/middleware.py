from collections.abc import Callable
from typing import Any

from django.http import (
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    HttpResponseNotAllowed,
    HttpResponsePermanentRedirect,
)
from django.middleware.common import CommonMiddleware
from django.middleware.gzip import GZipMiddleware
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from laboratory.models import User
from laboratory.pages.context import lab_of
from laboratory.refusals import Refusal

Handler = Callable[[HttpRequest], HttpResponse]

NOT_PAGES = ("/api/", "/healthz")
PAGE_VERBS = ("GET", "HEAD", "POST")
CONTENT_SECURITY_POLICY = (
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def protective_headers(get_response: Handler) -> Handler:
    """Pages run only our own scripts, and no cache keeps a lab's data."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        response.headers.setdefault("Cache-Control", "private, no-store")
        return response

    return middleware


class Addresses(CommonMiddleware):
    """Adds a missing slash, and keeps the verbs that no browser's form sends away from pages."""

    def process_request(self, request: HttpRequest) -> Any:
        if request.method not in PAGE_VERBS and not request.path.startswith(NOT_PAGES):
            return HttpResponseNotAllowed(PAGE_VERBS)
        return super().process_request(request)

    def response_redirect_class(self, url: str) -> HttpResponse:  # type: ignore[override]
        """After a 301 a client repeats a POST as a GET, and takes the list for a success."""
        return HttpResponsePermanentRedirect(url, preserve_request=True)


def lab_rules(get_response: Handler) -> Handler:
    """Pages keep the lab's time, and an approver who owes a second factor can only set it up."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path.startswith(NOT_PAGES):
            return get_response(request)
        user = request.user if isinstance(request.user, User) else None
        if user and user.owes_second_factor:
            allowed = [reverse(name) for name in ("second-factor-on", "logout", "set_language")]
            if request.path not in allowed:
                return redirect("second-factor-on")
        with timezone.override(user.lab_time_zone if user else lab_of(request).zone):
            return get_response(request)

    return middleware


class CompressText(GZipMiddleware):
    """Compresses pages, scripts and styles, and leaves downloads and the API's ETags alone."""

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        if response.get("Content-Type", "").startswith("text/"):
            return super().process_response(request, response)
        return response


class ShowRefusals(MiddlewareMixin):
    """A refusal that no form has shown at a field gets a page of its own."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refusal):
            return None
        page = render_to_string("refusal.html", {"refusal": error}, request)
        return HttpResponse(page, status=error.status, headers=error.headers)
