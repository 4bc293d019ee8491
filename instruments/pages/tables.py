"""The columns of each list, wherever it is shown."""

from datetime import date
from functools import cached_property
from typing import Any

import django_tables2 as tables
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

from instruments.models import Session
from laboratory.exports import Column
from laboratory.models import Lab
from laboratory.pages.context import Request
from laboratory.templatetags.facts import badge, state_badge

UNBROKEN = {"td": {"class": "unbroken"}}
MINOR = {"td": {"class": "minor"}}


class StatefulTable(tables.Table):
    """Draws its `state` column as a badge."""

    def render_state(self, record: Any) -> str:
        return state_badge(record)


class DatedTable(tables.Table):
    """Says how its rows stand today."""

    @cached_property
    def today(self) -> date:
        return Lab.current().today()


class CustomerTable(tables.Table):
    name = tables.Column(linkify=True)
    contact = tables.Column()
    phone = tables.Column()
    address = tables.Column()


class DeviceTable(tables.Table):
    name = tables.Column(linkify=True)
    model = tables.Column(attrs=MINOR)
    serial = tables.Column()
    asset_number = tables.Column(attrs=MINOR)
    customer = tables.Column(order_by="customer__name")


class SessionTable(StatefulTable):
    number = tables.Column(_("Record"), order_by="id", attrs=UNBROKEN)
    device = tables.Column(order_by="device__name")
    customer = tables.Column(_("Customer"), "device__customer", order_by="device__customer__name")
    calibrated_on = tables.Column(attrs=UNBROKEN)
    calibrator = tables.Column(order_by="calibrator_id", attrs=MINOR)
    state = tables.Column()

    def before_render(self, request: Request) -> None:
        self.user = request.user

    def render_number(self, record: Session) -> str:
        """A calibrator goes straight into a draft's form."""
        page = "session-edit" if record.is_draft and self.user.is_calibrator else "session"
        return format_html('<a href="{}">{}</a>', reverse(page, args=[record.pk]), record.number)


def device_columns(path: str) -> list[Column]:
    return [
        Column(_("Device name"), f"{path}.name"),
        Column(_("Model"), f"{path}.model"),
        Column(_("Serial number"), f"{path}.serial"),
        Column(_("Asset number"), f"{path}.asset_number"),
    ]


SESSION_COLUMNS = [
    Column(_("Record"), "number"),
    Column(_("Customer"), "device.customer"),
    *device_columns("device"),
    Column(_("Date of receipt"), "received_on"),
    Column(_("Date of calibration"), "calibrated_on"),
    Column(_("Calibrator"), "calibrator"),
    Column(_("State"), "get_state_display"),
]


class OrderTable(DatedTable):
    number = tables.Column(_("Order"), linkify=True, order_by="id", attrs=UNBROKEN)
    customer = tables.Column(order_by="customer__name")
    reference = tables.Column(attrs=MINOR)
    received_on = tables.Column(attrs=UNBROKEN)
    promised_on = tables.Column(attrs=UNBROKEN)
    devices = tables.Column(_("Devices"), orderable=False)
    in_the_lab = tables.Column(_("State"), orderable=False)

    def render_in_the_lab(self, record: Any) -> str:
        return order_badge(record, self.today)


def order_badge(order: Any, today: date) -> str:
    """Of a `listed` order."""
    if not order.devices:
        return badge("", _("No devices"))
    if not order.in_the_lab:
        return badge("good", _("Done"))
    if order.promised_on and order.promised_on < today:
        return badge("bad", _("Late"))
    return badge("open", pgettext("an order", "Open"))
