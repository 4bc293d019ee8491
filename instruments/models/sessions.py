from __future__ import annotations

from typing import Any, Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

from instruments.methods import Method
from instruments.models.customers import Device
from instruments.models.methods import MethodVersion
from instruments.models.orders import Agreement, Order
from instruments.models.scopes import StaffOnly
from instruments.models.standards import Standard, TraceabilityCertificate
from laboratory.models import User
from laboratory.models.base import JSONText, Searchable, sorted_by


class SessionQuerySet(StaffOnly["Session"]):
    also_searched = ("device", "device__customer")

    def listed(self) -> Self:
        """With what a list shows of each record, and without its readings."""
        rows = self.select_related("device__customer", "calibrator")
        return rows.defer(*Session.OBSERVED, "scope", "results", "cross_check")

    def with_standards(self) -> Self:
        return self.select_related("version__method").prefetch_related(
            "uses__standard__certificates"
        )

    def owed_results(self) -> Self:
        return self.filter(state=Session.State.SUBMITTED, results__isnull=True)


class Session(Searchable, Agreement):
    """One calibration of one device, and its raw record (原始记录)."""

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Waiting for verification")
        VERIFIED = "verified", _("Waiting for approval")
        APPROVED = "approved", _("Approved")

    OBSERVED = ("environment", "details", "items", "as_found")
    searched_by = ("number",)

    device = models.ForeignKey(
        Device, models.PROTECT, related_name="sessions", verbose_name=_("Device")
    )
    order = models.ForeignKey(
        Order,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="sessions",
        verbose_name=_("Order"),
    )
    version = models.ForeignKey(
        MethodVersion, models.PROTECT, related_name="sessions", verbose_name=_("Method")
    )
    received_on = models.DateField(_("Date of receipt"), null=True, blank=True)
    calibrated_on = models.DateField(_("Date of calibration"), null=True, blank=True)
    place = models.CharField(
        _("Place of calibration"),
        max_length=200,
        blank=True,
        help_text=_("Leave blank for the lab's own address."),
    )
    # What was observed, as it was typed.
    environment = JSONText(default=dict, blank=True)
    details = JSONText(default=dict, blank=True)
    items = JSONText(default=dict, blank=True)
    as_found = JSONText(default=dict, blank=True)  # the items before an adjustment
    sampling = models.TextField(_("Sampling"), max_length=1000, blank=True)
    deviation = models.TextField(_("Deviations from the method"), max_length=2000, blank=True)
    remarks = models.TextField(_("Remarks"), max_length=2000, blank=True)

    state = models.CharField(_("State"), max_length=20, choices=State, default=State.DRAFT)
    revision = models.PositiveIntegerField(default=0)  # raised by people, never by a worker
    observers = models.ManyToManyField(User, related_name="+")  # who entered or changed a reading
    calibrator = models.ForeignKey(
        User, models.PROTECT, related_name="+", verbose_name=_("Calibrator")
    )
    submitted_at = models.DateTimeField(null=True, blank=True)
    verifier = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Verifier")
    )
    verified_at = models.DateTimeField(null=True, blank=True)
    return_reason = models.TextField(_("Reason"), max_length=2000, blank=True)
    round_up = models.BooleanField(default=False)  # the lab's rule on the day of submission
    scope = JSONText(null=True, blank=True)  # the lab's on that day; null if it claimed none
    results = JSONText(null=True, blank=True)
    cross_check = JSONText(null=True, blank=True)  # of each U by Monte Carlo, by its result's path
    failure = models.TextField(blank=True)  # why the worker has no results yet

    objects = SessionQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = sorted_by("state", "calibrated_on", "calibrator")
        verbose_name = _("Record")

    def __str__(self) -> str:
        return self.number

    def get_state_display(self) -> str:  # type: ignore[no-redef]
        if self.is_draft and self.return_reason:
            return pgettext("a record's state", "Returned")
        return str(self.State(self.state).label)

    def get_absolute_url(self) -> str:
        return reverse("session", args=[self.pk])

    @property
    def number(self) -> str:
        return f"JL{self.pk or 0:06}"

    @property
    def method(self) -> Method:
        return self.version.definition

    @property
    def is_draft(self) -> bool:
        return self.state == self.State.DRAFT

    @property
    def record(self) -> dict[str, Any]:
        """What was observed, as an evaluation takes it."""
        record = {name: getattr(self, name) for name in self.OBSERVED}
        if not self.as_found:
            del record["as_found"]
        return record

    @property
    def standards(self) -> dict[str, list[Standard]]:
        by_role: dict[str, list[Standard]] = {}
        for use in self.uses.all():
            by_role.setdefault(use.role, []).append(use.standard)
        return by_role


class StandardUse(models.Model):
    """A standard in one of a method's roles. Submitting freezes what the register says of it."""

    session = models.ForeignKey(Session, models.CASCADE, related_name="uses")
    role = models.CharField(max_length=60)
    standard = models.ForeignKey(Standard, models.PROTECT, related_name="uses")
    certificate = models.ForeignKey(
        TraceabilityCertificate, models.PROTECT, null=True, related_name="uses"
    )
    frozen = JSONText(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["session", "role", "standard"], name="a_standard_once_per_role"
            )
        ]

    def __str__(self) -> str:
        return f"{self.role}: {self.standard}"
