"""Customers and devices that are typed at the counter: recognised if known, and otherwise added."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from instruments.actions.register import Archived, save_customer, save_device, set_archived
from instruments.models import Customer, Device
from laboratory.models import Lab, User
from laboratory.models.base import Row, folded, locked
from laboratory.refusals import Invalid

Typed = Mapping[str, Any]


def customer_typed(user: User, typed: Typed) -> Customer:
    locked(Lab.current())  # so that two counters do not add one customer twice
    name = typed.get("name", "")
    known = (
        [row for row in Customer.objects.matching(name) if _same(row.name, name)] if name else []
    )
    doubt = _("A customer of this name is already known. Pick it from the list.")
    return _one_of(user, known, typed, doubt, "customer") or _added(
        lambda: new_customer(user, typed), "customer"
    )


def new_customer(user: User, typed: Typed) -> Customer:
    if typed.get("name") and not typed.get("address", "").strip():
        message = _("Enter the new customer's address. Its certificates must state it.")
        raise Invalid(message, code="address_needed", path="address")
    return save_customer(user, Customer(), typed)


def device_typed(user: User, customer: Customer, typed: Typed, path: str) -> Device:
    serial, known = typed.get("serial", ""), []
    if any(map(str.isalnum, serial.replace("无", ""))):  # “/” and “无” say that there is none
        candidates = locked(customer).devices.filter(search_text__contains=folded(serial))
        known = [row for row in candidates if _same(row.serial, serial)]
    doubt = _(
        "This customer already has a device with this serial number. Pick it from the list. "
        "If this is another device, add it on the customer's page first."
    )
    return _one_of(user, known, typed, doubt, path) or _added(
        lambda: save_device(user, Device(customer=customer), typed), path
    )


def _same(one: str, other: str) -> bool:
    return folded(one).split() == folded(other).split()


def _one_of(
    user: User, known: Sequence[Archived], typed: Typed, doubt: str, path: str
) -> Archived | None:
    """The known row that agrees with all that was typed. Anything less is for a person to judge."""
    agreeing = [
        row
        for row in known
        if all(_same(getattr(row, name), value) for name, value in typed.items() if value)
    ]
    if known and len(agreeing) != 1:
        raise Invalid(doubt, code="already_known", path=path)
    if known and agreeing[0].archived_on:
        return set_archived(user, agreeing[0], False)
    return agreeing[0] if known else None


def _added(save: Callable[[], Row], path: str) -> Row:
    try:
        return save()
    except Invalid as refusal:
        for problem in refusal.problems:
            problem["path"] = f"{path}.{problem['path']}"
        raise
