"""Beginning a record and changing it, while it is a draft."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from instruments.actions.records.steps import refuse_if_stale, require_state, take_step
from instruments.assessment import Objection, evaluation_of, objections_to
from instruments.methods import Severity, blank_record
from instruments.methods.typed import as_list
from instruments.models import Device, LabMethod, Order, Session, Standard
from laboratory import audit
from laboratory.models import Lab, Role, User
from laboratory.models.base import locked
from laboratory.refusals import Invalid

ROWS_MOVED = "rows_moved"
# The path of a row or of an item, before and after. The same twice: its rows were replaced.
Move = tuple[str | None, str | None]


@transaction.atomic
def start_session(user: User, method: LabMethod, values: Mapping[str, Any]) -> Session:
    """Begins a record with the method's calibration points, and what its customer agreed."""
    user.require(Role.CALIBRATOR)
    method = locked(method)
    if method.retired_at:
        message = _("The method “%(method)s” is retired. Choose another.") % {"method": method}
        raise Invalid(message, code="method_retired", path="method")
    version = method.current
    defaults = blank_record(version.definition) | agreed_for(
        values.get("device"), values.get("order")
    )
    session = Session(version=version, calibrator=user)
    write_draft(user, session, defaults | dict(values))
    if unreadable := _unreadable(session):
        raise Invalid.because(unreadable)
    return session


def agreed_for(device: Device | None, order: Order | None) -> dict[str, Any]:
    """What the order says, or without one the customer's usual rule."""
    if order:
        return {name: getattr(order, name) for name in ("received_on", *Order.AGREED)}
    return {"decision_rule": device.customer.decision_rule} if device else {}


def check_may_edit(user: User, session: Session) -> None:
    user.require(Role.CALIBRATOR)
    require_state(session, Session.State.DRAFT)


def locked_draft(user: User, session: Session) -> Session:
    session = locked(session)
    check_may_edit(user, session)
    return session


@transaction.atomic
def edit_session(
    user: User, session: Session, revision: int | None, values: Mapping[str, Any]
) -> Session:
    """Replaces whole fields of a draft. Nothing that cannot be read gets in this way."""
    session = locked_draft(user, session)
    refuse_if_stale(session, revision)
    typed_in_the_form = _unreadable(session)
    replaced = list(_tables_replaced(session, values))
    write_draft(user, session, values)
    for path in replaced:
        audit.append(user, session, ROWS_MOVED, {"rows": (path, path)}, session.return_reason)
    if unreadable := [each for each in _unreadable(session) if each not in typed_in_the_form]:
        raise Invalid.because(unreadable)
    return session


def _tables_replaced(session: Session, values: Mapping[str, Any]) -> Iterator[str]:
    """Where a table loses or gains rows this way, nobody can tell which rows have moved."""
    for section in ("as_found", "items"):
        before = getattr(session, section)
        after = values.get(section, before)
        for name, rows in before.items():
            if len(as_list(rows)) not in (0, len(as_list(after.get(name)))):
                yield f"{section}.{name}"


def write_draft(
    user: User, session: Session, values: Mapping[str, Any], move: Move | None = None
) -> None:
    """Stores values in a new or a locked draft, and records each cell's old and new value."""
    columns = {name: value for name, value in values.items() if name != "standards"}
    is_new = session._state.adding
    before = {} if is_new else draft_state(session, values)
    if not is_new and values.keys() <= set(Session.OBSERVED):
        vars(session).update(columns)  # readings are kept as typed, so there is nothing to check
    else:
        audit.save_checked(session, columns)
        _check_order(session)
    if values.get("standards") is not None:
        _set_standards(session, values["standards"])
    after = draft_state(session, None if is_new else values)
    if after == before:
        return
    changes = audit.differences(before, after)
    if any(path.split(".")[0] in Session.OBSERVED for path in changes):
        session.observers.add(user)
    if move:
        action, changes = ROWS_MOVED, {"rows": move} | changes
    else:
        action = "created" if is_new else "edited"
    # After a return, its reason is why an observation changes (ISO/IEC 17025 7.5.2).
    take_step(user, session, action, changes, session.return_reason)


def draft_state(session: Session, names: Collection[str] | None = None) -> dict[str, Any]:
    """What the audit trail follows: of the named fields, or of all."""
    state = audit.state_of(session) | {"revision": None}
    if names is None or "standards" in names:
        chosen = session.standards.items()
        state["standards"] = {role: [s.number for s in standards] for role, standards in chosen}
    return {name: value for name, value in state.items() if names is None or name in names}


def _check_order(session: Session) -> None:
    if session.order and session.order.customer_id != session.device.customer_id:
        message = _("This order is another customer's.")
        raise Invalid(message, code="other_customer", path="order")


def _set_standards(session: Session, standards: Mapping[str, Sequence[Standard]]) -> None:
    roles = session.method.standards
    session.uses.all().delete()
    for role, chosen in standards.items():
        if role not in roles:
            message = _("This method has no such standard. It has: %(roles)s.")
            raise Invalid(
                message % {"roles": ", ".join(roles)}, code="unknown_role", path=f"standards.{role}"
            )
        for standard in dict.fromkeys(chosen):
            session.uses.create(role=role, standard=standard)


def _unreadable(session: Session) -> list[Objection]:
    lab = Lab.current()
    objections = objections_to(session, evaluation_of(session, lab), lab)
    return [each for each in objections if each["severity"] == Severity.UNREADABLE]
