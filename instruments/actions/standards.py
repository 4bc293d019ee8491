from collections.abc import Mapping
from datetime import date
from pathlib import PurePosixPath
from typing import Any

from django.db import transaction
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from instruments.methods import check_standard
from instruments.models import OutsideCalibration, Standard, TraceabilityCertificate
from instruments.validity import last_valid_day
from instruments.wording import fault_of
from laboratory import audit, files
from laboratory.models import Lab, User
from laboratory.models.base import Row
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
    """Adds or corrects a standard's certificate."""
    user.require_staff()
    if certificate.pk and values.get("standard", certificate.standard) != certificate.standard:
        message = _("A certificate stays with its standard. Add another to the other standard.")
        raise Invalid(message, code="unchangeable", path="standard")
    if certificate.source_id:
        for name in (*certificate.PARTICULARS, "scan"):
            if name in values and values[name] != getattr(certificate, name):
                message = _("This comes from the lab's own certificate, and cannot be changed.")
                raise Invalid(message, code="unchangeable", path=name)
    if not (values.get("standard") or certificate.standard).range_to:
        message = _("This standard has no measuring range yet. Edit the standard first.")
        raise Invalid(message, code="no_range", path="standard")
    if not values.get("calibrated_on", certificate.calibrated_on):
        raise Invalid(_("Give the date of calibration."), code="required", path="calibrated_on")
    certificate = write_dated(user, certificate, values, until="valid_until")
    _refuse_unreadable(certificate.standard.data(certificate))
    return certificate


def write_dated(user: User, row: Row, values: Mapping[str, Any], until: str) -> Row:
    """Writes another lab's certificate, which holds `until` a date. A `scan` is an upload."""
    values = dict(values)
    calibrated_on, last_day = (values.get(n, getattr(row, n)) for n in ("calibrated_on", until))
    refuse_future(calibrated_on, "calibrated_on")
    if not last_day:
        values[until] = last_valid_day(calibrated_on, months=12)
    elif last_day < calibrated_on:
        message = _("This date is before the date of calibration.")
        raise Invalid(message, code="before_calibration", path=until)
    return audit.write(user, row, files.with_scan_stored(values))


def refuse_future(day: date, path: str) -> None:
    if day > Lab.current().today():
        raise Invalid(_("This date is in the future."), code="in_future", path=path)


def download_scan(user: User, row: TraceabilityCertificate | OutsideCalibration) -> FileResponse:
    if not row.scan:
        raise Http404
    name = f"{row}{PurePosixPath(row.scan).suffix}"
    scan = files.original(row.scan, name)
    audit.note_download(user, row, "scan")
    return files.attachment(scan, name)


def _refuse_unreadable(data: dict[str, Any]) -> None:
    if faults := [fault_of(problem) for problem in check_standard(data)]:
        raise Invalid.because(
            Fault(path=FIELD_AT.get(f["path"], f["path"]), code=f["code"], message=f["message"])
            for f in faults
        )
