from __future__ import annotations

from datetime import date, datetime
from zoneinfo import ZoneInfo, available_timezones

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from laboratory.numbering import validate_pattern

REGIONS = (
    *("Africa/", "America/", "Antarctica/", "Arctic/", "Asia/"),
    *("Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/"),
)


def time_zones() -> list[tuple[str, str]]:
    """By region and city. The other names are old aliases, or follow the machine's own clock."""
    names = sorted(name for name in available_timezones() if name.startswith(REGIONS))
    return [(name, name) for name in (*names, "UTC")]


class Lab(models.Model):
    """The lab's profile and rules. There is one."""

    IMAGES = ("logo", "seal", "accreditation_mark")

    name = models.CharField(_("Name"), max_length=100)
    name_en = models.CharField(_("Name in English"), max_length=200, blank=True)
    address = models.CharField(_("Address"), max_length=200)
    address_en = models.CharField(_("Address in English"), max_length=300, blank=True)
    phone = models.CharField(_("Telephone"), max_length=60, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    website = models.CharField(_("Website"), max_length=100, blank=True)
    authorisation = models.TextField(
        _("Statement of authorisation"),
        max_length=1000,
        blank=True,
        help_text=_("Printed on each certificate's second page, in your own words."),
    )
    # Names in the file store. An image is never removed from it: certificates refer to it.
    logo = models.CharField(_("Logo"), max_length=100, blank=True)
    seal = models.CharField(_("Seal"), max_length=100, blank=True)
    accreditation_mark = models.CharField(_("Accreditation mark"), max_length=100, blank=True)

    time_zone = models.CharField(
        _("Time zone"), max_length=60, choices=time_zones, default="Asia/Shanghai"
    )
    number_pattern = models.CharField(
        _("Certificate number pattern"),
        max_length=40,
        default="JZ{YYYY}-{NNNNN}",
        validators=[validate_pattern],
        help_text=_(
            "{NNNNN} is the running number. With {YYYY}, {YY}, {MM} or {DD} in the pattern, it "
            "starts again at 1 when that part changes."
        ),
    )
    first_number = models.PositiveIntegerField(
        _("Starting number"),
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(999_999_999)],
        help_text=_("The running number of the first certificate with this pattern."),
    )
    round_up = models.BooleanField(
        _("Always round U up"),
        default=False,
        help_text=_("Otherwise U is rounded half to even, as GB/T 8170 says."),
    )
    verifier_may_approve = models.BooleanField(
        _("One person may both verify and approve a record"), default=False
    )
    approvers_need_second_factor = models.BooleanField(
        _("Approvers must use two-step sign-in"),
        default=False,
        help_text=_("An approver without it can do nothing until they have turned it on."),
    )
    is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(pk=1), name="one_lab")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("lab-edit")

    @classmethod
    def current(cls) -> Lab:
        """The lab, or its defaults before the first run."""
        return cls.objects.first() or cls(pk=1)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def day_of(self, moment: datetime) -> date:
        return moment.astimezone(self.zone).date()

    def today(self) -> date:
        return self.day_of(timezone.now())
