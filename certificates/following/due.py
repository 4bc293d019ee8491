"""When each device is due again.

Nothing is stored: a due date is read from what stands now, so revoking or replacing a certificate
can never leave a wrong one behind.
"""

from datetime import date
from typing import Any

from django.db.models import DateField, Exists, F, Func, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from certificates.models import Certificate
from instruments.models import Device, OrderLine, OutsideCalibration
from instruments.models.customers import DeviceQuerySet


class LastValidDay(Func):
    """`instruments.validity.last_valid_day` in SQL, of a date column and a months column."""

    output_field = DateField()

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **kwargs: Any) -> Any:
        start, months = (compiler.compile(each)[0] for each in self.get_source_expressions())
        if connection.vendor == "sqlite":
            month = f"{start}, 'start of month', {months} || ' months'"
            day = f"CAST(substr({start}, 9) AS integer)"
            eve = f"date({month}, ({day} - 2) || ' days')"
            return f"min({eve}, date({month}, '1 months', '-1 days'))", []
        anniversary = f"({start} + make_interval(months => {months}))::date"
        has_that_day = f"date_part('day', {anniversary}) = date_part('day', {start})"
        return f"({anniversary} - ({has_that_day})::int)", []


def _ours() -> QuerySet[Any]:
    """The agreed interval holds; without one, the method's, which is the lab's own advice."""
    months = Coalesce("session__interval_months", "session__version__interval_months")
    standing = Certificate.objects.filter(state=Certificate.State.ISSUED).order_by()
    return standing.annotate(
        device=F("session__device"),
        calibrated_on=F("session__calibrated_on"),
        due_on=LastValidDay(F("session__calibrated_on"), months),
    )


def _latest() -> tuple[QuerySet[Any], QuerySet[Any]]:
    """Each device's latest calibration is in one of these: ours, or outside. Ours wins a tie."""
    ours, outside = _ours(), OutsideCalibration.objects.order_by()
    device, day = Q(device=OuterRef("device")), OuterRef("calibrated_on")
    since, after = Q(calibrated_on__gte=day), Q(calibrated_on__gt=day)
    later = since & (after | Q(pk__gt=OuterRef("pk")))
    return (
        ours.filter(~Exists(ours.filter(device, later)), ~Exists(outside.filter(device, after))),
        outside.filter(~Exists(outside.filter(device, later)), ~Exists(ours.filter(device, since))),
    )


def latest_certificate() -> QuerySet[Any]:
    """For a subquery on devices: the latest of each one's certificates that stand."""
    return _ours().filter(device=OuterRef("pk")).order_by("-calibrated_on", "-id")[:1]


def with_due_dates(devices: QuerySet[Device]) -> QuerySet[Any]:
    """Each with `due_on`, from its latest calibration, ours or not. None if it has had none."""
    outside = _latest()[1].filter(device=OuterRef("pk"))[:1]
    dates = (Subquery(each.values("due_on")) for each in (outside, latest_certificate()))
    return devices.annotate(due_on=Coalesce(*dates))


def due_between(devices: DeviceQuerySet, first: date, last: date) -> QuerySet[Any]:
    """Those in use and due on these days, both included, with `due_on`, the earliest first."""
    ours, outside = (
        each.filter(due_on__range=(first, last)).values("device") for each in _latest()
    )
    return with_due_dates(devices.in_use().filter(pk__in=ours.union(outside))).order_by(
        "due_on", "id"
    )


def first_due(devices: DeviceQuerySet, first: date, last: date, most: int) -> QuerySet[Any]:
    """The first few of `due_between`, without working out each device's date to sort them."""
    wanted = {
        "due_on__range": (first, last),
        "device__in": devices.in_use().order_by().values("pk"),
    }
    ours, outside = (each.filter(**wanted).values_list("device", "due_on") for each in _latest())
    earliest = [device for device, _ in ours.union(outside).order_by("due_on", "device")[:most]]
    return with_due_dates(devices.filter(pk__in=earliest)).order_by("due_on", "id")


def not_in_the_lab(devices: DeviceQuerySet) -> DeviceQuerySet:
    """A device that has been received needs no recall."""
    return devices.filter(
        ~Exists(OrderLine.objects.filter(device=OuterRef("pk"), returned_on=None))
    )
