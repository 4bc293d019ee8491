import re

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.actions.register import save_device
from instruments.models import Device, Session
from instruments.pages.tables import DeviceTable, SessionTable
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page
from laboratory.pages.lists import list_page, table_of
from laboratory.pages.pickers import options


class DeviceForm(RowForm[Device]):
    class Meta(RowForm.Meta):
        model = Device
        fields = ["customer", "name", "model", "serial", "manufacturer", "asset_number"]


def _device(request: Request, pk: int) -> Device:
    return get_object_or_404(Device.objects.visible_to(request.user), pk=pk)


def devices(request: Request) -> HttpResponse:
    return list_page(
        request,
        Device.objects.visible_to(request.user).select_related("customer"),
        DeviceTable,
        title=_("Devices"),
        empty=_("No devices yet. A device is added when the lab receives it."),
        add="device-add",
        add_label=_("Add a device"),
    )


def offered(request: Request) -> HttpResponse:
    """With `?customer=`, that customer's alone; a customer who is not known yet has none."""
    rows = Device.objects.visible_to(request.user).select_related("customer")
    if (customer := request.GET.get("customer")) is not None:
        rows = (
            rows.filter(customer=customer) if re.fullmatch("[0-9]{1,18}", customer) else rows.none()
        )
    fields = ("name", "model", "serial", "manufacturer")
    return options(request, rows, lambda row: [row.model, row.customer], *fields)


def detail(request: Request, pk: int) -> HttpResponse:
    device = _device(request, pk)
    sessions = Session.objects.visible_to(request.user).filter(device=device).listed()
    empty = _("This device has not been calibrated here yet.")
    context = {
        "title": device.name,
        "device": device,
        "sessions": table_of(
            request, sessions, SessionTable, empty, exclude=["device", "customer"]
        ),
    }
    return render(request, "instruments/device.html", context)


def edit(request: Request, pk: int | None = None) -> HttpResponse:
    device = _device(request, pk) if pk else Device()
    return edit_page(
        request,
        DeviceForm,
        device,
        save_device,
        title=device.name or _("Add a device"),
        back=device.get_absolute_url() if pk else reverse("devices"),
    )
