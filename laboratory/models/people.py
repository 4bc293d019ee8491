from __future__ import annotations

import hashlib
from typing import Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models.base import Searchable, Searched
from laboratory.refusals import Forbidden


class Role(models.TextChoices):
    """The lab's own people hold one or more. A customer's user holds none."""

    ADMINISTRATOR = "administrator", _("Administrator")
    CALIBRATOR = "calibrator", _("Calibrator")
    VERIFIER = "verifier", _("Verifier")
    APPROVER = "approver", _("Approver")


class UserQuerySet(Searched["User"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.is_staff else self.filter(pk=user.pk)


UserManager = BaseUserManager.from_queryset(UserQuerySet)


class User(Searchable, AbstractBaseUser):
    USERNAME_FIELD = "username"
    searched_by = ("username", "name")

    username = models.CharField(
        _("User name"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    name = models.CharField(_("Full name"), max_length=60, help_text=_("As certificates print it."))
    post = models.CharField(_("Post"), max_length=60, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    is_active = models.BooleanField(_("May sign in"), default=True)
    is_administrator = models.BooleanField(Role.ADMINISTRATOR.label, default=False)
    is_calibrator = models.BooleanField(Role.CALIBRATOR.label, default=False)
    is_verifier = models.BooleanField(Role.VERIFIER.label, default=False)
    is_approver = models.BooleanField(Role.APPROVER.label, default=False)

    objects = UserManager()

    class Meta:
        ordering = ["username"]
        verbose_name = _("Person")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("person-edit", args=[self.pk])

    @property
    def roles(self) -> list[Role]:
        return [role for role in Role if getattr(self, f"is_{role}")]

    @property
    def is_staff(self) -> bool:
        return bool(self.roles)

    @property
    def is_customer(self) -> bool:
        return hasattr(self, "customer_account")

    def require(self, *roles: Role) -> None:
        """Refuses unless this person holds one of the roles."""
        if not (self.is_active and set(roles) & set(self.roles)):
            names = " / ".join(str(role.label) for role in roles)
            raise Forbidden(
                gettext("This needs the role %(roles)s.") % {"roles": names}, code="role_needed"
            )

    def require_staff(self) -> None:
        if not (self.is_active and self.is_staff):
            raise Forbidden(gettext("Only the lab's own people can do this."), code="role_needed")


class ApiToken(models.Model):
    """Only a token's digest is kept, so a copy of the database signs nobody in."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.digest[:8]

    @staticmethod
    def digest_of(token: str) -> str:
        return hashlib.sha256(token.encode()).hexdigest()
