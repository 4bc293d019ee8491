from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from instruments.actions.outside import remove_outside, save_outside
from instruments.actions.standards import download_scan
from instruments.models import OutsideCalibration
from instruments.pages.devices import visible_device
from instruments.pages.tables import UNBROKEN
from laboratory.pages.context import Request
from laboratory.pages.forms import ScannedForm, edit_page


class OutsideForm(ScannedForm[OutsideCalibration]):
    class Meta(ScannedForm.Meta):
        model = OutsideCalibration
        fields = ["issuer", "number", "calibrated_on", "due_on"]


class OutsideTable(tables.Table):
    issuer = tables.Column()
    number = tables.Column()
    calibrated_on = tables.Column(attrs=UNBROKEN)
    due_on = tables.Column(attrs=UNBROKEN)
    scan = tables.Column()
    edit = tables.Column(_("Edit"), "pk", linkify=("outside-edit", [tables.A("pk")]))

    def render_scan(self, record: OutsideCalibration) -> str:
        url = reverse("outside-scan", args=[record.pk])
        return format_html('<a href="{}">{}</a>', url, _("Download"))

    def render_edit(self) -> str:
        return str(_("Edit"))


def _calibration(request: Request, pk: int) -> OutsideCalibration:
    return get_object_or_404(OutsideCalibration.objects.visible_to(request.user), pk=pk)


def add(request: Request, pk: int) -> HttpResponse:
    calibration = OutsideCalibration(device=visible_device(request, pk))
    return _form(request, calibration, _("Add an outside calibration"))


def edit(request: Request, pk: int) -> HttpResponse:
    return _form(request, _calibration(request, pk), _("Correct an outside calibration"))


def _form(request: Request, calibration: OutsideCalibration, title: Any) -> HttpResponse:
    return edit_page(
        request,
        OutsideForm,
        calibration,
        save_outside,
        "instruments/outside_form.html",
        above=calibration.device,
        title=title,
        intro=_("One made elsewhere, or before LabCal. The customer sees it and its due date."),
        back=calibration.get_absolute_url(),
    )


@require_POST
def remove(request: Request, pk: int) -> HttpResponse:
    calibration = _calibration(request, pk)
    remove_outside(request.user, calibration)
    messages.success(request, _("Removed."))
    return redirect(calibration)


def scan(request: Request, pk: int) -> FileResponse:
    return download_scan(request.user, _calibration(request, pk))
