"""How far a device has come on its way through the lab."""

from typing import Any

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Subquery, TextChoices, Value, When
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from instruments.models import Device, OrderLine, Session


class Stage(TextChoices):
    """Between its receipt and its certificate, a device's stage is its record's state."""

    RECEIVED = "received", _("Received")
    DRAFT = "draft", _("In work")
    SUBMITTED = "submitted", _("Waiting for verification")
    VERIFIED = "verified", _("Waiting for approval")
    APPROVED = "approved", _("Being issued")
    ISSUED = "issued", _("Issued")
    RETURNED = "returned", _("Handed back")


def lines_with_stages(lines: QuerySet[OrderLine]) -> QuerySet[Any]:
    returned = When(returned_on__isnull=False, then=Value(Stage.RETURNED))
    work = _unfinished(device=OuterRef("device"), order=OuterRef("order"))
    return lines.annotate(stage=Coalesce(Case(returned), work, _at_rest()))


def with_stages(devices: QuerySet[Device]) -> QuerySet[Any]:
    """Each with its `stage`, which is None while the lab has nothing to do with it."""
    in_the_lab = OrderLine.objects.filter(device=OuterRef("pk"), returned_on=None)
    at_rest = in_the_lab.annotate(stage=_at_rest()).order_by("-order").values("stage")[:1]
    work = _unfinished(device=OuterRef("pk"), replacement=None)  # a replacement is paperwork
    return devices.annotate(stage=Coalesce(work, Subquery(at_rest)))


def _unfinished(**whose: OuterRef | None) -> Subquery:
    being_issued = Exists(Certificate.objects.owed_pdf().filter(session=OuterRef("pk")))
    sessions = Session.objects.filter(~Q(state=Session.State.APPROVED) | being_issued, **whose)
    return Subquery(sessions.order_by("-id").values("state")[:1])


def _at_rest() -> Case:
    """Of an order's line with no record under way."""
    standing = Certificate.objects.filter(
        state=Certificate.State.ISSUED,
        session__device=OuterRef("device"),
        session__order=OuterRef("order"),
    )
    return Case(When(Exists(standing), then=Value(Stage.ISSUED)), default=Value(Stage.RECEIVED))
