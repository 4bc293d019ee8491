from __future__ import annotations

from datetime import date
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from instruments.models.archives import Archivable
from instruments.models.customers import Customer
from instruments.models.scopes import StaffOnly
from laboratory.models.base import JSONText


class StandardQuerySet(StaffOnly["Standard"]):
    def in_use(self) -> Self:
        return self.filter(archived_on=None)

    def listed(self) -> Self:
        """With `valid_until`, the last day that a certificate covers, `in_doubt` and `is_out`."""
        unstated = models.Q(certificates__accuracy=[], certificates__points=[])
        dated = models.Q(certificates__calibrated_on__isnull=False)
        standing = models.Q(certificates__withdrawn_on=None) & dated & ~unstated
        rows = self.annotate(valid_until=models.Max("certificates__valid_until", filter=standing))
        itself = Standard.objects.filter(pk=models.OuterRef("pk"))
        rows = rows.annotate(
            in_doubt=models.Exists(itself.filter(findings__isnull=False, findings__until=None)),
            is_out=models.Exists(itself.out_of_service_on(timezone.localdate())),
        )
        return rows.prefetch_related("certificates").order_by("number")

    def out_of_service_on(self, day: date) -> Self:
        still_out = models.Q(outages__back_on=None) | models.Q(outages__back_on__gt=day)
        out = Standard.objects.filter(still_out, outages__out_on__lte=day)
        return self.filter(pk__in=out.values("pk"))

    def lapsing_by(self, day: date) -> Self:
        """Of `listed` ones: those in service that no certificate covers beyond this day."""
        uncovered = models.Q(valid_until__lte=day) | models.Q(valid_until=None)
        return self.in_use().filter(uncovered, models.Q(is_out=False))


class Standard(Archivable):
    """A measurement standard. Its accuracy is on its traceability certificates."""

    searched_by = ("name", "number", "model", "serial")

    name = models.CharField(_("Name"), max_length=100)
    number = models.CharField(
        _("Number"), max_length=60, unique=True, help_text=_("The lab's own number for it.")
    )
    model = models.CharField(_("Model"), max_length=100, blank=True)
    serial = models.CharField(_("Serial number"), max_length=100, blank=True)
    manufacturer = models.CharField(_("Manufacturer"), max_length=200, blank=True)
    range_from = models.CharField(
        _("Range from"), max_length=60, help_text=_("With its unit, such as 0 mm.")
    )
    range_to = models.CharField(
        _("Range to"), max_length=60, help_text=_("With its unit, such as 300 mm.")
    )
    resolution = models.CharField(
        _("Resolution"),
        max_length=60,
        blank=True,
        help_text=_("Such as 0.01 mm. Leave blank if it has no scale or display."),
    )
    channels = models.PositiveSmallIntegerField(
        _("Channels"),
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(200)],
        help_text=_("The number of a scanner's sensors; otherwise 1."),
    )
    owner = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="standards",
        verbose_name=_("Belongs to a customer"),
        help_text=_("Only for a standard that comes with a customer's device."),
    )

    objects = StandardQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        verbose_name = _("Standard")

    def __str__(self) -> str:
        return f"{self.name} · {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("standard", args=[self.pk])

    def certificate_on(self, day: date) -> TraceabilityCertificate | None:
        """The latest certificate that covers the day, both of its ends included."""
        return next((each for each in self.certificates.all() if each.covers(day)), None)

    def in_service_on(self, day: date) -> bool:
        return not any(outage.covers(day) for outage in self.outages.all())

    @property
    def in_service(self) -> bool:
        return self.in_service_on(timezone.localdate())

    def data(self, certificate: TraceabilityCertificate | None = None) -> dict[str, Any]:
        """The standard as an evaluation takes it."""
        data = {
            "range": {"from": self.range_from, "to": self.range_to},
            "resolution": self.resolution,
            "channels": self.channels,
        }
        if certificate:
            data |= {name: getattr(certificate, name) for name in certificate.TABLES}
        return {name: value for name, value in data.items() if value}


class TraceabilityCertificateQuerySet(StaffOnly["TraceabilityCertificate"]):
    pass


class TraceabilityCertificate(models.Model):
    TABLES = ("accuracy", "points", "drift")
    PARTICULARS = ("issuer", "number", "calibrated_on", "valid_until")

    standard = models.ForeignKey(
        Standard, models.PROTECT, related_name="certificates", verbose_name=_("Standard")
    )
    issuer = models.CharField(_("Issued by"), max_length=100)
    number = models.CharField(_("Certificate number"), max_length=60)
    # Only an import leaves a date out.
    calibrated_on = models.DateField(_("Date of calibration"), null=True)
    valid_until = models.DateField(
        _("Valid until"), null=True, blank=True, help_text=_("Leave blank for one year.")
    )
    scan = models.CharField(_("Scan"), max_length=100, blank=True)  # a name in the file store
    accuracy = JSONText(_("Accuracy"), default=list, blank=True)
    points = JSONText(_("Certified values"), default=list, blank=True)
    drift = JSONText(_("Drift"), default=list, blank=True)
    # Where this lab calibrated the standard: the record, and when its certificate ceased to stand.
    source = models.ForeignKey(
        "Session",
        models.PROTECT,
        null=True,
        editable=False,
        related_name="traceability_certificates",
        verbose_name=_("Record"),
    )
    withdrawn_on = models.DateField(_("Withdrawn on"), null=True, editable=False)

    objects = TraceabilityCertificateQuerySet.as_manager()

    class Meta:
        ordering = [models.F("calibrated_on").desc(nulls_last=True), "-id"]
        verbose_name = _("Traceability certificate")

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("standard", args=[self.standard_id])

    def clean(self) -> None:
        if not (self.accuracy or self.points):
            message = _("Give the standard's accuracy, or its certified values.")
            raise ValidationError({"accuracy": ValidationError(message, code="blank")})

    @classmethod
    def after_the_last_of(cls, standard: Standard) -> TraceabilityCertificate:
        """A new certificate starts from the last one's accuracy, which seldom changes."""
        last = standard.certificates.first()
        return cls(standard=standard, accuracy=last.accuracy if last else [])

    @property
    def lacking(self) -> list[str]:
        """What an imported one still needs before it counts."""
        needs = (
            (_("Measuring range"), self.standard.range_to),
            (_("Date of calibration"), self.calibrated_on),
            (_("Valid until"), self.valid_until),
            (_("Accuracy"), self.accuracy or self.points),
        )
        return [str(title) for title, given in needs if not given]

    def covers(self, day: date) -> bool:
        first, last = self.calibrated_on, self.valid_until
        stands = not self.withdrawn_on and (self.accuracy or self.points)
        return bool(stands and first and last and first <= day <= last)
