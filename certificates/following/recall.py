"""Reminders by e-mail: customers of their devices that fall due, the lab of its standards.

Each date is reminded of once. The reminder is in its subject's history, which is how that is known.
"""

from collections.abc import Callable, Mapping
from datetime import date
from itertools import groupby
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from certificates.following.due import due_between, not_in_the_lab
from certificates.following.notices import readers_of
from instruments.models import Device, Standard
from instruments.validity import NOTICE
from laboratory import audit, mail
from laboratory.models import AuditEvent, Lab, User
from laboratory.models.audit import subject_of
from laboratory.models.base import Row, locked


def remind() -> None:
    if mail.is_set_up():
        today = Lab.current().today()
        _remind_customers(today)
        _remind_lab(today)


def _remind_customers(today: date) -> None:
    devices = not_in_the_lab(Device.objects.select_related("customer"))
    due = _not_yet_reminded({d: d.due_on for d in due_between(devices, today, today + NOTICE)})
    for customer, own in groupby(sorted(due, key=lambda d: d.customer_id), lambda d: d.customer):
        _send(
            {device: due[device] for device in own},
            {
                to: reverse("home") if signs_in else ""
                for to, signs_in in readers_of(customer).items()
            },
            lambda: (
                _("Devices due for calibration"),
                _("By the interval agreed or suggested, these devices are due on the dates shown."),
            ),
        )


def _remind_lab(today: date) -> None:
    lapsing: QuerySet[Any] = Standard.objects.listed().lapsing_by(today + NOTICE)
    administrators = User.objects.filter(is_administrator=True, is_active=True)
    addresses = [Lab.current().email, *(person.email for person in administrators)]
    _send(
        _not_yet_reminded({each: each.valid_until for each in lapsing if each.valid_until}),
        {to.lower(): reverse("standards", query={"state": "lapsing"}) for to in addresses if to},
        lambda: (
            _("Standards about to lapse"),
            _("The traceability certificates of these standards end on the dates shown."),
        ),
    )


def _not_yet_reminded(dated: Mapping[Row, date]) -> dict[Row, date]:
    events = AuditEvent.objects.filter(action="reminded", subject__in=map(subject_of, dated))
    done = {(event.subject, event.says["changes"]["due_on"][1]) for event in events}
    return {row: day for row, day in dated.items() if (subject_of(row), str(day)) not in done}


@transaction.atomic
def _send(
    dated: Mapping[Row, date], links: Mapping[str, str], wording: Callable[[], tuple[str, str]]
) -> None:
    """One message to each address, about all of the rows."""
    dated = _not_yet_reminded({locked(row): day for row, day in dated.items()})  # now under locks
    if not (dated and links):
        return
    events = [
        audit.append(None, row, "reminded", {"due_on": (None, str(day))})
        for row, day in dated.items()
    ]

    def compose() -> tuple[str, str]:
        subject, opening = wording()
        return subject, "\n".join([opening, *(f"{day}  {row}" for row, day in dated.items())])

    for address, path in links.items():
        mail.send(f"reminder:{events[0].pk}:{address}", address, compose, path)
