"""Calibrations made elsewhere, or before LabCal."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from instruments.actions.due import settle_due_date
from instruments.actions.standards import write_dated
from instruments.models import OutsideCalibration
from laboratory import audit, files
from laboratory.models import User
from laboratory.models.base import locked
from laboratory.refusals import Invalid


@transaction.atomic
def save_outside(
    user: User, calibration: OutsideCalibration, values: Mapping[str, Any]
) -> OutsideCalibration:
    user.require_staff()
    if calibration.pk and values.get("device", calibration.device) != calibration.device:
        message = _("A calibration stays with its device. Remove it, and add it to the other.")
        raise Invalid(message, code="unchangeable", path="device")
    device = locked(values.get("device") or calibration.device)
    if values.get("calibrated_on", calibration.calibrated_on):
        calibration = write_dated(user, calibration, values, until="due_on")
    elif values.get("due_on", calibration.due_on):
        calibration = audit.write(user, calibration, files.with_scan_stored(values))
    else:
        message = _("Give the date of calibration, or at least the due date.")
        raise Invalid(message, code="required", path="calibrated_on")
    settle_due_date(device)
    return calibration


@transaction.atomic
def remove_outside(user: User, calibration: OutsideCalibration) -> None:
    """For one entered by mistake. The device's history keeps that it was there."""
    user.require_staff()
    device = locked(calibration.device)
    if OutsideCalibration.objects.filter(pk=calibration.pk).delete()[0]:
        audit.append(user, device, "changed", {"outside_calibration": (str(calibration), None)})
        settle_due_date(device)
