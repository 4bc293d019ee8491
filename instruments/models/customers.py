from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.models.archives import Archivable
from instruments.models.scopes import StaffAndOwner
from laboratory.models import User
from laboratory.models.base import sorted_by


class DecisionRule(models.TextChoices):
    NONE = "", _("No statement of conformity")
    SIMPLE = "simple", _("Simple acceptance")
    GUARD_BAND = "guard_band", _("Guard band (w = U)")
    FOUR_OUTCOMES = "four_outcomes", _("Four outcomes (w = U)")
    JJF_1094 = "jjf1094", "JJF 1094"


class CustomerQuerySet(StaffAndOwner["Customer"]):
    owner_accounts = "accounts"

    def in_use(self) -> Self:
        return self.filter(archived_on=None)


class Customer(Archivable):
    searched_by = ("name", "name_en", "contact", "phone")
    options_route = "customer-options"

    name = models.CharField(_("Name"), max_length=200)
    name_en = models.CharField(_("Name in English"), max_length=200, blank=True)
    address = models.CharField(_("Address"), max_length=300, blank=True)
    contact = models.CharField(_("Contact person"), max_length=60, blank=True)
    phone = models.CharField(_("Telephone"), max_length=60, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    decision_rule = models.CharField(
        _("Decision rule"),
        max_length=20,
        choices=DecisionRule,
        blank=True,
        help_text=_("New orders and records begin with this rule."),
    )

    objects = CustomerQuerySet.as_manager()

    class Meta:
        ordering = ["name", "id"]
        verbose_name = _("Customer")
        indexes = sorted_by("name")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("customer", args=[self.pk])


class CustomerAccount(models.Model):
    """A user who signs in for a customer."""

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="accounts")
    user = models.OneToOneField(User, models.PROTECT, related_name="customer_account")

    def __str__(self) -> str:
        return self.user.username


class DeviceQuerySet(StaffAndOwner["Device"]):
    also_searched = ("customer",)

    def in_use(self) -> Self:
        return self.filter(archived_on=None, customer__archived_on=None)


class Device(Archivable):
    """A customer's instrument, which the lab calibrates."""

    searched_by = ("name", "model", "serial", "asset_number", "manufacturer")
    options_route = "device-options"

    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="devices", verbose_name=_("Customer")
    )
    name = models.CharField(_("Device name"), max_length=100)
    model = models.CharField(_("Model"), max_length=100, blank=True)
    serial = models.CharField(_("Serial number"), max_length=100, blank=True)
    manufacturer = models.CharField(_("Manufacturer"), max_length=200, blank=True)
    asset_number = models.CharField(
        _("Asset number"), max_length=100, blank=True, help_text=_("The customer's own number.")
    )
    # Of the lab's latest certificate that stands. An outside calibration since then sets `due_on`.
    certified_on = models.DateField(null=True, editable=False)
    certified_until = models.DateField(null=True, editable=False)
    due_on = models.DateField(_("Due on"), null=True, editable=False)

    objects = DeviceQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Device")
        indexes = sorted_by("name", "model", "serial", "asset_number", "due_on")

    def __str__(self) -> str:
        return " · ".join(filter(None, [self.name, self.serial or self.asset_number]))

    def get_absolute_url(self) -> str:
        return reverse("device", args=[self.pk])
