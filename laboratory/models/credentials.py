"""What lets someone in, beside a password. A copy of the database holds none of it in clear."""

from __future__ import annotations

import hashlib
from datetime import datetime, timedelta
from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from laboratory.models.people import User

TOKEN_DAYS = 365
INVITATION_DAYS = 7


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def token_expiry(days: int = TOKEN_DAYS) -> datetime:
    return timezone.now() + timedelta(days)


class ApiTokenQuerySet(models.QuerySet["ApiToken"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.is_administrator else self.filter(user=user)

    def usable(self) -> Self:
        return self.filter(revoked_at=None, expires_at__gt=timezone.now())


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(_("Token name"), max_length=60, blank=True)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(default=token_expiry)
    revoked_at = models.DateTimeField(null=True, blank=True)

    objects = ApiTokenQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name or self.digest[:8]


class SecondFactor(models.Model):
    """An authenticator app. Its key is made from `seed` and a secret outside the database."""

    user = models.OneToOneField(User, models.CASCADE, related_name="second_factor")
    seed = models.CharField(max_length=64)
    last_step = models.BigIntegerField(default=0)  # RFC 6238 §5.2: a code is accepted once
    recovery_digests = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.user.username


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.is_staff else self.none()

    def open(self) -> Self:
        return self.filter(closed_at=None, expires_at__gt=timezone.now())


class Invitation(models.Model):
    """Lets whoever holds its link become one user of one customer."""

    customer = models.PositiveBigIntegerField(db_index=True)  # an id: customers are a layer above
    email = models.EmailField(_("E-mail"), blank=True)
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="invitations")
    expires_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True, blank=True)  # accepted or withdrawn

    objects = InvitationQuerySet.as_manager()

    def __str__(self) -> str:
        return self.email or self.digest[:8]
