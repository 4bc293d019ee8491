"""Devices with their due dates and their progress, for the lab and for their owners."""

from datetime import date, timedelta
from typing import Any

import django_tables2 as tables
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from certificates.following.due import due_between
from certificates.following.progress import Stage, with_stages
from instruments.archiving.pages import InUse
from instruments.models import Device, OrderLine, OutsideCalibration, Session
from instruments.models.customers import DeviceQuerySet
from instruments.pages.outside import OutsideTable
from instruments.pages.tables import UNBROKEN, DatedTable, DeviceTable, SessionTable
from instruments.validity import NOTICE
from labcal.pages.device_exports import DEVICE_COLUMNS, with_last_calibration
from laboratory.exports import format_asked
from laboratory.models import Lab
from laboratory.pages.context import Request
from laboratory.pages.lists import export_of, list_page, one_of, plain_table, table_of
from laboratory.templatetags.facts import badge


def due_date(day: date, today: date) -> str:
    if day > today + NOTICE:
        return day.isoformat()
    mark = badge("bad", _("Overdue")) if day < today else badge("warn", _("Due soon"))
    return format_html("{} {}", day.isoformat(), mark)


def stage_badge(stage: str) -> str:
    return badge(stage, Stage(stage).label)


class DueTable(DatedTable, DeviceTable):
    due_on = tables.Column(_("Due on"), attrs=UNBROKEN)

    def render_due_on(self, value: date) -> str:
        return due_date(value, self.today)


class ProgressTable(DueTable):
    stage = tables.Column(_("In the lab"), orderable=False)

    def render_stage(self, value: str) -> str:
        return stage_badge(value)


class DeviceFilter(InUse):
    DUE = [("soon", _("Due soon")), ("overdue", _("Overdue")), ("either", _("Due soon or overdue"))]

    due = one_of(_("Due"), DUE, method="falling_due")

    def falling_due(self, rows: DeviceQuerySet, name: str, due: str) -> QuerySet[Any]:
        today = Lab.current().today()
        first = today if due == "soon" else date.min
        return due_between(
            rows, first, today - timedelta(1) if due == "overdue" else today + NOTICE
        )


def followed(request: Request) -> QuerySet[Any]:
    rows = Device.objects.visible_to(request.user).select_related("customer")
    return with_stages(rows)


def devices(request: Request) -> HttpResponse:
    rows = followed(request)
    return list_page(
        request,
        with_last_calibration(rows) if format_asked(request) else rows,
        ProgressTable,
        DeviceFilter,
        title=_("Devices"),
        empty=_("No devices yet. A device is added when the lab receives it."),
        exported=DEVICE_COLUMNS,
        import_url=reverse("register-upload", args=["devices"]),
        add="device-add",
        add_label=_("Add a device"),
    )


def detail(request: Request, pk: int) -> HttpResponse:
    device, user = get_object_or_404(followed(request), pk=pk), request.user
    sessions = Session.objects.visible_to(user).filter(device=device).listed()
    empty = _("This device has not been calibrated here yet. A calibrator begins with “Calibrate”.")
    table = table_of(request, sessions, SessionTable, empty, exclude=["device", "customer"])
    if file := export_of(request, table, _("Records")):
        return file
    context = {
        "title": device.name,
        "device": device,
        "due": device.due_on and due_date(device.due_on, Lab.current().today()),
        "stage": device.stage and stage_badge(device.stage),
        "line": OrderLine.objects.visible_to(user).filter(device=device, returned_on=None).last(),
        "outside": plain_table(
            OutsideCalibration.objects.visible_to(user).filter(device=device),
            OutsideTable,
            _("None. Add the device's last certificate to give it a due date."),
            exclude=[] if user.is_staff else ["edit"],
        ),
        "sessions": table,
    }
    return render(request, "instruments/device.html", context)
