from __future__ import annotations

import secrets
from functools import cached_property
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.snapshot import Snapshot
from instruments.models import Customer, Session
from instruments.models.scopes import StaffAndOwner
from laboratory.files import digest_in
from laboratory.models import User
from laboratory.models.base import Searchable, sorted_by


def new_token() -> str:
    return secrets.token_urlsafe(16)


class CertificateQuerySet(StaffAndOwner["Certificate"]):
    also_searched = ("customer", "session__device")

    def visible_to(self, user: User) -> Self:
        own = super().visible_to(user)
        return own if user.is_staff else own.filter(issued_at__isnull=False)

    def listed(self) -> Self:
        """With what a list shows of each certificate, and without its snapshot and readings."""
        heavy = (f"session__{name}" for name in (*Session.OBSERVED, "results"))
        return self.select_related("customer", "session__device").defer("snapshot_text", *heavy)

    def not_void(self) -> Self:
        return self.exclude(state=Certificate.State.VOID)

    def owed_pdf(self) -> Self:
        return self.filter(state=Certificate.State.APPROVED)


class Certificate(Searchable):
    """Approving a record creates its certificate, with its number and all that it will say."""

    class State(models.TextChoices):
        APPROVED = "approved", _("Being issued")
        ISSUED = "issued", _("Issued")
        REPLACED = "replaced", _("Replaced")
        REVOKED = "revoked", _("Revoked")
        VOID = "void", _("Void")

    searched_by = ("number",)

    session = models.ForeignKey(Session, models.PROTECT, related_name="certificates")
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="certificates", verbose_name=_("Customer")
    )
    number = models.CharField(_("Certificate number"), max_length=60, unique=True)
    pattern = models.CharField(max_length=40, db_index=True)
    series = models.CharField(max_length=40)
    sequence = models.PositiveIntegerField()
    token = models.CharField(max_length=40, unique=True, default=new_token)  # of its public page
    snapshot_text = models.TextField()
    approver = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Approver"))
    approved_at = models.DateTimeField(auto_now_add=True)
    issued_on = models.DateField(_("Date of issue"))  # as printed: the lab's day of the approval

    state = models.CharField(_("State"), max_length=20, choices=State, default=State.APPROVED)
    issued_at = models.DateTimeField(null=True)
    withdrawn_at = models.DateTimeField(null=True)  # when it was replaced or revoked
    pdf = models.CharField(max_length=100, blank=True)  # a name in the file store
    sha256 = models.CharField(max_length=64, blank=True, db_index=True)
    dcc = models.CharField(max_length=100, blank=True)  # stored too, if the PDF holds one
    failure = models.TextField(blank=True)  # why the worker has no PDF yet
    reason = models.TextField(_("Reason"), max_length=2000, blank=True)  # why it does not stand

    objects = CertificateQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Certificate")
        indexes = sorted_by("state", "issued_on")
        constraints = [
            models.UniqueConstraint(fields=["series", "sequence"], name="one_per_running_number"),
            models.UniqueConstraint(
                fields=["session"], condition=~models.Q(state="void"), name="one_per_session"
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.pk])

    @property
    def verification_path(self) -> str:
        return reverse("verification", args=[self.token])

    @property
    def dcc_sha256(self) -> str:
        return digest_in(self.dcc)

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot.model_validate_json(self.snapshot_text)

    @property
    def stands(self) -> bool:
        return self.state == self.State.ISSUED

    @cached_property
    def successor(self) -> Certificate | None:
        """The issued certificate that replaces this one."""
        issued = Certificate.objects.filter(issued_at__isnull=False)
        return issued.filter(session__replacement__original=self).first()


class ReplacementQuerySet(models.QuerySet["Replacement"]):
    def pursued(self) -> Self:
        return self.filter(given_up=False)


class Replacement(models.Model):
    """A copy of a certificate's record, opened to correct it (ISO/IEC 17025 7.8.8)."""

    original = models.ForeignKey(Certificate, models.PROTECT, related_name="replacements")
    session = models.OneToOneField(Session, models.PROTECT, related_name="replacement")
    reason = models.TextField(_("Reason"), max_length=2000)
    given_up = models.BooleanField(default=False)

    objects = ReplacementQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["original"],
                condition=models.Q(given_up=False),
                name="one_replacement_at_a_time",
            )
        ]

    def __str__(self) -> str:
        return f"{self.session} → {self.original}"

    @classmethod
    def made_by(cls, session: Session) -> Replacement | None:
        return cls.objects.filter(session=session).select_related("original").first()
