from collections.abc import Mapping
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from instruments.methods import check_standard
from instruments.models import Standard, TraceabilityCertificate
from instruments.validity import last_valid_day
from instruments.wording import fault_of
from laboratory import audit, files
from laboratory.models import Lab, User
from laboratory.refusals import Fault, Invalid

FIELD_AT = {"range": "range_to", "range.from": "range_from", "range.to": "range_to"}


@transaction.atomic
def save_standard(user: User, standard: Standard, values: Mapping[str, Any]) -> Standard:
    user.require_staff()
    standard = audit.write(user, standard, values)
    _refuse_unreadable(standard.data())
    return standard


@transaction.atomic
def save_traceability(
    user: User, certificate: TraceabilityCertificate, values: Mapping[str, Any]
) -> TraceabilityCertificate:
    """Adds or corrects a standard's certificate. A `scan` is given as an uploaded file."""
    user.require_staff()
    values = dict(values)
    if certificate.pk and values.get("standard", certificate.standard) != certificate.standard:
        message = _("A certificate stays with its standard. Add another to the other standard.")
        raise Invalid(message, code="unchangeable", path="standard")
    calibrated_on = values.get("calibrated_on", certificate.calibrated_on)
    if calibrated_on > Lab.current().today():
        raise Invalid(_("This date is in the future."), code="in_future", path="calibrated_on")
    if not values.get("valid_until", certificate.valid_until):
        values["valid_until"] = last_valid_day(calibrated_on, months=12)
    if isinstance(upload := values.get("scan"), File):
        values["scan"] = files.store_scan(upload, "scan")

    certificate = audit.write(user, certificate, values)
    if certificate.valid_until < calibrated_on:
        message = _("This date is before the date of calibration.")
        raise Invalid(message, code="before_calibration", path="valid_until")
    _refuse_unreadable(certificate.standard.data(certificate))
    return certificate


def _refuse_unreadable(data: dict[str, Any]) -> None:
    if faults := [fault_of(problem) for problem in check_standard(data)]:
        raise Invalid.because(
            Fault(path=FIELD_AT.get(f["path"], f["path"]), code=f["code"], message=f["message"])
            for f in faults
        )
