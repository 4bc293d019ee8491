"""Devices as a register, each with the calibration that gives it its due date, ours or not."""

from typing import Any

from django.db.models import QuerySet, Subquery

from certificates.following.due import latest_certificate
from instruments.models import OutsideCalibration
from instruments.registers.exports import OF_OWNER, exported
from laboratory.models import Lab


def with_last_calibration(devices: QuerySet[Any]) -> QuerySet[Any]:
    """All of it is on the device's page too, for whoever may see that."""
    devices = devices.annotate(
        our_number=Subquery(latest_certificate().values("number")),
        our_name=Subquery(Lab.objects.values("name")[:1]),
    )
    return devices.prefetch_related("outside_calibrations")


def _last(device: Any) -> OutsideCalibration:
    ours = device.certified_on
    for outside in device.outside_calibrations.all():
        is_later = not ours or (outside.calibrated_on or ours) > ours
        if is_later and outside.due_on == device.due_on:
            return outside  # type: ignore[no-any-return]
    issuer = device.our_name if ours else ""
    return OutsideCalibration(issuer=issuer, number=device.our_number, calibrated_on=ours)


DEVICE_COLUMNS = exported(
    "devices",
    {
        **OF_OWNER,
        "issuer": lambda device: _last(device).issuer,
        "certificate": lambda device: _last(device).number,
        "calibrated_on": lambda device: _last(device).calibrated_on,
    },
)
