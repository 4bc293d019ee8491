"""From a draft to a verified record, and back."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments import tasks
from instruments.actions.records.drafts import check_may_edit
from instruments.actions.records.steps import (
    given_reason,
    move,
    refuse_if_held,
    refuse_if_stale,
    require_independence,
    require_state,
)
from instruments.assessment import evaluation_of, objections_to, register_entry, scope_of, stopping
from instruments.authorisations.actions import require_authorisation
from instruments.models import Session
from laboratory import audit
from laboratory.models import Lab, Role, User
from laboratory.models.base import locked
from laboratory.refusals import Invalid, WrongState
from laboratory.work import queue

State = Session.State


@transaction.atomic
def submit(user: User, session: Session, revision: int | None) -> Session:
    """The calibrator signs the record. It keeps its standards' data and the scope as they are."""
    session = locked(session)
    check_may_edit(user, session)
    require_authorisation(user, session, Role.CALIBRATOR)
    refuse_if_stale(session, revision)
    lab = Lab.current()
    frozen = _freeze_standards(session, lab)  # first, so that what is checked is what is kept
    objections = objections_to(session, evaluation_of(session, lab), lab)
    if stops := stopping(objections, session.deviation):
        raise Invalid(_("The record cannot be submitted yet."), code="not_ready", problems=stops)
    session.observers.add(user)
    session.calibrator, session.submitted_at = user, timezone.now()
    session.round_up, session.scope = lab.round_up, scope_of(session, lab)
    if session.scope is not None:
        frozen["frozen_scope"] = (None, session.scope)
    move(user, session, State.SUBMITTED, "submitted", frozen)
    queue(tasks.compute.delay, session.pk)
    return session


def _freeze_standards(session: Session, lab: Lab) -> audit.Changes:
    day = session.calibrated_on or lab.today()
    entries: dict[str, list[object]] = {}
    for use in session.uses.prefetch_related("standard__certificates"):
        use.certificate, use.frozen = use.standard.certificate_on(day), register_entry(use, day)
        use.save()
        entries.setdefault(use.role, []).append(use.frozen)
    return {"frozen_standards": (None, entries)}


def check_may_verify(user: User, session: Session) -> None:
    user.require(Role.VERIFIER)
    require_independence(user, session)
    require_state(session, State.SUBMITTED)
    require_authorisation(user, session, Role.VERIFIER)
    refuse_if_held(session)
    if session.results is None:
        raise WrongState(_("The results are still being computed."), code="results_pending")


@transaction.atomic
def verify(user: User, session: Session, revision: int | None) -> Session:
    session = locked(session)
    check_may_verify(user, session)
    refuse_if_stale(session, revision)
    session.verifier, session.verified_at = user, timezone.now()
    move(user, session, State.VERIFIED, "verified")
    return session


def check_may_return(user: User, session: Session) -> None:
    user.require(Role.VERIFIER, Role.APPROVER)
    require_state(session, State.SUBMITTED, State.VERIFIED)


@transaction.atomic
def return_session(user: User, session: Session, revision: int | None, reason: str) -> Session:
    session = locked(session)
    check_may_return(user, session)
    refuse_if_stale(session, revision)
    reopen(user, session, reason)
    return session


def reopen(user: User, session: Session, reason: str) -> None:
    """Makes a locked session a draft again. Its signatures and results no longer hold."""
    session.submitted_at = session.verifier = session.verified_at = None
    session.scope = session.results = session.cross_check = None
    session.failure, session.return_reason = "", given_reason(reason)
    session.uses.update(certificate=None, frozen=None)
    move(user, session, State.DRAFT, "returned", reason=session.return_reason)


@transaction.atomic
def retry_results(user: User, session: Session) -> None:
    user.require_staff()
    Session.objects.owed_results().filter(pk=session.pk).update(failure="")
    queue(tasks.compute.delay, session.pk)
