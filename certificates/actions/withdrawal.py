"""Revoking an issued certificate, and replacing one (ISO/IEC 17025 7.8.8)."""

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.integrity.withdrawals import withdraw
from certificates.models import Certificate, Replacement
from certificates.printing.names import NAMES
from certificates.printing.printable import check_text
from instruments.actions.records.drafts import draft_state
from instruments.actions.records.steps import given_reason, take_step
from instruments.loggers.sources import copy_sources
from instruments.models import Session
from laboratory import audit
from laboratory.models import Role, User
from laboratory.models.base import locked
from laboratory.refusals import WrongState

# What a record gains on its way through review. Its copy has all the rest.
NOT_COPIED = {
    *("id", "search_text", "state", "revision", "submitted_at", "verifier", "verified_at"),
    *("return_reason", "round_up", "scope", "results", "cross_check", "failure"),
}


def check_may_revoke(user: User, certificate: Certificate) -> None:
    user.require(Role.APPROVER)
    if not certificate.stands:
        message = _("This cannot be done now: the certificate's state is “%(state)s”.")
        raise WrongState(message % {"state": certificate.get_state_display()}, code="wrong_state")


@transaction.atomic
def revoke(user: User, certificate: Certificate, reason: str) -> Certificate:
    """The certificate stands no more. A replacement that is under way can still be issued."""
    certificate = locked(certificate)
    check_may_revoke(user, certificate)
    withdraw(user, certificate, Certificate.State.REVOKED, given_reason(reason))
    return certificate


def check_may_replace(user: User, certificate: Certificate) -> None:
    check_may_revoke(user, certificate)
    if under_way := certificate.replacements.pursued().first():
        message = _("Record %(record)s is already replacing this certificate. Correct that one.")
        raise WrongState(message % {"record": under_way.session}, code="being_replaced")


@transaction.atomic
def replace(user: User, certificate: Certificate, reason: str) -> Replacement:
    """Opens a copy of the record as a draft. The original stands until that is issued."""
    certificate = locked(certificate)
    check_may_replace(user, certificate)
    reason = given_reason(reason)
    check_text("reason", NAMES["replaces.reason"], reason)
    copy = _copy_of(certificate.session, reason)
    first_values = audit.differences({}, {"replaces": certificate.number} | draft_state(copy))
    take_step(user, copy, "created", first_values, reason)
    audit.append(user, certificate, "replacement_opened", {"record": ("", copy.number)}, reason)
    return Replacement.objects.create(original=certificate, session=copy, reason=reason)


def _copy_of(session: Session, reason: str) -> Session:
    copied = (field for field in Session._meta.concrete_fields if field.name not in NOT_COPIED)
    values = {field.attname: getattr(session, field.attname) for field in copied}
    # As after a return, the reason is why each of its cells changes.
    copy = Session.objects.create(**values, return_reason=reason)
    copy.observers.set(session.observers.all())  # these are still their readings
    for use in session.uses.all():
        copy.uses.create(role=use.role, standard_id=use.standard_id)
    copy_sources(session, copy)
    return copy


def check_may_give_up(user: User, certificate: Certificate) -> Replacement:
    user.require(Role.APPROVER)
    unapproved = certificate.replacements.pursued().exclude(session__state=Session.State.APPROVED)
    if replacement := unapproved.first():
        return replacement
    message = _("This certificate has no replacement that is still to be approved.")
    raise WrongState(message, code="not_being_replaced")


@transaction.atomic
def give_up_replacement(user: User, certificate: Certificate, reason: str) -> Replacement:
    certificate = locked(certificate)
    session = locked(check_may_give_up(user, certificate).session)
    replacement = check_may_give_up(user, certificate)  # again, now that no approval can slip in
    reason = given_reason(reason)
    replacement.given_up = True
    replacement.save()
    take_step(user, session, "replacement_given_up", {}, reason)
    audit.append(
        user, certificate, "replacement_given_up", {"record": (session.number, "")}, reason
    )
    return replacement
