"""The demo lab: made-up customers and work, entered through the same actions as real work."""

import secrets

from django.db import transaction

from certificates.models import Certificate
from labcal.demo.past import calibrate_over_the_years, look_after_standards
from labcal.demo.register import USERNAMES, examples, found_demo
from labcal.demo.samples import leave_samples
from labcal.demo.work import Bench
from labcal.management.installation import has_lab, migrate, place_of_lab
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
    if first := _open():
        return first
    bench = Bench()
    return {code: bench.issued(example, days_ago=0) for code, example in examples().items()}


def _open() -> dict[str, Certificate]:
    """Gives the certificates that it issued, if it had to make the lab."""
    if has_lab() and not Lab.objects.filter(is_demo=True).exists():
        raise WrongState(
            f"{place_of_lab()} holds a real lab, which the demo leaves alone. "
            "Unset LABCAL_DATA_DIR and DATABASE_URL to give the demo a folder of its own.",
            code="real_lab",
        )
    migrate()
    if Lab.objects.exists():
        return {}
    with transaction.atomic():
        found_demo()
        bench = Bench()
        look_after_standards(bench)
        calibrate_over_the_years(bench)
        issued = bench.fill()
        leave_samples(bench)
        return issued
