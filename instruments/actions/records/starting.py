"""Calibrating a device again: all that last time settles, and none of its readings."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from instruments.actions.records.drafts import start_session
from instruments.assessment import offers
from instruments.methods import Method, points_of
from instruments.methods.typed import Json
from instruments.models import Device, LabMethod, Order, Session, Standard
from laboratory.models import Lab, Role, User
from laboratory.models.base import locked
from laboratory.refusals import Invalid


@transaction.atomic
def calibrate(
    user: User, device: Device, method: LabMethod | None = None, order: Order | None = None
) -> Session:
    """Begins a record. Asked again before anything is typed, it gives the same one."""
    user.require(Role.CALIBRATOR)
    device, today = locked(device), Lab.current().today()
    earlier = device.sessions.filter(version__method=method) if method else device.sessions.all()
    last = earlier.exclude(state=Session.State.DRAFT).first() or earlier.first()
    if not (method := method or (last.version.method if last else None)):
        message = _("This device has not been calibrated here yet. Choose its method.")
        raise Invalid(message, code="method_needed", path="method")
    if order is None and (line := device.order_lines.filter(returned_on=None).last()):
        order = line.order
    definition = method.current.definition
    items = points_of(definition, _still_meant(last, definition) if last else {})
    same = {"calibrator": user, "order": order, "calibrated_on": today, "version": method.current}
    begun = earlier.filter(state=Session.State.DRAFT, revision=1, **same).first()
    if begun and begun.items == items:
        return begun
    details = last.details if last else {}
    carried = [name for name, field in definition.details.items() if field.point]
    values = {
        "device": device,
        "order": order,
        "received_on": order.received_on if order else today,
        "calibrated_on": today,
        "standards": _standards(definition, device, today, last.standards if last else {}),
        "details": {name: details[name] for name in details if name in carried},
        "items": items,
    }
    return start_session(user, method, values)


def _still_meant(last: Session, method: Method) -> Json:
    """Last time's items, less those whose points a new version reads otherwise: 5 mm, then 5 m."""
    then, now = _point_fields(last.method), _point_fields(method)
    kept: Json = {}
    for name, fields in now.items():
        same = all(then.get(name, {}).get(key, field) == field for key, field in fields.items())
        rows_of = {field["row_of"] for field in fields.values()} - {None}
        if same and rows_of & then.keys() <= kept.keys():
            kept[name] = last.items.get(name)
    return kept


def _point_fields(method: Method) -> dict[str, Json]:
    """By item, and without the words that change no meaning."""
    return {
        name: {
            key: field.model_dump(exclude={"title", "hint"})
            for key, field in item.fields.items()
            if field.point
        }
        for name, item in method.items.items()
    }


def _standards(
    method: Method, device: Device, day: date, last: dict[str, list[Standard]]
) -> dict[str, list[Standard]]:
    """Last time's, while they may serve; else the only one that may. More would be a guess."""
    chosen = {}
    for role, offered in offers(method, device, day).items():
        fit = [standard for standard, why_not in offered.items() if not why_not]
        again = [standard for standard in last.get(role, []) if standard in fit]
        chosen[role] = again or (fit if len(fit) == 1 else [])
    return chosen
