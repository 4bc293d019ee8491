"""Approving a record, which gives it a certificate."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from certificates import tasks
from certificates.dcc import render_dcc
from certificates.freezing import snapshot_of
from certificates.integrity.digests import digests_of
from certificates.models import Certificate, Replacement, new_token
from certificates.numbers import Number, next_number
from certificates.printing import check_printable
from certificates.signing import check_key
from instruments.actions.records.review import reopen
from instruments.actions.records.steps import (
    move,
    refuse_if_held,
    refuse_if_stale,
    require_independence,
    require_state,
)
from instruments.authorisations.actions import require_authorisation
from instruments.models import Session
from laboratory import audit
from laboratory.actions.people import confirm_password
from laboratory.models import Lab, Role, User
from laboratory.models.base import locked
from laboratory.refusals import Forbidden, Refusal, WrongState
from laboratory.work import queue

MOST_AT_ONCE = 100


@dataclass(frozen=True)
class Outcome:
    session: Session
    certificate: Certificate | None = None
    refusal: Refusal | None = None


def check_may_approve(user: User, session: Session) -> None:
    user.require(Role.APPROVER)
    require_independence(user, session)
    require_state(session, Session.State.VERIFIED)
    require_authorisation(user, session, Role.APPROVER)
    refuse_if_held(session)
    if session.verifier == user and not Lab.current().verifier_may_approve:
        raise Forbidden(
            _("You verified this record, and in this lab another person must approve it."),
            code="own_verification",
        )
    if Replacement.objects.filter(session=session, given_up=True).exists():
        message = _("This record was a replacement that has been given up, so it cannot be issued.")
        raise WrongState(message, code="replacement_given_up")


def approve(user: User, session: Session, revision: int | None, password: str) -> Certificate:
    """The signatory signs: the certificate takes its number, and a worker is asked to issue it."""
    user.require(Role.APPROVER)
    confirm_password(user, password)  # slow on purpose, so not under the locks
    return _approve(user, session, revision)


def approve_several(
    user: User, shown: Iterable[tuple[Session, int]], password: str
) -> list[Outcome]:
    """Each record is approved on the revision that was shown, or refused, by itself."""
    user.require(Role.APPROVER)
    confirm_password(user, password)
    outcomes = []
    for session, revision in shown:
        try:
            outcomes.append(Outcome(session, certificate=_approve(user, session, revision)))
        except Refusal as refusal:
            outcomes.append(Outcome(session, refusal=refusal))
    return outcomes


@transaction.atomic
def _approve(user: User, session: Session, revision: int | None) -> Certificate:
    session = locked(session)
    check_may_approve(user, session)
    refuse_if_stale(session, revision)
    lab = locked(Lab.current())  # approvals take their numbers one after another
    number = next_number(lab)
    move(user, session, Session.State.APPROVED, "approved", {"number": ("", str(number))})
    certificate = _freeze(user, session, lab, number)
    sealed = {"number": certificate.number} | digests_of(certificate)
    audit.append(user, certificate, "approved", {name: ("", new) for name, new in sealed.items()})
    queue(tasks.issue.delay, certificate.pk)
    return certificate


def _freeze(approver: User, session: Session, lab: Lab, number: Number) -> Certificate:
    token = new_token()
    snapshot = snapshot_of(session, lab, approver, str(number), token)
    # Whatever could stop the worker stops the approval, while the number is not yet taken.
    check_printable(snapshot)
    render_dcc(snapshot, session.method)
    check_key()
    return Certificate.objects.create(
        session=session,
        customer=session.device.customer,
        number=str(number),
        pattern=number.pattern,
        series=number.series,
        sequence=number.sequence,
        token=token,
        snapshot_text=snapshot.model_dump_json(),
        approver=approver,
        issued_on=snapshot.issued_on or lab.today(),
    )


def check_may_void(user: User, certificate: Certificate) -> None:
    user.require(Role.APPROVER)
    if certificate.state != Certificate.State.APPROVED:
        raise WrongState(
            _("Only a certificate that has not been issued can be voided."), code="wrong_state"
        )


@transaction.atomic
def void(user: User, certificate: Certificate, reason: str) -> Certificate:
    """Gives up a certificate that cannot be issued. It keeps its number; its record goes back."""
    session = locked(certificate.session)
    certificate = locked(certificate)
    check_may_void(user, certificate)
    reopen(user, session, reason)
    changes: audit.Changes = {"state": (certificate.state, Certificate.State.VOID)}
    certificate.state, certificate.reason = Certificate.State.VOID, session.return_reason
    certificate.save()
    audit.append(user, certificate, "voided", changes, certificate.reason)
    return certificate


@transaction.atomic
def retry_issue(user: User, certificate: Certificate) -> None:
    user.require_staff()
    Certificate.objects.owed_pdf().filter(pk=certificate.pk).update(failure="")
    queue(tasks.issue.delay, certificate.pk)
