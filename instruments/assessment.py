"""What a record comes to: its evaluation, and what the register and the calendar object to."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from instruments.methods import Evaluation, Method, Severity, evaluate, unsuitable
from instruments.methods.slips import slips
from instruments.methods.typed import Json
from instruments.models import Device, Finding, Session, Standard, StandardUse
from instruments.upkeep.doubts import holds_on, why_unusable
from instruments.wording import fault_of
from laboratory.models import Lab
from laboratory.refusals import Fault


class Objection(Fault):
    severity: Severity


def evaluation_of(session: Session, lab: Lab) -> Evaluation:
    """A draft is evaluated with today's register and rules, any other with those it froze."""
    return evaluate(
        session.method,
        record_with_standards(session, lab),
        round_up=rounds_up(session, lab),
        decision_rule=session.decision_rule,
        scope=scope_of(session, lab),
    )


def record_with_standards(session: Session, lab: Lab) -> Json:
    return session.record | {"standards": standards_data(session, lab)}


def rounds_up(session: Session, lab: Lab) -> bool:
    return lab.round_up if session.is_draft else session.round_up


def scope_of(session: Session, lab: Lab) -> list[dict[str, Any]] | None:
    """None where the lab claims no accreditation. A mark without CMCs covers nothing."""
    scope: list[dict[str, Any]] | None = session.scope
    if session.is_draft:
        scope = session.version.method.scope or ([] if lab.accreditation_mark else None)
    return scope


def standards_data(session: Session, lab: Lab) -> dict[str, Any]:
    standards: dict[str, list[Any]] = {}
    for use in session.uses.all():
        standards.setdefault(use.role, []).append(entry_as_used(use, session, lab)["data"])
    return {role: one_or_all(data) for role, data in standards.items()}


def one_or_all(standards: list[Any]) -> Any:
    return standards[0] if len(standards) == 1 else standards


def entry_as_used(use: StandardUse, session: Session, lab: Lab) -> dict[str, Any]:
    """What submitting froze or, in a draft, would freeze."""
    return dict(use.frozen or register_entry(use, session.calibrated_on or lab.today()))


def register_entry(use: StandardUse, day: date) -> dict[str, Any]:
    """What the register says of a standard on a day. Out of validity, that is what it said last."""
    standard = use.standard
    certificate = standard.certificate_on(day) or next(iter(standard.certificates.all()), None)
    until = certificate.valid_until if certificate else None
    return {
        "name": standard.name,
        "model": standard.model,
        "number": standard.number,
        "certificate": certificate.number if certificate else "",
        "issuer": certificate.issuer if certificate else "",
        "valid_until": until.isoformat() if until else None,
        "data": standard.data(certificate),
    }


def objections_to(session: Session, evaluation: Evaluation, lab: Lab) -> list[Objection]:
    to_head = objections_to_head(session, lab) if session.is_draft else list(_holds(session))
    return to_head + objections_to_readings(session, evaluation)


def objections_to_head(session: Session, lab: Lab) -> list[Objection]:
    return [*_to_dates(session, lab.today()), *_to_standards(session), *_holds(session)]


def objections_to_readings(session: Session, evaluation: Evaluation) -> list[Objection]:
    problems = [*evaluation.problems, *slips(session.method, session.record)]
    return [Objection(**fault_of(problem), severity=problem.severity) for problem in problems]


def stopping(objections: list[Objection], deviation: str) -> list[Objection]:
    """The objections that stop a submission. A written deviation answers some."""
    passing = {Severity.NOTE, Severity.DEVIATION} if deviation.strip() else {Severity.NOTE}
    stops = [objection for objection in objections if objection["severity"] not in passing]
    if any(objection["severity"] == Severity.DEVIATION for objection in stops):
        message = _(
            "The record departs from the method. Complete it, or describe the deviation, which "
            "the certificate will print."
        )
        stops.append(_objection("deviation", "deviation_needed", message))
    return stops


def offers(method: Method, device: Device, day: date) -> dict[str, dict[Standard, str]]:
    """By role, the standards that measure its quantity, each with why it cannot serve, if so."""
    at_hand = Standard.objects.in_use().filter(Q(owner=None) | Q(owner=device.customer_id))
    doubted = {finding.standard_id: finding for finding in Finding.objects.covering(day)}
    offered: dict[str, dict[Standard, str]] = {role: {} for role in method.standards}
    for standard in at_hand.prefetch_related("certificates", "outages", "checks"):
        data = standard.data(standard.certificate_on(day))
        doubt = ""
        if finding := doubted.get(standard.pk):
            doubt = _("It is in doubt on this day: see finding %(finding)s.") % {"finding": finding}
        for role, standards in offered.items():
            problems = unsuitable(method, role, data)
            if all(problem.code != "standard_kind" for problem in problems):
                causes = [fault_of(replace(p, subject=None))["message"] for p in problems[:1]]
                standards[standard] = why_unusable(standard, day) or doubt or "".join(causes)
    return offered


def _to_standards(session: Session) -> Iterator[Objection]:
    for use in session.uses.all():
        if session.calibrated_on and (why := why_unusable(use.standard, session.calibrated_on)):
            yield _objection(f"standards.{use.role}", "standard_not_valid", why)


def _holds(session: Session) -> Iterator[Objection]:
    if session.state != Session.State.APPROVED:  # from then on, its certificate's page tells
        yield from (_objection("standards", "held", why) for why in holds_on(session))


def _to_dates(session: Session, today: date) -> Iterator[Objection]:
    received, calibrated = session.received_on, session.calibrated_on
    for path, day in (("received_on", received), ("calibrated_on", calibrated)):
        words = {"field": Session._meta.get_field(path).verbose_name}  # type: ignore[union-attr]
        if day is None:
            yield _objection(path, "required", _("%(field)s: enter the date.") % words)
        elif day > today:
            message = _("%(field)s: this date is in the future.") % words
            yield _objection(path, "in_future", message, Severity.UNREADABLE)
    if received and calibrated and calibrated < received <= today:
        message = _("The date of calibration is before the date of receipt.")
        yield _objection("calibrated_on", "before_receipt", message)


def _objection(
    path: str, code: str, message: str, severity: Severity = Severity.BLOCKING
) -> Objection:
    return Objection(path=path, code=code, message=message, severity=severity)
