"""Setting up an empty installation."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.crypto import salted_hmac

from certificates.signing import ensure_key
from laboratory.actions.lab import found_lab
from laboratory.models import Lab, User


def first_run_token() -> str:
    """Known only to whoever reads the console or the keys, and of no use once there is a lab."""
    return salted_hmac("labcal.first-run", "", algorithm="sha256").hexdigest()[:32]


@transaction.atomic
def set_up(profile: Mapping[str, Any], administrator: Mapping[str, Any]) -> User:
    founder = found_lab(profile, administrator)
    ensure_key(Lab.current().name)
    return founder
