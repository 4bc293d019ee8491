import re

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.actions.register import save_device
from instruments.models import Device
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page
from laboratory.pages.pickers import options


class DeviceForm(RowForm[Device]):
    class Meta(RowForm.Meta):
        model = Device
        fields = ["customer", "name", "model", "serial", "manufacturer", "asset_number"]


def visible_device(request: Request, pk: int) -> Device:
    return get_object_or_404(Device.objects.visible_to(request.user), pk=pk)


def offered(request: Request) -> HttpResponse:
    """With `?customer=`, that customer's alone; a customer who is not known yet has none."""
    rows = Device.objects.visible_to(request.user).in_use().select_related("customer")
    if (customer := request.GET.get("customer")) is not None:
        rows = (
            rows.filter(customer=int(customer))
            if re.fullmatch("[0-9]{1,18}", customer)
            else rows.none()
        )
    fields = ("name", "model", "serial", "manufacturer")
    return options(request, rows, lambda row: [row.model, row.customer], *fields)


def edit(request: Request, pk: int | None = None) -> HttpResponse:
    device = visible_device(request, pk) if pk else Device()
    return edit_page(
        request,
        DeviceForm,
        device,
        save_device,
        title=device.name or _("Add a device"),
        back=device.get_absolute_url() if pk else reverse("devices"),
    )
