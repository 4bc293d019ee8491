"""The demo lab: made-up customers and work, entered through the same actions as real work."""

import secrets

from django.conf import settings
from django.db import connection, transaction

from certificates.models import Certificate
from labcal.demo.register import USERNAMES, examples, found_demo
from labcal.demo.work import Bench
from labcal.management.base import has_lab, migrate
from laboratory.actions.people import set_password
from laboratory.models import Lab, User
from laboratory.refusals import WrongState

__all__ = ["USERNAMES", "prepare", "specimens"]


def prepare(password: str | None) -> str:
    """Makes the demo lab unless it is there, and gives its users the password that it returns."""
    _open()
    password = secrets.token_urlsafe(9) if password is None else password
    with transaction.atomic():
        for person in User.objects.filter(username__in=USERNAMES):
            set_password(None, person, password)
    return password


def specimens() -> dict[str, Certificate]:
    """A newly issued certificate of each method."""
    _open()
    bench = Bench()
    return {code: bench.issued(example, days_ago=0) for code, example in examples().items()}


def _open() -> None:
    if has_lab() and not Lab.objects.filter(is_demo=True).exists():
        where = settings.DATA_DIR if connection.vendor == "sqlite" else "DATABASE_URL"
        raise WrongState(
            f"{where} holds a real lab, which the demo leaves alone. "
            "Unset LABCAL_DATA_DIR and DATABASE_URL to give the demo a folder of its own.",
            code="real_lab",
        )
    migrate()
    if not Lab.objects.exists():
        with transaction.atomic():
            found_demo()
            Bench().fill()
