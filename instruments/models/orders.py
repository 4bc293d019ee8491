from datetime import date
from typing import Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.models.customers import Customer, DecisionRule, Device
from instruments.models.scopes import StaffOnly
from laboratory.models import User
from laboratory.models.base import Searchable, sorted_by


class Agreement(models.Model):
    """What a certificate states only where the customer asked (ISO/IEC 17025 7.8.4.3, 7.8.6)."""

    AGREED = ("decision_rule", "interval_months")

    decision_rule = models.CharField(
        _("Decision rule"), max_length=20, choices=DecisionRule, blank=True
    )
    interval_months = models.PositiveSmallIntegerField(
        _("Agreed interval, in months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(240)],
        help_text=_("Leave blank to print no suggested interval."),
    )

    class Meta:
        abstract = True


class OrderQuerySet(StaffOnly["Order"]):
    also_searched = ("customer",)

    def listed(self) -> Self:
        """With how many devices came, and how many of them are `in_the_lab` still."""
        lines = OrderLine.objects.filter(order=models.OuterRef("pk")).order_by()
        counted = lines.annotate(n=models.Func("pk", function="COUNT")).values("n")
        return self.select_related("customer").annotate(
            devices=models.Subquery(counted),
            in_the_lab=models.Subquery(counted.filter(returned_on=None)),
        )

    def open(self) -> Self:
        return self.filter(pk__in=OrderLine.objects.filter(returned_on=None).values("order"))

    def late(self, today: date) -> Self:
        return self.open().filter(promised_on__lt=today)

    def done(self) -> Self:
        waiting = OrderLine.objects.filter(order=models.OuterRef("pk"), returned_on=None)
        return self.filter(~models.Exists(waiting))


class Order(Searchable, Agreement):
    """委托单: one customer's devices, from their receipt until they go back."""

    searched_by = ("number", "reference")

    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="orders", verbose_name=_("Customer")
    )
    reference = models.CharField(_("Customer's reference"), max_length=60, blank=True)
    received_on = models.DateField(_("Date of receipt"))
    promised_on = models.DateField(_("Promised for"), null=True, blank=True)
    notes = models.TextField(_("Remarks"), max_length=2000, blank=True)

    objects = OrderQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Order")
        indexes = sorted_by("reference", "received_on")  # one on promised_on would slow `open`

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("order", args=[self.pk])

    @property
    def number(self) -> str:
        return f"WT{self.pk or 0:06}"


class OrderLineQuerySet(StaffOnly["OrderLine"]):
    pass


class OrderLine(models.Model):
    order = models.ForeignKey(Order, models.CASCADE, related_name="lines", verbose_name=_("Order"))
    device = models.ForeignKey(
        Device, models.PROTECT, related_name="order_lines", verbose_name=_("Device")
    )
    condition = models.CharField(_("Condition on receipt"), max_length=200, blank=True)
    accessories = models.CharField(_("Accessories"), max_length=200, blank=True)
    assignee = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Assigned to")
    )
    returned_on = models.DateField(_("Handed back on"), null=True, blank=True)

    objects = OrderLineQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(fields=["order"], condition=models.Q(returned_on=None), name="in_the_lab")
        ]
        constraints = [
            models.UniqueConstraint(fields=["order", "device"], name="a_device_once_per_order")
        ]

    def __str__(self) -> str:
        return f"{self.order} · {self.device}"
