"""One-time codes: an authenticator app's (RFC 6238), and recovery codes for when it is lost."""

import base64
import secrets
import time

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.db import transaction
from django.utils.crypto import constant_time_compare, get_random_string, salted_hmac
from django.utils.translation import gettext as _

from laboratory import audit
from laboratory.access import lockout
from laboratory.models import SecondFactor, User
from laboratory.models.base import folded, locked
from laboratory.refusals import Invalid

STEP_SECONDS = 30
RECOVERY_CODES = 10
UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def new_seed() -> str:
    return secrets.token_hex(32)


def _key_of(seed: str) -> bytes:
    return salted_hmac("labcal.totp", seed, algorithm="sha256").digest()[:20]


def _app_of(seed: str) -> TOTP:
    return TOTP(_key_of(seed), 6, SHA1(), STEP_SECONDS)  # noqa: S303 (what every app supports)


def key_to_type(seed: str) -> str:
    key = base64.b32encode(_key_of(seed)).decode()
    return " ".join(key[start : start + 4] for start in range(0, len(key), 4))


def key_to_scan(seed: str, person: User) -> str:
    return _app_of(seed).get_provisioning_uri(person.username, "LabCal")


def step_of(seed: str, code: str) -> int:
    """The time step at which the app shows this code, allowing one of drift; otherwise 0."""
    now = int(time.time()) // STEP_SECONDS
    for step in (now + 1, now, now - 1):
        if constant_time_compare(_app_of(seed).generate(step * STEP_SECONDS), _plain(code)):
            return step
    return 0


def new_recovery_codes() -> list[str]:
    return [
        f"{get_random_string(5, UNMISTAKABLE)}-{get_random_string(5, UNMISTAKABLE)}"
        for _code in range(RECOVERY_CODES)
    ]


def recovery_digest(code: str) -> str:
    return salted_hmac("labcal.recovery", _plain(code), algorithm="sha256").hexdigest()


def _plain(code: str) -> str:
    return "".join(filter(str.isalnum, folded(code)))


def wrong_code(field: str) -> Invalid:
    message = _("That code is wrong or has been used. Enter the next one that your app shows.")
    return Invalid(message, code="wrong_code", path=field)


def confirm_code(person: User, code: str, failure: str, field: str, address: str = "") -> None:
    """Uses the code up, or refuses. A lockout's refusal rolls back, and so uses nothing up."""
    with transaction.atomic():
        if _spend(locked(person), code):
            lockout.settle(lockout.Secret.CODE, person, True, failure, field)
            return
    lockout.settle(lockout.Secret.CODE, person, False, failure, field, address)
    raise wrong_code(field)


def _spend(person: User, code: str) -> bool:
    if not person.has_second_factor:
        return False
    factor: SecondFactor = person.second_factor
    if (step := step_of(factor.seed, code)) > factor.last_step:
        factor.last_step = step
    elif (digest := recovery_digest(code)) in factor.recovery_digests:
        factor.recovery_digests.remove(digest)
        audit.append(person, person, "recovery_code_used")
    else:
        return False
    factor.save()
    return True
