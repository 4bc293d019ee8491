"""Signing in: the password, then a code from whoever has an authenticator app."""

from django.db import transaction
from django.utils.translation import gettext as _

from laboratory import audit
from laboratory.access import codes, lockout
from laboratory.models import User
from laboratory.models.base import locked
from laboratory.refusals import Invalid


def check_password(username: str, password: str, address: str) -> User:
    person = User.objects.filter(username=username).first() or User(username=username)
    # Django hashes for an unusable password too, so an unknown name takes as long as a known one.
    right = person.check_password(password) and person.is_active
    lockout.settle(lockout.Secret.PASSWORD, person, right, "sign_in_failed", address=address)
    if not right:
        message = _("The user name or the password is wrong. Both are case-sensitive.")
        raise Invalid(message, code="wrong_password")
    return person


def check_code(person: User, code: str, address: str) -> None:
    codes.confirm_code(person, code, "sign_in_failed", "code", address)


@transaction.atomic
def record_sign_in(person: User, address: str) -> None:
    audit.append(person, locked(person), "signed_in", {"address": (None, address)})


@transaction.atomic
def record_sign_out(person: User) -> None:
    audit.append(person, locked(person), "signed_out")
