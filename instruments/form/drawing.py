"""All that the form's page is drawn from."""

from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any, Literal

from django.db.models import Q
from django.utils.crypto import salted_hmac

from instruments.actions.records.rows import moves_of
from instruments.assessment import offers
from instruments.form.cells import cells_of, filled_out
from instruments.form.head import head_cells
from instruments.form.outcome import basis_of, outcome_of
from instruments.form.tables import Control, form_parts
from instruments.methods import Role, describe_standard, facts
from instruments.methods.standards.describing import Description
from instruments.models import DecisionRule, Order, Session, Standard, TraceabilityCertificate
from laboratory.models import Lab, User


@dataclass(frozen=True)
class Chosen:
    standard: Standard
    certificate: TraceabilityCertificate | None
    described: Description


@dataclass(frozen=True)
class RoleLines:
    name: str
    role: Role
    fit: list[Standard]
    unfit: dict[Standard, str]
    uncertified: list[Standard]  # the unfit that have no traceability certificate for the day
    lines: list[Chosen | None]  # None is a line for choosing one, or one more


def form_context(user: User, session: Session, opened: Collection[str]) -> dict[str, Any]:
    lab, device = Lab.current(), session.device
    basis = basis_of(session)  # first, since it fetches the standards in use
    record = filled_out(session.method, session.record)
    orders = Order.objects.visible_to(user).filter(
        Q(lines__device=device) | Q(pk=session.order_id or 0)
    )
    roles = list(_roles(session, session.calibrated_on or lab.today()))
    return {
        "session": session,
        "orders": orders.distinct(),
        "decision_rules": DecisionRule.choices,
        "conditions": [*_conditions(session, "environment"), *_conditions(session, "details")],
        "roles": roles,
        "any_unfit": any(role.fit and role.unfit for role in roles),
        "parts": list(form_parts(session.method, record, opened)),
        "state": {
            # Unsent edits are kept under this key, which no other person, record or lab shares.
            "key": salted_hmac("unsent edits", f"{user.pk} {session.pk}").hexdigest()[:20],
            "revision": session.revision,
            "moves": moves_of(session),
            "cells": head_cells(session) | dict(cells_of(record)),
            "basis": asdict(basis),
            "outcome": outcome_of(session, basis),
        },
    }


def _conditions(session: Session, section: Literal["environment", "details"]) -> list[Control]:
    method = session.method
    fields = [field for item in method.items.values() for field in item.fields.values()]
    counted_by = {name for field in fields for count in field.counts for name in count.names}
    stated = zip(getattr(method, section).items(), facts(method, {}, section), strict=True)
    return [
        Control(fact.entry, field, given=True, redraws=name in counted_by)
        for (name, field), fact in stated
    ]


def _roles(session: Session, day: date) -> Iterator[RoleLines]:
    for name, offered in offers(session.method, session.device, day).items():
        role, used = session.method.standards[name], session.standards.get(name, [])
        fit = [standard for standard, why_not in offered.items() if not why_not]
        lines: list[Chosen | None] = [_chosen(standard, day) for standard in used]
        if not used or (role.several and set(fit) - set(used)):
            lines.append(None)
        unfit = {standard: why_not for standard, why_not in offered.items() if why_not}
        uncertified = [each for each in unfit if each.in_service and not each.certificate_on(day)]
        yield RoleLines(name, role, fit, unfit, uncertified, lines)


def _chosen(standard: Standard, day: date) -> Chosen:
    certificate = standard.certificate_on(day)
    return Chosen(standard, certificate, describe_standard(standard.data(certificate)))
