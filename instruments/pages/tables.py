"""The columns of each list, wherever it is shown."""

from typing import Any

import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from laboratory.templatetags.facts import state_badge

UNBROKEN = {"td": {"class": "unbroken"}}


class StatefulTable(tables.Table):
    """Draws its `state` column as a badge."""

    def render_state(self, record: Any) -> str:
        return state_badge(record)


class CustomerTable(tables.Table):
    name = tables.Column(linkify=True)
    contact = tables.Column()
    phone = tables.Column()
    address = tables.Column()


class DeviceTable(tables.Table):
    name = tables.Column(linkify=True)
    model = tables.Column()
    serial = tables.Column()
    asset_number = tables.Column()
    customer = tables.Column(order_by="customer__name")


class SessionTable(StatefulTable):
    number = tables.Column(_("Record"), linkify=True, order_by="id", attrs=UNBROKEN)
    device = tables.Column(order_by="device__name")
    customer = tables.Column(_("Customer"), "device__customer", order_by="device__customer__name")
    calibrated_on = tables.DateColumn(attrs=UNBROKEN)
    calibrator = tables.Column(order_by="calibrator__name")
    state = tables.Column()


class OrderTable(tables.Table):
    number = tables.Column(_("Order"), linkify=True, order_by="id", attrs=UNBROKEN)
    customer = tables.Column(order_by="customer__name")
    reference = tables.Column()
    received_on = tables.DateColumn(attrs=UNBROKEN)
    promised_on = tables.DateColumn(attrs=UNBROKEN)
