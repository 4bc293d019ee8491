import secrets
from collections.abc import Mapping
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from laboratory import audit
from laboratory.models import ApiToken, Role, User
from laboratory.models.base import locked
from laboratory.refusals import Invalid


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


def write_person(actor: User | None, person: User, values: Mapping[str, Any]) -> User:
    values = dict(values)
    password = values.pop("password", "")
    if person._state.adding:
        person.set_unusable_password()
    person = audit.write(actor, person, values)
    if password:
        _choose_password(actor, person, password)
    return person


@transaction.atomic
def change_password(user: User, current_password: str, password: str) -> User:
    confirm_password(user, current_password, field="current_password")
    user = locked(user)
    _choose_password(user, user, password)
    return user


def _choose_password(actor: User | None, person: User, password: str) -> None:
    try:
        validate_password(password, person)
    except ValidationError as error:
        raise Invalid.like(error, within="password") from error
    set_password(actor, person, password)


def set_password(actor: User | None, person: User, password: str) -> None:
    person.set_password(password)
    person.save()
    audit.append(actor, person, "password_set")


def confirm_password(user: User, password: str, field: str = "password") -> None:
    """A signature needs the password again, so that an open browser or a token cannot sign."""
    if not user.check_password(password):
        raise Invalid(_("That is not your password."), code="wrong_password", path=field)


@transaction.atomic
def create_token(actor: User | None, person: User) -> str:
    """A new API token, which can be shown only now. The command line acts as nobody."""
    if actor and actor != person:
        actor.require(Role.ADMINISTRATOR)
    token = secrets.token_hex(24)
    stored = ApiToken.objects.create(user=locked(person), digest=ApiToken.digest_of(token))
    audit.append(actor, person, "token_created", {"token": (None, str(stored))})
    return token
