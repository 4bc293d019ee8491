"""When each device is due again.

The date is stored on the device, so that a list can sort by it. Whatever issues or withdraws a
certificate works it out anew from all that stands, in the same transaction.
"""

from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from certificates.models import Certificate
from instruments.actions.due import note_latest_certificate
from instruments.models import Device, OrderLine
from instruments.models.customers import DeviceQuerySet
from instruments.validity import last_valid_day
from laboratory.models.base import locked


def _standing() -> QuerySet[Any]:
    standing = Certificate.objects.filter(state=Certificate.State.ISSUED)
    return standing.order_by("-session__calibrated_on", "-id")


def redate(device: Device) -> None:
    """The agreed interval holds; without one, the method's, which is the lab's own advice."""
    device = locked(device)
    dated = ("calibrated_on", "interval_months", "version__interval_months")
    own = _standing().filter(session__device=device)
    if latest := own.values_list(*(f"session__{name}" for name in dated)).first():
        day, agreed, advised = latest
        note_latest_certificate(device, day, last_valid_day(day, agreed or advised))
    else:
        note_latest_certificate(device, None, None)


def latest_certificate() -> QuerySet[Any]:
    """For a subquery on devices: the latest of each one's certificates that stand."""
    return _standing().filter(session__device=OuterRef("pk"))[:1]


def due_between(devices: DeviceQuerySet, first: date, last: date) -> QuerySet[Any]:
    """Those in use and due on these days, both included, the earliest first."""
    return devices.in_use().filter(due_on__range=(first, last)).order_by("due_on", "id")


def not_in_the_lab(devices: DeviceQuerySet) -> DeviceQuerySet:
    """A device that has been received needs no recall."""
    return devices.filter(
        ~Exists(OrderLine.objects.filter(device=OuterRef("pk"), returned_on=None))
    )
