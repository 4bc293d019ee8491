"""A device's due date follows its latest calibration, ours or not. The caller holds its lock."""

from datetime import date

from instruments.models import Device


def note_latest_certificate(device: Device, calibrated_on: date | None, until: date | None) -> None:
    device.certified_on, device.certified_until = calibrated_on, until
    settle_due_date(device)


def settle_due_date(device: Device) -> None:
    """Of two calibrations on one day, ours counts."""
    outside = device.outside_calibrations.order_by("calibrated_on", "id").last()
    if outside and (not device.certified_on or outside.calibrated_on > device.certified_on):
        device.due_on = outside.due_on
    else:
        device.due_on = device.certified_until
    device.save(update_fields=["certified_on", "certified_until", "due_on"])
