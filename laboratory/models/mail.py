from __future__ import annotations

from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from laboratory.models.base import Searchable, Searched
from laboratory.models.people import User


class MailQuerySet(Searched["Mail"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.is_administrator else self.none()

    def owed(self) -> Self:
        return self.filter(state=Mail.State.WAITING, next_try_at__lte=timezone.now())


class Mail(Searchable):
    """One message of the outbox. The row stays, so that its key is never sent again."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Not sent")

    searched_by = ("recipient", "subject")

    key = models.TextField(unique=True)
    recipient = models.EmailField(_("Recipient"))
    subject = models.TextField(_("Subject"))
    sealed_body = models.TextField(blank=True)  # encrypted while it waits, and blank afterwards
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.WAITING)
    created_at = models.DateTimeField(_("Written"), default=timezone.now)
    next_try_at = models.DateTimeField(default=timezone.now)
    failure = models.TextField(_("Last failure"), blank=True)

    objects = MailQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["state", "next_try_at"], name="mail_owed")]

    def __str__(self) -> str:
        return self.key
