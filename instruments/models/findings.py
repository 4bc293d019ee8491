"""A standard found out of tolerance, and what is decided about its work (ISO/IEC 17025 7.10)."""

from datetime import date
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from instruments.models.scopes import StaffOnly
from instruments.models.sessions import Session
from instruments.models.standards import Standard
from laboratory.models import User


class FindingQuerySet(StaffOnly["Finding"]):
    def covering(self, day: date) -> Self:
        return self.filter(since__lte=day).exclude(until__lt=day)


class Finding(models.Model):
    """A standard is in doubt from `since` to `until`, both included."""

    standard = models.ForeignKey(
        Standard, models.PROTECT, related_name="findings", verbose_name=_("Standard")
    )
    since = models.DateField(_("Out of tolerance since"))
    description = models.TextField(_("What was found"), max_length=2000)
    opened_on = models.DateField(_("Opened on"), editable=False)
    until = models.DateField(_("Last day in doubt"), null=True, blank=True)
    remedy = models.TextField(_("What was done"), max_length=2000, blank=True)
    closed_on = models.DateField(_("Closed on"), null=True, editable=False)

    objects = FindingQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Finding")

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("finding", args=[self.pk])

    @property
    def number(self) -> str:
        return f"CC{self.pk or 0:04}"


class Decision(models.Model):
    """On one record and its certificate. A later one takes its place, and the history has both."""

    class Outcome(models.TextChoices):
        STANDS = "stands", pgettext_lazy("a decision", "Stands")
        REPLACE = "replace", pgettext_lazy("a decision", "Replace")
        REVOKE = "revoke", pgettext_lazy("a decision", "Revoke")

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="decisions")
    session = models.ForeignKey(Session, models.PROTECT, related_name="decisions")
    outcome = models.CharField(_("Decision"), max_length=20, choices=Outcome)
    reason = models.TextField(_("Reason"), max_length=2000)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["finding", "session"], name="one_decision_per_record")
        ]

    def __str__(self) -> str:
        return self.get_outcome_display()
