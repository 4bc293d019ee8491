"""Customers and their devices, and archiving."""

from collections.abc import Mapping
from typing import Any, TypeVar

from django.db import transaction
from django.utils.translation import gettext as _

from instruments.models import Customer, CustomerAccount, Device, OrderLine, Standard
from laboratory import audit
from laboratory.actions.people import write_person
from laboratory.models import Lab, Role, User
from laboratory.models.base import locked
from laboratory.refusals import Invalid, WrongState

Archived = TypeVar("Archived", bound=Customer | Device | Standard)


def save_customer(user: User, customer: Customer, values: Mapping[str, Any]) -> Customer:
    user.require_staff()
    return audit.write(user, customer, values)


@transaction.atomic
def add_account(user: User, customer: Customer, values: Mapping[str, Any]) -> User:
    """Gives a customer a user, who sees what is that customer's and nothing else."""
    user.require(Role.ADMINISTRATOR)
    person = write_person(user, User(), values)
    CustomerAccount.objects.create(customer=locked(customer), user=person)
    audit.append(user, customer, "account_added", {"account": (None, person.username)})
    return person


@transaction.atomic
def save_device(user: User, device: Device, values: Mapping[str, Any]) -> Device:
    user.require_staff()
    saved = audit.write(user, device, values)
    if saved.customer_id != device.customer_id and (
        saved.sessions.exists() or saved.order_lines.exists() or saved.outside_calibrations.exists()
    ):
        raise Invalid(
            _(
                "This device has records or orders, which stay with its customer. "
                "Add it anew for the other customer."
            ),
            code="device_has_history",
            path="customer",
        )
    return saved


@transaction.atomic
def set_archived(user: User, row: Archived, archived: bool) -> Archived:
    user.require_staff()
    row = locked(row)
    if archived and not isinstance(row, Standard):
        whose = {"device" if isinstance(row, Device) else "device__customer": row}
        if line := OrderLine.objects.filter(returned_on=None, **whose).first():
            message = _("%(device)s is still in the lab, on order %(order)s. Hand it back first.")
            words = {"device": line.device, "order": line.order}
            raise WrongState(message % words, code="in_the_lab")
    day = (row.archived_on or Lab.current().today()) if archived else None
    return audit.write(user, row, {"archived_on": day})
