"""A forgotten password. Its link is signed, not stored, and neither signs in nor skips a code."""

import time

from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _

from laboratory import audit, mail
from laboratory.actions.people import (
    choose_password,
    confirm_password,
    end_access,
    locked_if_active,
)
from laboratory.models import Mail, Role, User
from laboratory.models.base import locked
from laboratory.refusals import Gone

SECONDS_BETWEEN_MAILS = 600


class _Links(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: User, timestamp: int) -> str:
        return super()._make_hash_value(user, timestamp) + user.get_session_auth_hash()


def _path_for(person: User) -> str:
    return reverse("password-reset", args=[person.pk, _Links().make_token(person)])


def ask_by_mail(name_or_email: str) -> None:
    """Tells the asker nothing about who has an account."""
    named = Q(username=name_or_email) | Q(email__iexact=name_or_email)
    for person in User.objects.filter(named, is_active=True).exclude(email=""):
        _mail_link(person)


@transaction.atomic
def _mail_link(person: User) -> None:
    def compose() -> tuple[str, str]:
        return _("Choose a new password"), _(
            "Someone asked for a new password for the user %(username)s. If it was you, open the "
            "link below within 24 hours. If not, you need do nothing."
        ) % {"username": person.username}

    person = locked(person)
    key = f"password-reset:{person.pk}:{int(time.time()) // SECONDS_BETWEEN_MAILS}"
    is_new = not Mail.objects.filter(key=key).exists()
    if is_new and mail.send(key, person.email, compose, _path_for(person)):
        audit.append(None, person, "reset_link_mailed")


def hand_over(user: User, person: User, password: str) -> str:
    """The path of a link, for an administrator to pass on."""
    user.require(Role.ADMINISTRATOR)
    confirm_password(user, password)  # or an administrator's token could become anyone's password
    return make_link(user, person)


@transaction.atomic
def make_link(actor: User | None, person: User) -> str:
    person = locked_if_active(person)
    audit.append(actor, person, "reset_link_made")
    return _path_for(person)


def holder_of(pk: int, token: str) -> User:
    person = User.objects.filter(pk=pk, is_active=True).first()
    if person is None or not _Links().check_token(person, token):
        message = _("This link has expired or has been used. Ask for a new one.")
        raise Gone(message, code="link_expired")
    return person


@transaction.atomic
def reset_password(person: User, token: str, password: str) -> None:
    person = holder_of(locked(person).pk, token)
    choose_password(person, person, password)
    end_access(person, person)
