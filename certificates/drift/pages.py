"""Every result of a device or a standard, with its plot, its figures and the lab's advice."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from certificates.drift.devices import device_history
from certificates.drift.standards import standard_history
from certificates.drift.trails import History
from instruments.models import Device, Standard
from instruments.pages.devices import visible_device
from instruments.pages.standards import visible_standard
from laboratory.pages.context import Request

RESULTS_PER_PAGE = 12


def of_device(request: Request, pk: int) -> HttpResponse:
    device = visible_device(request, pk)
    return _page(request, device, device_history(request.user, device))


def of_standard(request: Request, pk: int) -> HttpResponse:
    standard = visible_standard(request, pk)
    return _page(request, standard, standard_history(standard))


def _page(request: Request, subject: Device | Standard, history: History) -> HttpResponse:
    context = {
        "title": _("Results over the years"),
        "subject": subject,
        "history": history,
        "page": Paginator(history.trails, RESULTS_PER_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "certificates/drift/all.html", context)
