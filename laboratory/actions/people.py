import secrets
from collections.abc import Mapping
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from laboratory import audit
from laboratory.access import codes, lockout
from laboratory.actions.authorisations import follow_roles
from laboratory.models import ApiToken, Role, User
from laboratory.models.base import locked
from laboratory.models.credentials import TOKEN_DAYS, digest_of, token_expiry
from laboratory.refusals import Forbidden, Invalid, WrongState

MOST_TOKEN_DAYS = 3650


@transaction.atomic
def save_person(user: User, person: User, values: Mapping[str, Any]) -> User:
    """Adds or changes an account. A `password` among the values is set as well."""
    user.require(Role.ADMINISTRATOR)
    person = write_person(user, person, values)
    if person.is_staff == person.is_customer:
        raise Invalid(
            _("A colleague needs at least one role, and a customer's user can hold none."),
            code="roles",
        )
    if person == user and not (person.is_active and person.is_administrator):
        raise Invalid(
            _("You cannot take away your own administration. Ask another administrator."),
            code="own_administration",
            path="is_administrator" if person.is_active else "is_active",
        )
    return person


@transaction.atomic
def write_person(actor: User | None, person: User, values: Mapping[str, Any]) -> User:
    values = dict(values)
    password = values.pop("password", "")
    if person._state.adding:
        person.set_unusable_password()
    was = User(is_active=False) if person._state.adding else locked(person)
    person = audit.write(actor, person, values)
    follow_roles(actor, person, had=was.roles)
    if password:
        choose_password(actor, person, password)
    if was.is_active and not person.is_active:
        end_access(actor, person)
        person.invitations.open().update(closed_at=timezone.now())
    return person


def locked_if_active(person: User) -> User:
    if not (person := locked(person)).is_active:
        raise WrongState(_("This person may not sign in. Allow that first."), code="inactive")
    return person


def end_access(actor: User | None, person: User) -> None:
    """Ends every sign-in, token and reset link of a person, whose lock the caller holds."""
    person.access_ended_at = timezone.now()
    person.save(update_fields=["access_ended_at"])
    for token in person.tokens.usable():
        _revoke(actor, token)


@transaction.atomic
def lift_lockout(user: User, person: User) -> None:
    user.require(Role.ADMINISTRATOR)
    if lockout.is_locked(person := locked(person)):
        lockout.forget(person, *lockout.Secret)
        audit.append(user, person, "lockout_lifted")


def change_password(user: User, current_password: str, password: str) -> User:
    confirm_password(user, current_password, field="current_password")
    with transaction.atomic():
        user = locked(user)
        choose_password(user, user, password)
    return user


def choose_password(actor: User | None, person: User, password: str) -> None:
    try:
        validate_password(password, person)
    except ValidationError as error:
        raise Invalid.like(error, within="password") from error
    set_password(actor, person, password)


def set_password(actor: User | None, person: User, password: str) -> None:
    person.set_password(password)
    person.save(update_fields=["password"])
    lockout.forget(person, lockout.Secret.PASSWORD)
    audit.append(actor, person, "password_set")


def confirm_password(user: User, password: str, field: str = "password") -> None:
    """A signature needs the password again, so that an open browser or a token cannot sign.

    Call it before the action's transaction, so that a wrong password stays counted.
    """
    stored = User.objects.with_lab_rules().get(pk=user.pk)
    stored.require_second_factor()
    code = user.code_with_token if stored.has_second_factor else None
    if code == "":
        message = _("Send the code of your authenticator app in the header One-Time-Code.")
        raise Forbidden(message, code="code_needed")
    check_own_password(user, password, field)
    if code:
        codes.confirm_code(stored, code, "confirmation_failed", "One-Time-Code")


def check_own_password(user: User, password: str, field: str = "password") -> None:
    right = user.check_password(password)
    lockout.settle(lockout.Secret.PASSWORD, user, right, "confirmation_failed", field)
    if not right:
        raise Invalid(_("That is not your password."), code="wrong_password", path=field)


def create_own_token(user: User, name: str, days: int, password: str) -> str:
    """It takes the password, so that an open browser or a leaked token cannot outlive itself."""
    confirm_password(user, password)
    return create_token(user, user, name, days)


@transaction.atomic
def create_token(actor: User | None, person: User, name: str = "", days: int = TOKEN_DAYS) -> str:
    """A new API token, which can be shown only now. The command line acts as nobody."""
    if actor and actor != person:
        actor.require(Role.ADMINISTRATOR)
    person = locked_if_active(person)
    if not 1 <= days <= MOST_TOKEN_DAYS:
        message = _("A token lasts from 1 to %(most)d days.") % {"most": MOST_TOKEN_DAYS}
        raise Invalid(message, code="out_of_range", path="days")
    token, stored = secrets.token_hex(24), ApiToken(user=person, expires_at=token_expiry(days))
    audit.save_checked(stored, {"name": name, "digest": digest_of(token)})
    audit.append(actor, person, "token_created", {"token": (None, str(stored))})
    return token


@transaction.atomic
def revoke_token(user: User, token: ApiToken) -> ApiToken:
    if locked(token.user) != user:
        user.require(Role.ADMINISTRATOR)
    if not (token := locked(token)).revoked_at:
        _revoke(user, token)
    return token


def _revoke(actor: User | None, token: ApiToken) -> None:
    token.revoked_at = timezone.now()
    token.save()
    audit.append(actor, token.user, "token_revoked", {"token": (str(token), None)})
