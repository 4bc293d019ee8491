"""Registers on their way in."""

from __future__ import annotations

from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from instruments.models.scopes import StaffOnly
from laboratory.models import User
from laboratory.models.base import JSONText


class Outcome(models.TextChoices):
    REFUSED = "refused", pgettext_lazy("a row of a register", "Refused")
    CHANGED = "changed", pgettext_lazy("a row of a register", "Changed")
    ADDED = "added", pgettext_lazy("a row of a register", "New")
    UNCHANGED = "unchanged", pgettext_lazy("a row of a register", "Unchanged")
    SKIPPED = "skipped", pgettext_lazy("a row of a register", "Skipped")


class RegisterImportQuerySet(StaffOnly["RegisterImport"]):
    def owed(self) -> Self:
        return self.filter(state__in=RegisterImport.OWED)


class RegisterImport(models.Model):
    """An uploaded register, the answers to its questions, and what importing it would do."""

    class Register(models.TextChoices):
        CUSTOMERS = "customers", _("Customers")
        DEVICES = "devices", _("Devices")
        STANDARDS = "standards", _("Standards")

    class State(models.TextChoices):
        READING = "reading"
        PREVIEWED = "previewed"
        IMPORTING = "importing"
        IMPORTED = "imported"

    OWED = (State.READING, State.IMPORTING)

    register = models.CharField(max_length=20, choices=Register)
    name = models.CharField(max_length=255, help_text="Of the file.")
    file = models.CharField(max_length=100)  # a name in the file store
    answers = JSONText(default=dict, blank=True)
    state = models.CharField(max_length=20, choices=State, default=State.READING)
    # Who asked for the work that is owed or was done last, and the language of its messages.
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField()
    language = models.CharField(max_length=10)
    preview = JSONText(default=dict, blank=True)
    failure = models.TextField(blank=True)  # why the worker has not finished

    objects = RegisterImportQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Register import")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("register-import", args=[self.pk])

    @property
    def is_owed(self) -> bool:
        return self.state in self.OWED


class PreviewedRow(models.Model):
    """One row of a preview. It goes when the register is imported: the audit trail then tells."""

    register_import = models.ForeignKey(RegisterImport, models.CASCADE, related_name="rows")
    number = models.PositiveIntegerField()  # as the spreadsheet counts
    outcome = models.CharField(max_length=20, choices=Outcome)
    is_remarked = models.BooleanField()
    says = JSONText()

    class Meta:
        ordering = ["number"]

    def __str__(self) -> str:
        return f"{self.number} {self.outcome}"
