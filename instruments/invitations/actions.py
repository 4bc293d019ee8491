"""Staff invite a customer's user by a link that expires and works once."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments.models import Customer, CustomerAccount
from laboratory import audit, mail
from laboratory.actions.people import write_person
from laboratory.models import Invitation, Lab, User
from laboratory.models.base import locked
from laboratory.models.credentials import INVITATION_DAYS, digest_of
from laboratory.refusals import Gone, Invalid, WrongState


@dataclass(frozen=True)
class Invited:
    invitation: Invitation
    path: str  # to hand over; blank if the link went by mail


@transaction.atomic
def invite(user: User, customer: Customer, email: str = "") -> Invited:
    def compose() -> tuple[str, str]:
        names = {"lab": Lab.current().name, "customer": customer.name, "days": INVITATION_DAYS}
        return _("An invitation from %(lab)s") % names, _(
            "%(lab)s invites you to see the devices and calibration certificates of %(customer)s. "
            "Open the link below within %(days)d days, and choose a user name and a password."
        ) % names

    locked(user).require_staff()
    invitation, secret = Invitation(), secrets.token_hex(24)
    values = {"customer": locked(customer).pk, "email": email, "invited_by": user}
    expiry = timezone.now() + timedelta(INVITATION_DAYS)
    audit.save_checked(invitation, values | {"digest": digest_of(secret), "expires_at": expiry})
    audit.append(user, customer, "invited", {"invitation": (None, str(invitation))})
    path = reverse("invitation", args=[secret])
    mailed = mail.send(f"invitation:{invitation.digest}", email, compose, path)
    return Invited(invitation, "" if mailed else path)


@transaction.atomic
def withdraw(user: User, invitation: Invitation) -> Invitation:
    user.require_staff()
    customer = locked(customer_of(invitation))
    if not _close(invitation):
        message = _("This invitation has already been used, withdrawn or has expired.")
        raise WrongState(message, code="wrong_state")
    audit.append(user, customer, "invitation_withdrawn", {"invitation": (str(invitation), None)})
    return locked(invitation)


def opened_by(secret: str) -> Invitation:
    if invitation := Invitation.objects.open().filter(digest=digest_of(secret)).first():
        return invitation
    raise _gone()


def customer_of(invitation: Invitation) -> Customer:
    if customer := Customer.objects.filter(pk=invitation.customer).first():
        return customer
    raise _gone()


@transaction.atomic
def accept(secret: str, values: Mapping[str, Any]) -> User:
    """The invited person chooses `name`, `username` and `password`, and nothing else."""
    invitation = opened_by(secret)
    customer = locked(customer_of(invitation))
    if not _close(invitation):
        raise _gone()
    chosen = {name: values[name] for name in ("name", "username", "password")}
    # Nobody from outside may pass for `admin` by calling themselves `Admin`.
    if User.objects.filter(username__iexact=User.normalize_username(chosen["username"])).exists():
        raise Invalid(_("This user name is taken. Choose another."), code="unique", path="username")
    person = write_person(None, User(), chosen | {"email": invitation.email})
    CustomerAccount.objects.create(customer=customer, user=person)
    changes = {"account": (None, person.username), "invitation": (str(invitation), None)}
    audit.append(person, customer, "account_added", dict(changes))
    return person


def _close(invitation: Invitation) -> bool:
    return bool(Invitation.objects.open().filter(pk=invitation.pk).update(closed_at=timezone.now()))


def _gone() -> Gone:
    message = _("This invitation has expired or has been used. Ask the lab for a new one.")
    return Gone(message, code="link_expired")
