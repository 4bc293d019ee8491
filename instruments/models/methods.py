from __future__ import annotations

import hashlib
from typing import Any, Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from instruments.methods import Method, load_method
from instruments.methods.tables import Text
from instruments.models.scopes import StaffOnly
from instruments.wording import in_language
from laboratory.models import User
from laboratory.models.base import JSONText


class LabMethodQuerySet(StaffOnly["LabMethod"]):
    def in_use(self) -> Self:
        """Those that a new record may follow."""
        return self.filter(retired_at=None)


class LabMethod(models.Model):
    """A method that the lab works to. It begins with its first approved version."""

    code = models.SlugField(max_length=60, unique=True)
    cited_as = models.CharField(
        _("Specification code"),
        max_length=100,
        blank=True,
        help_text=_("The code that your certificates cite. Leave blank for the method's own."),
    )
    scope = JSONText(_("Accredited scope"), default=list, blank=True)  # the lab's CMCs
    retired_at = models.DateTimeField(_("Retired at"), null=True, blank=True)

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
    """A method file as it was approved. It never changes, so a record keeps its meaning."""

    method = models.ForeignKey(LabMethod, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    source = models.TextField()
    digest = models.CharField(max_length=64)
    interval_months = models.PositiveIntegerField()  # the file's, where a query can reach it
    stored_at = models.DateTimeField(auto_now_add=True)
    # Nobody, where the lab began with it as LabCal shipped it.
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    note = models.TextField(blank=True)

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


class MethodDraftQuerySet(StaffOnly["MethodDraft"]):
    def open(self) -> Self:
        return self.filter(state=MethodDraft.State.OPEN)

    def listed(self) -> Self:
        return self.open().defer("source").prefetch_related("editors")


class MethodDraft(models.Model):
    """A method file being written, faults and all. Its `code` says whose version it would be."""

    class State(models.TextChoices):
        OPEN = "draft", _("Draft")
        APPROVED = "approved", _("Approved")
        DISCARDED = "discarded", pgettext_lazy("a draft of a method", "Discarded")

    source = models.TextField(blank=True)
    note = models.TextField(blank=True)  # why the lab needs it
    # As the file said when it last loaded.
    code = models.SlugField(max_length=60, blank=True)
    title = JSONText(default=dict, blank=True)

    state = models.CharField(_("State"), max_length=20, choices=State, default=State.OPEN)
    revision = models.PositiveIntegerField(default=0)
    editors = models.ManyToManyField(User, related_name="+")
    saved_at = models.DateTimeField(auto_now=True)
    based_on = models.ForeignKey(MethodVersion, models.PROTECT, null=True, related_name="+")
    version = models.OneToOneField(MethodVersion, models.PROTECT, null=True, related_name="draft")
    # The SHA-256 of the file that an upgrade proposed, so that it is proposed only once.
    shipped = models.CharField(max_length=64, blank=True)

    objects = MethodDraftQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Draft of a method")
        constraints = [
            models.UniqueConstraint(
                fields=["shipped"], condition=~models.Q(shipped=""), name="one_proposal_per_file"
            )
        ]

    def __str__(self) -> str:
        title = self.title and in_language(Text(**self.title)).strip()
        return title or gettext("Draft %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("method-draft", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    @property
    def written_by(self) -> str:
        return ", ".join(["LabCal"] * bool(self.shipped) + [*map(str, self.editors.all())])
