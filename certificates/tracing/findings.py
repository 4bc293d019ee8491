"""A finding's way: opened, its work judged, its standard sound again, closed."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.actions import replace, retry_issue, revoke
from certificates.tracing.affected import Affected, affected_by
from instruments.actions.records.steps import given_reason
from instruments.actions.standards import refuse_future
from instruments.models import Decision, Finding, Session
from laboratory import audit
from laboratory.models import Lab, Role, User
from laboratory.models.base import locked
from laboratory.refusals import Invalid, WrongState

Outcome = Decision.Outcome
MOST_AT_ONCE = 100


def open_finding(user: User, finding: Finding, values: Mapping[str, Any]) -> Finding:
    """Any colleague may stop the work."""
    user.require_staff()
    refuse_future(values["since"], "since")
    return audit.write(user, finding, {**values, "opened_on": Lab.current().today()})


@transaction.atomic
def decide(
    user: User, finding: Finding, sessions: Collection[Session], outcome: str, reason: str
) -> None:
    """One decision on these records and their certificates: on all of them, or on none."""
    user.require(Role.APPROVER)
    finding, reason = locked(finding), given_reason(reason)
    affected = {row.session: row for row in affected_by(finding)}
    for session in sorted(set(sessions), key=lambda each: each.pk):
        if session not in affected:
            message = _("This finding does not affect %(record)s.") % {"record": session}
            raise Invalid(message, code="not_affected", path="sessions")
        _carry_out(user, finding, affected[session], Outcome(outcome), reason)


def _carry_out(user: User, finding: Finding, row: Affected, outcome: Outcome, reason: str) -> None:
    locked(row.session)
    certificate = locked(row.certificate) if row.certificate else None
    if certificate and certificate.withdrawn_at:
        message = _("%(number)s has already been withdrawn, so there is nothing to decide.")
        raise WrongState(message % {"number": row.number}, code="wrong_state")
    if not (certificate and certificate.stands) and outcome != Outcome.STANDS:
        message = _(
            "%(number)s has not been issued. Release it with “Stands”, or send it back to its "
            "calibrator from its own page."
        )
        raise WrongState(message % {"number": row.number}, code="wrong_state")
    _record(user, finding, row.session, row.number, outcome, reason)
    if certificate is None:
        return
    if outcome == Outcome.REVOKE:
        revoke(user, certificate, reason)
    elif outcome == Outcome.REPLACE:
        under_way = certificate.replacements.pursued().first()
        copy = locked((under_way or replace(user, certificate, reason)).session)
        _record(user, finding, copy, copy.number, Outcome.STANDS, reason)  # or it would be held
    elif not certificate.stands:
        retry_issue(user, certificate)


def _record(
    user: User, finding: Finding, session: Session, number: str, outcome: Outcome, reason: str
) -> None:
    """In the history of the finding, and in that of the record, whose lock the caller holds."""
    was = finding.decisions.filter(session=session).values_list("outcome", flat=True).first()
    made = {"outcome": outcome, "reason": reason, "decided_by": user}
    finding.decisions.update_or_create(session=session, defaults=made)
    action = "judged" if session.state == Session.State.APPROVED else "released"
    decision: audit.Changes = {"decision": (was, outcome)} if action == "judged" else {}
    audit.append(user, finding, action, {"work": (None, number)} | decision, reason)
    audit.append(user, session, action, {"finding": (None, finding.number)} | decision, reason)


def check_may_end(user: User, finding: Finding) -> None:
    user.require(Role.APPROVER)
    if finding.until:
        message = _("This doubt has already ended. If it goes on, open another finding.")
        raise WrongState(message, code="wrong_state")


@transaction.atomic
def end_doubt(user: User, finding: Finding, until: date, remedy: str) -> Finding:
    """The standard is sound again, or retired. Work of the days in doubt stays held."""
    finding = locked(finding)
    check_may_end(user, finding)
    refuse_future(until, "until")
    if until < finding.since:
        message = _("This date is before the period begins.")
        raise Invalid(message, code="before_start", path="until")
    finding.until, finding.remedy = until, given_reason(remedy, "remedy")
    finding.save()
    audit.append(user, finding, "doubt_ended", {"until": (None, str(until))}, finding.remedy)
    return finding


def check_may_close(user: User, finding: Finding, affected: list[Affected]) -> None:
    user.require(Role.APPROVER)
    if finding.closed_on:
        raise WrongState(_("This finding is already closed."), code="wrong_state")
    if not finding.until:
        raise WrongState(_("End the doubt about the standard first."), code="still_in_doubt")
    if any(row.certificate and row.is_undecided for row in affected):
        raise WrongState(_("Decide on every certificate first."), code="undecided")


@transaction.atomic
def close_finding(user: User, finding: Finding) -> Finding:
    finding = locked(finding)
    check_may_close(user, finding, affected_by(finding))
    finding.closed_on = Lab.current().today()
    finding.save()
    audit.append(user, finding, "closed")
    return finding
