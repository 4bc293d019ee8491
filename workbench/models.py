from __future__ import annotations

from datetime import timedelta
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from instruments.models.scopes import StaffOnly
from laboratory.models import User
from laboratory.models.base import JSONText, Searchable

SILENCE = timedelta(seconds=45)  # after which the worker that had a run is taken for dead


class BudgetQuerySet(StaffOnly["Budget"]):
    def owed_run(self) -> Self:
        """Those that wait for Monte Carlo, and that no worker has in hand."""
        waiting = self.filter(progress__isnull=False)
        return waiting.exclude(worked_at__gt=timezone.now() - SILENCE)


class Budget(Searchable):
    """An uncertainty budget that stands alone, with its result."""

    TYPED = ("name", "description", "symbol", "unit", "definition", "units")
    searched_by = ("number", "name", "description")

    name = models.CharField(_("Name"), max_length=200)
    description = models.TextField(
        _("Method, conditions and standards"),
        max_length=4000,
        blank=True,
        help_text=_("The report prints this as its overview."),
    )
    symbol = models.CharField(_("Measurand"), max_length=20, default="y")
    unit = models.CharField(_("Unit"), max_length=20, blank=True)
    definition = JSONText(_("Budget"), help_text="As `budgets/evaluate/` takes it.")
    units = JSONText(
        _("Units"), default=dict, blank=True, help_text="By input. Labels: nothing is converted."
    )

    revision = models.PositiveIntegerField(default=0)  # raised by people, never by a worker
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Saved by"))
    saved_at = models.DateTimeField(_("Saved"))
    round_up = models.BooleanField(default=False)  # the lab's rule on that day
    result = JSONText(default=dict, blank=True)  # to first order alone, while a run is owed
    progress = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="Of a worker's run, in percent. Null when none is owed."
    )
    worked_at = models.DateTimeField(null=True, blank=True)
    failure = models.TextField(blank=True)  # why the worker has not finished

    objects = BudgetQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Budget")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("budget", args=[self.pk])

    @property
    def number(self) -> str:
        return f"PD{self.pk or 0:06}"

    @property
    def is_running(self) -> bool:
        return self.progress is not None

    @property
    def is_unattended(self) -> bool:
        return self.is_running and (self.worked_at or self.saved_at) < timezone.now() - SILENCE
