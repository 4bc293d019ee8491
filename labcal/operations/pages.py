from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from labcal.operations.jobs import retry_failed
from labcal.operations.status import status_for
from laboratory.pages.context import Request


def status(request: Request) -> HttpResponse:
    context = {"title": _("System status"), "status": status_for(request.user)}
    return render(request, "labcal/status.html", context)


@require_POST
def retry(request: Request) -> HttpResponse:
    retry_failed(request.user)
    messages.success(request, _("What failed is being tried again."))
    return redirect("status")
