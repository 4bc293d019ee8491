"""When each device is due again.

Nothing is stored: a due date is read from what stands now, so revoking or replacing a certificate
can never leave a wrong one behind.
"""

from datetime import date
from typing import Any

from django.db.models import DateField, Exists, F, Func, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce

from certificates.models import Certificate
from instruments.models import Device, OrderLine, OutsideCalibration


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


def _standing() -> QuerySet[Any]:
    """The agreed interval holds; without one, the method's, which is the lab's own advice."""
    months = Coalesce("session__interval_months", "session__version__interval_months")
    standing = Certificate.objects.filter(state=Certificate.State.ISSUED)
    return standing.annotate(due_on=LastValidDay(F("session__calibrated_on"), months))


def latest_certificate() -> QuerySet[Any]:
    """For a subquery on devices: the standing certificate of each one's latest calibration."""
    own = _standing().filter(session__device=OuterRef("pk"))
    return own.order_by("-session__calibrated_on", "-id")[:1]


def with_due_dates(devices: QuerySet[Device]) -> QuerySet[Any]:
    """Each with `due_on`, from its latest calibration, ours or not. None if it has had none."""
    ours_since = _standing().filter(
        session__device=OuterRef("device"), session__calibrated_on__gte=OuterRef("calibrated_on")
    )
    outside = OutsideCalibration.objects.filter(~Exists(ours_since), device=OuterRef("pk"))
    latest = (outside.order_by("-calibrated_on", "-id")[:1], latest_certificate())
    return devices.annotate(due_on=Coalesce(*(Subquery(each.values("due_on")) for each in latest)))


def due_between(devices: QuerySet[Device], first: date, last: date) -> QuerySet[Any]:
    """Those due on these days, both included, with `due_on`, the earliest first."""
    # One pass finds the few that any calibration makes due then; only those are looked at closely.
    days = {"due_on__range": (first, last)}
    ours = _standing().filter(**days).order_by().values("session__device")
    outside = OutsideCalibration.objects.filter(**days).order_by().values("device")
    candidates = devices.filter(pk__in=ours.union(outside))
    return with_due_dates(candidates).filter(**days).order_by("due_on", "id")


def not_in_the_lab(devices: QuerySet[Device]) -> QuerySet[Device]:
    """A device that has been received needs no recall."""
    return devices.filter(
        ~Exists(OrderLine.objects.filter(device=OuterRef("pk"), returned_on=None))
    )
