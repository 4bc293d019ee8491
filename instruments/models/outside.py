from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.models.customers import Device
from instruments.models.scopes import StaffAndOwner


class OutsideCalibrationQuerySet(StaffAndOwner["OutsideCalibration"]):
    owner_accounts = "device__customer__accounts"


class OutsideCalibration(models.Model):
    """A calibration made elsewhere, or before LabCal. It only gives a due date."""

    device = models.ForeignKey(
        Device, models.PROTECT, related_name="outside_calibrations", verbose_name=_("Device")
    )
    issuer = models.CharField(_("Issued by"), max_length=100, blank=True)
    number = models.CharField(_("Certificate number"), max_length=60, blank=True)
    calibrated_on = models.DateField(
        _("Date of calibration"),
        null=True,
        blank=True,
        help_text=_("Leave blank if only the due date is known."),
    )
    due_on = models.DateField(_("Due on"), blank=True, help_text=_("Leave blank for one year."))
    scan = models.CharField(_("Scan"), max_length=100, blank=True)  # a name in the file store

    objects = OutsideCalibrationQuerySet.as_manager()

    class Meta:
        ordering = [models.F("calibrated_on").desc(nulls_last=True), "-id"]
        verbose_name = _("Outside calibration")

    def __str__(self) -> str:
        day = self.calibrated_on or self.due_on
        return " · ".join(filter(None, [self.issuer, self.number or str(day)]))

    def get_absolute_url(self) -> str:
        return reverse("device", args=[self.device_id])
