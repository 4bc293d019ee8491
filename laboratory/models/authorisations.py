from datetime import date
from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from laboratory.models.people import Role, User

SIGNING_ROLES = (Role.CALIBRATOR, Role.VERIFIER, Role.APPROVER)


class AuthorisationQuerySet(models.QuerySet["Authorisation"]):
    def on(self, day: date) -> Self:
        return self.filter(valid_from__lte=day).exclude(valid_until__lt=day)

    def covering(self, role: Role, method: str | models.OuterRef, day: date) -> Self:
        return self.on(day).filter(models.Q(method="") | models.Q(method=method), role=role)


class Authorisation(models.Model):
    """Leave to sign in one role, for one method or for all (ISO/IEC 17025 6.2.6)."""

    TERMS = ("role", "method", "valid_from", "valid_until")

    person = models.ForeignKey(User, models.PROTECT, related_name="authorisations")
    role = models.CharField(
        _("Role"), max_length=20, choices=[(role.value, role.label) for role in SIGNING_ROLES]
    )
    method = models.SlugField(_("Method"), max_length=60, blank=True, db_index=False)  # blank: all
    valid_from = models.DateField(_("Valid from"))
    valid_until = models.DateField(_("Valid until"), null=True, blank=True)

    objects = AuthorisationQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.valid_from} – {self.valid_until or '…'}"

    def holds_on(self, day: date) -> bool:
        return self.valid_from <= day <= (self.valid_until or date.max)
