from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from instruments.actions.intake import customer_typed, device_typed
from instruments.models import Device, Order, OrderLine
from laboratory import audit
from laboratory.models import Lab, User
from laboratory.models.base import locked
from laboratory.refusals import Fault, Invalid


@transaction.atomic
def save_order(user: User, order: Order, values: Mapping[str, Any]) -> Order:
    """Adds or changes an order. `lines`, if given, are all of its lines, one for each device.

    The `customer`, and a line's `device`, may be given as its fields instead of as a row.
    A new order without a `decision_rule` takes its customer's.
    """
    user.require_staff()
    values = dict(values)
    lines = values.pop("lines", None)
    is_new = order._state.adding
    order = order if is_new else locked(order)
    before = {} if is_new else _state_of(order)
    if isinstance(typed := values.get("customer"), Mapping):
        values["customer"] = customer_typed(user, typed)
    if is_new and (customer := values.get("customer")):
        values.setdefault("decision_rule", customer.decision_rule)
    audit.save_checked(order, values)
    if lines is not None:
        _set_lines(user, order, lines)
    return _recorded(user, order, before)


def assign(user: User, order: Order, devices: Iterable[Device], assignee: User | None) -> Order:
    return _change_lines(user, order, devices, assignee=assignee)


def hand_back(user: User, order: Order, devices: Iterable[Device]) -> Order:
    return _change_lines(user, order, devices, returned_on=Lab.current().today())


@transaction.atomic
def _change_lines(user: User, order: Order, devices: Iterable[Device], **values: Any) -> Order:
    """Leaves alone a device that has gone back, so a second click changes nothing."""
    user.require_staff()
    order = locked(order)
    before = _state_of(order)
    order.lines.filter(device__in=list(devices), returned_on=None).update(**values)
    return _recorded(user, order, before)


def _recorded(user: User, order: Order, before: dict[str, Any]) -> Order:
    if problems := list(_problems(order)):
        raise Invalid.because(problems)
    if changes := audit.differences(before, _state_of(order)):
        audit.append(user, order, "changed" if before else "created", changes)
    return order


def _state_of(order: Order) -> dict[str, Any]:
    return audit.state_of(order) | {"lines": [audit.state_of(line) for line in order.lines.all()]}


def _set_lines(user: User, order: Order, lines: Sequence[Mapping[str, Any]]) -> None:
    order.lines.all().delete()
    for index, values in enumerate(map(dict, lines)):
        if isinstance(typed := values.get("device"), Mapping):
            values["device"] = device_typed(user, order.customer, typed, f"lines.{index}.device")
        if order.lines.filter(device=values.get("device")).exists():
            message = _("This device is already on the order.")
            raise Invalid(message, code="device_twice", path=f"lines.{index}.device")
        audit.save_checked(OrderLine(order=order), values, within=f"lines.{index}.")


def _problems(order: Order) -> Iterator[Fault]:
    today = Lab.current().today()
    future = _("This date is in the future.")
    early = _("This date is before the date of receipt.")
    if order.received_on > today:
        yield Fault(path="received_on", code="in_future", message=future)
    if order.promised_on and order.promised_on < order.received_on:
        yield Fault(path="promised_on", code="before_receipt", message=early)
    for index, line in enumerate(order.lines.select_related("device", "assignee")):
        at = f"lines.{index}."
        if line.device.customer_id != order.customer_id:
            message = _("This device belongs to another customer.")
            yield Fault(path=at + "device", code="other_customer", message=message)
        if line.assignee and not (line.assignee.is_calibrator or line.returned_on):
            message = _("Assign the work to a calibrator.")
            yield Fault(path=at + "assignee", code="not_a_calibrator", message=message)
        if line.returned_on and line.returned_on > today:
            yield Fault(path=at + "returned_on", code="in_future", message=future)
        if line.returned_on and line.returned_on < order.received_on:
            yield Fault(path=at + "returned_on", code="before_receipt", message=early)
    if order.sessions.exclude(device__customer=order.customer).exists():
        message = _("Records have been begun on this order, so its customer cannot change.")
        yield Fault(path="customer", code="order_has_records", message=message)
