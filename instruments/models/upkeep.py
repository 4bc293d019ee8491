"""What happens to a standard between its calibrations."""

from datetime import date
from decimal import Decimal

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from instruments.models.scopes import StaffOnly
from instruments.models.standards import Standard
from laboratory.models import User
from uncertainty.decimals import WORKING


class IntermediateCheckQuerySet(StaffOnly["IntermediateCheck"]):
    pass


class IntermediateCheck(models.Model):
    """期间核查 (ISO/IEC 17025 6.4.10): one value against its reference. It never changes."""

    NUMBERS = ("value", "reference", "limit")  # decimal text, all in `unit`

    standard = models.ForeignKey(
        Standard, models.PROTECT, related_name="checks", verbose_name=_("Standard")
    )
    checked_on = models.DateField(_("Date of the check"))
    checked_by = models.ForeignKey(
        User, models.PROTECT, related_name="+", verbose_name=_("Checked by")
    )
    compared = models.CharField(
        _("What was compared"),
        max_length=200,
        help_text=_("Such as “50 mm gauge block”. Use the same words each time."),
    )
    unit = models.CharField(_("Unit"), max_length=20, blank=True)
    value = models.CharField(_("Value obtained"), max_length=120)
    reference = models.CharField(_("Reference value"), max_length=120)
    limit = models.CharField(
        _("Limit"), max_length=120, help_text=_("How far the two may differ, either way.")
    )
    passed = models.BooleanField(_("Within the limit"), editable=False)
    remarks = models.TextField(_("Remarks"), max_length=2000, blank=True)

    objects = IntermediateCheckQuerySet.as_manager()

    class Meta:
        ordering = ["-checked_on", "-id"]
        verbose_name = _("Intermediate check")

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.checked_on}"

    def get_absolute_url(self) -> str:
        return self.standard.get_absolute_url()

    @property
    def difference(self) -> str:
        return f"{WORKING.subtract(Decimal(self.value), Decimal(self.reference)):f}"


class OutageQuerySet(StaffOnly["Outage"]):
    pass


class Outage(models.Model):
    """Days on which a standard is out of service."""

    standard = models.ForeignKey(
        Standard, models.PROTECT, related_name="outages", verbose_name=_("Standard")
    )
    out_on = models.DateField(_("Out of service from"))
    back_on = models.DateField(
        _("Back in service on"),
        null=True,
        blank=True,
        help_text=_("It can be used on this day. Leave blank until you know."),
    )
    reason = models.CharField(_("Reason"), max_length=200)

    objects = OutageQuerySet.as_manager()

    class Meta:
        ordering = ["-out_on", "-id"]
        verbose_name = _("Out-of-service period")

    def __str__(self) -> str:
        return gettext("Out of service from %(day)s") % {"day": self.out_on}

    def get_absolute_url(self) -> str:
        return self.standard.get_absolute_url()

    def covers(self, day: date) -> bool:
        return self.out_on <= day and not (self.back_on and self.back_on <= day)
