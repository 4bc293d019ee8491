from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from certificates.reviewing.history import History
from laboratory.pages.context import Request

EVENTS_PER_PAGE = 100


def history(request: Request, kind: str, pk: int) -> HttpResponse:
    found = History.of(request.user, kind, pk)
    page = Paginator(found.events, EVENTS_PER_PAGE).get_page(request.GET.get("page"))
    context = {"title": _("History"), "history": found, "page": page, "entries": found.told(page)}
    return render(request, "certificates/history/history.html", context)
