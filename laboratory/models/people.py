from __future__ import annotations

from functools import cached_property
from typing import Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from laboratory.models.base import Searchable, Searched
from laboratory.models.lab import Lab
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

    def with_lab_rules(self) -> UserQuerySet:
        """Brings along what every request needs to know, which then costs no query of its own."""
        lab = Lab.objects.all()
        # Each annotation fills the cached property of its name.
        return self.select_related("second_factor").annotate(  # type: ignore[no-redef]
            lab_time_zone=models.Subquery(lab.values("time_zone")),
            lab_requires_second_factor=models.Subquery(lab.values("approvers_need_second_factor")),
        )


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
    # Sign-ins and reset links from before this moment are void.
    access_ended_at = models.DateTimeField(null=True, editable=False)

    # A request by API token has passed no second step: this is the code that came with it, or "".
    code_with_token: str | None = None

    objects = UserManager()

    class Meta:
        ordering = ["username"]
        verbose_name = _("Person")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("person-edit", args=[self.pk])

    def get_session_auth_hash(self) -> str:
        ended = self.access_ended_at and self.access_ended_at.timestamp()
        proof = f"{self.password} {ended}"
        return salted_hmac("labcal.sign-in", proof, algorithm="sha256").hexdigest()

    @cached_property
    def lab_time_zone(self) -> str:
        return Lab.current().time_zone

    @cached_property
    def lab_requires_second_factor(self) -> bool:
        return Lab.current().approvers_need_second_factor

    @property
    def has_second_factor(self) -> bool:
        return hasattr(self, "second_factor")

    @property
    def owes_second_factor(self) -> bool:
        return self.is_approver and self.lab_requires_second_factor and not self.has_second_factor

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

    def require_second_factor(self) -> None:
        if self.owes_second_factor:
            raise Forbidden(
                gettext(
                    "This lab requires two-step sign-in of its approvers. Turn it on to continue."
                ),
                code="second_factor_needed",
            )
