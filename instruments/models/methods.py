from __future__ import annotations

import hashlib
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.methods import Method, load_method
from instruments.methods.tables import Text
from instruments.models.scopes import StaffOnly
from instruments.wording import in_language
from laboratory.models.base import JSONText


class LabMethodQuerySet(StaffOnly["LabMethod"]):
    pass


class LabMethod(models.Model):
    """A method that the lab works to. What it says is in its versions."""

    code = models.SlugField(max_length=60, unique=True)
    cited_as = models.CharField(
        _("Specification code"),
        max_length=100,
        blank=True,
        help_text=_("The code that your certificates cite. Leave blank for the method's own."),
    )
    scope = JSONText(_("Accredited scope"), default=list, blank=True)  # the lab's CMCs

    objects = LabMethodQuerySet.as_manager()

    class Meta:
        ordering = ["code"]
        verbose_name = _("Method")

    def __str__(self) -> str:
        return str(self.current)

    def get_absolute_url(self) -> str:
        return reverse("method", args=[self.code])

    @property
    def current(self) -> MethodVersion:
        """The version that new records begin with."""
        return max(self.versions.all(), key=lambda version: version.number)


class MethodVersion(models.Model):
    """A method file as it was stored. It never changes, so a record keeps its meaning."""

    method = models.ForeignKey(LabMethod, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    source = models.TextField()
    digest = models.CharField(max_length=64, unique=True)
    interval_months = models.PositiveIntegerField()  # the file's, where a query can reach it
    stored_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["method_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["method", "number"], name="one_version_per_number")
        ]

    def __str__(self) -> str:
        return in_language(self.definition.title)

    def save(self, **options: Any) -> None:
        self.interval_months = self.definition.interval_months
        super().save(**options)

    @staticmethod
    def digest_of(source: str) -> str:
        return hashlib.sha256(source.encode()).hexdigest()

    @property
    def definition(self) -> Method:
        return load_method(self.source)

    @property
    def citation(self) -> Text:
        cited = self.method.cited_as
        return Text(zh=cited, en=cited) if cited else self.definition.specification.code
