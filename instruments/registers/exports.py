"""A register as it is exported, and the empty template. Both can be imported."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext as _

from instruments.methods import describe_standard
from instruments.models import Customer, Standard, TraceabilityCertificate
from instruments.models.imports import RegisterImport
from instruments.registers.planning.customers import CONTACTS
from instruments.registers.reading.columns import COLUMNS
from laboratory import exports

Source = str | Callable[[Any], object] | None

NOT_IN_TEMPLATES = {"id", "archived_on", "tables", "range_from", "range_to", "interval"}


def exported(register: str, sources: Mapping[str, Source]) -> list[exports.Column]:
    """A column holds the field of its name, unless it has another source, or None for none."""
    sources = {"id": "pk", "interval": None, **sources}
    columns = ((each.title, sources.get(each.key, each.key)) for each in COLUMNS[register].each)
    return [exports.Column(title, source) for title, source in columns if source]


def template(register: str) -> FileResponse:
    title = RegisterImport.Register(register).label
    head = [each.title for each in COLUMNS[register].each if each.key not in NOT_IN_TEMPLATES]
    sheet = exports.Sheet(title, head, [], is_for_typing=True)
    return exports.download([sheet], _("%(register)s template") % {"register": title}, "xlsx")


def _rule(customer: Customer) -> str:
    return customer.get_decision_rule_display() if customer.decision_rule else ""


def _of_certificate(read: str | Callable[[TraceabilityCertificate], object]) -> Source:
    def source(standard: Standard) -> object:
        latest = next((c for c in standard.certificates.all() if not c.withdrawn_on), None)
        return latest and exports.Column("", read).of(latest)

    return source


def _valid_until(certificate: TraceabilityCertificate) -> object:
    """Beside a date of calibration, a blank would be imported as one year."""
    return certificate.valid_until or (certificate.calibrated_on and _("Indefinite"))


def _accuracy(certificate: TraceabilityCertificate) -> str:
    return describe_standard(certificate.standard.data(certificate)).accuracy


def _tables(certificate: TraceabilityCertificate) -> str:
    tables = {name: rows for name in certificate.TABLES if (rows := getattr(certificate, name))}
    return json.dumps(tables, ensure_ascii=False, separators=(",", ":")) if tables else ""


CUSTOMER_COLUMNS = exported("customers", {"decision_rule": _rule})
OF_OWNER: dict[str, Source] = {name: f"customer.{name}" for name in CONTACTS}
OF_OWNER["customer"] = "customer.name"
OWN_DEVICE_COLUMNS = exported(
    "devices", OF_OWNER | {"issuer": None, "certificate": None, "calibrated_on": None}
)
STANDARD_COLUMNS = exported(
    "standards",
    {
        "range": None,
        "owner": "owner.name",
        "issuer": _of_certificate("issuer"),
        "certificate": _of_certificate("number"),
        "calibrated_on": _of_certificate("calibrated_on"),
        "valid_until": _of_certificate(_valid_until),
        "accuracy": _of_certificate(_accuracy),
        "tables": _of_certificate(_tables),
    },
)
