"""A device's due date follows its latest calibration, ours or not. The caller holds its lock."""

from datetime import date

from django.db.models import Case, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Coalesce, Greatest

from instruments.models import Device, OutsideCalibration


def note_latest_certificate(device: Device, calibrated_on: date | None, until: date | None) -> None:
    device.certified_on, device.certified_until = calibrated_on, until
    device.save(update_fields=["certified_on", "certified_until"])
    settle_due_date(device)


def settle_due_date(device: Device) -> None:
    settle_due_dates(Device.objects.filter(pk=device.pk))
    device.refresh_from_db(fields=["due_on"])


def settle_due_dates(devices: QuerySet[Device]) -> None:
    """Of two calibrations on one day, ours counts.

    One whose day is unknown counts if it runs the longest, and only until this lab's first.
    """
    outside = OutsideCalibration.objects.filter(device=OuterRef("pk")).values("due_on")
    dated = outside.filter(calibrated_on__isnull=False).order_by("-calibrated_on", "-id")
    since_ours = Subquery(dated.filter(calibrated_on__gt=OuterRef("certified_on"))[:1])
    latest = Subquery(dated[:1])
    undated = Subquery(outside.filter(calibrated_on__isnull=True).order_by("-due_on")[:1])
    # On SQLite the greatest of a date and null is null.
    longest = Coalesce(Greatest(latest, undated), latest, undated)
    devices.update(
        due_on=Case(
            When(Q(certified_on=None), then=longest),
            default=Coalesce(since_ours, "certified_until"),
        )
    )
