"""The columns of each register: those that are imported, exported and in its template."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from instruments.models import (
    Customer,
    Device,
    OutsideCalibration,
    Standard,
    TraceabilityCertificate,
)
from instruments.registers.reading import cells, headings


@dataclass(frozen=True)
class Column:
    key: str
    title: Any
    patterns: Sequence[str]
    read: Callable[[str, cells.Context], Any] = cells.text
    longest: int | None = None  # characters

    @cached_property
    def _compiled(self) -> list[re.Pattern[str]]:
        return [re.compile(pattern) for pattern in self.patterns]

    def doubt_about(self, heading: str) -> int | None:
        """0 for its surest name, and None for a heading that does not name it."""
        return next((n for n, name in enumerate(self._compiled) if name.fullmatch(heading)), None)


@dataclass(frozen=True)
class Columns:
    """Each of the `needed` groups must have one of its columns."""

    each: Sequence[Column]
    needed: Sequence[Sequence[str]]

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.each}


def _of(model: type[models.Model], name: str, patterns: Sequence[str], **own: Any) -> Column:
    field: Any = model._meta.get_field(name)
    usual = {"key": name, "title": field.verbose_name, "longest": field.max_length}
    return Column(patterns=patterns, **usual | own)


def _certificate(model: type[models.Model], until: str) -> list[Column]:
    return [
        _of(model, "issuer", headings.ISSUER),
        _of(model, "number", headings.CERTIFICATE, key="certificate", read=cells.identifier),
        _of(model, "calibrated_on", headings.CALIBRATED_ON, read=cells.day),
        _of(model, until, headings.DUE_ON, title=_("Valid until"), read=cells.day),
        Column("interval", _("Calibration interval"), headings.INTERVAL),
    ]


_CONTACTS = [
    _of(Customer, "address", headings.ADDRESS),
    _of(Customer, "contact", headings.CONTACT),
    _of(Customer, "phone", headings.PHONE, read=cells.identifier),
    _of(Customer, "email", headings.EMAIL, read=cells.email),
]
_ARCHIVED_ON = _of(Customer, "archived_on", headings.ARCHIVED_ON, read=cells.day)
_ID = Column("id", _("LabCal ID"), headings.ID)

COLUMNS = {
    "customers": Columns(
        [
            _of(Customer, "name", headings.CUSTOMER_NAME, title=_("Customer's name")),
            _of(Customer, "name_en", headings.NAME_EN),
            *_CONTACTS,
            _of(Customer, "decision_rule", headings.DECISION_RULE, read=cells.rule, longest=None),
            _ARCHIVED_ON,
            _ID,
        ],
        needed=[["name"]],
    ),
    "devices": Columns(
        [
            _of(Customer, "name", headings.CUSTOMER, key="customer", title=_("Customer")),
            _of(Device, "name", headings.DEVICE_NAME),
            _of(Device, "model", headings.MODEL),
            _of(Device, "serial", headings.SERIAL, read=cells.identifier),
            _of(Device, "asset_number", headings.ASSET_NUMBER, read=cells.identifier),
            _of(Device, "manufacturer", headings.MANUFACTURER),
            *_certificate(OutsideCalibration, "due_on"),
            *_CONTACTS,
            _ARCHIVED_ON,
            _ID,
        ],
        needed=[["name"]],
    ),
    "standards": Columns(
        [
            _of(Standard, "name", headings.STANDARD_NAME),
            _of(Standard, "number", headings.STANDARD_NUMBER, read=cells.identifier),
            _of(Standard, "model", headings.MODEL),
            _of(Standard, "serial", headings.STANDARD_SERIAL, read=cells.identifier),
            _of(Standard, "manufacturer", headings.MANUFACTURER),
            Column("range", _("Measuring range"), headings.RANGE),
            _of(Standard, "range_from", headings.RANGE_FROM),
            _of(Standard, "range_to", headings.RANGE_TO),
            _of(Standard, "resolution", headings.RESOLUTION),
            _of(Standard, "channels", headings.CHANNELS, read=cells.channels),
            Column("accuracy", _("Accuracy"), headings.ACCURACY),
            *_certificate(TraceabilityCertificate, "valid_until"),
            _of(Customer, "name", headings.OWNER, key="owner", title=_("Belongs to a customer")),
            Column("tables", _("Certificate data"), headings.TABLES, cells.tables),
            _ARCHIVED_ON,
            _ID,
        ],
        needed=[["name"], ["number", "serial"]],
    ),
}
