"""Wrong guesses are counted by user name, so that nobody is locked out by their neighbour's.

A name that nobody has is counted too: otherwise the lockout would tell which names exist.
"""

import math
from datetime import timedelta
from enum import StrEnum

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from laboratory import audit
from laboratory.models import Tally, User
from laboratory.models.base import locked
from laboratory.refusals import TooOften

MOST_GUESSES = 5
COOLING_OFF = timedelta(minutes=15)


class Secret(StrEnum):
    """Each has its own count, so that knowing the password buys no more guesses at the code."""

    PASSWORD = "password"  # noqa: S105
    CODE = "code"


def settle(
    secret: Secret, person: User, right: bool, failure: str, field: str = "", address: str = ""
) -> None:
    """Counts a guess that has been checked, and records a wrong one as the event `failure`.

    During a lockout it refuses, right or wrong, so guesses sent at once learn no more than
    guesses sent in turn. Call it outside any transaction, whose rollback would undo the count.
    """
    with transaction.atomic(durable=not right):
        stored = locked(person) if person.pk else None
        tally = Tally.objects.held(_name(secret, person), COOLING_OFF)
        if tally.count >= MOST_GUESSES:
            raise _refusal(tally, field)
        if right:
            tally.delete()
            return
        tally.count, tally.until = tally.count + 1, timezone.now() + COOLING_OFF
        tally.save()
        if stored:
            where: audit.Changes = {"address": (None, address)} if address else {}
            audit.append(None, stored, failure, {"wrong": (None, secret), **where})
            if tally.count == MOST_GUESSES:
                audit.append(None, stored, "locked_out")


def is_locked(person: User) -> bool:
    names = (_name(secret, person) for secret in Secret)
    return Tally.objects.running(*names).filter(count__gte=MOST_GUESSES).exists()


def forget(person: User, *secrets: Secret) -> None:
    Tally.objects.running(*(_name(secret, person) for secret in secrets)).delete()


def _name(secret: Secret, person: User) -> str:
    return f"{secret} {person.username}"


def _refusal(tally: Tally, field: str) -> TooOften:
    message = _(
        "Too many wrong attempts. Try again in %(minutes)d min, "
        "or ask an administrator to lift the lockout."
    ) % {"minutes": math.ceil((tally.seconds_left - 1) / 60) or 1}
    return TooOften(message, code="locked_out", seconds=tally.seconds_left, path=field)
