"""What leads a new lab from its first run to its first certificate."""

from dataclasses import dataclass
from itertools import product

from django.urls import reverse
from django.utils.translation import gettext as _

from certificates.models import Certificate
from instruments.models import Device, Session, Standard
from laboratory.models import Authorisation, Lab, User
from laboratory.models.authorisations import SIGNING_ROLES


@dataclass(frozen=True)
class Step:
    title: str
    how: str
    is_done: bool
    url: str
    needs: str = ""  # who must do it, if this person cannot


def first_steps(user: User, lab: Lab) -> list[Step]:
    """Nothing, once a certificate has been issued."""
    if Certificate.objects.visible_to(user).filter(issued_at__isnull=False).exists():
        return []
    standards, sessions = Standard.objects.visible_to(user), Session.objects.visible_to(user)
    uncertified = standards.in_use().filter(certificates=None).first()
    administrator = "" if user.is_administrator else _("An administrator does this.")
    return [
        Step(
            _("Complete the lab's profile"),
            _("Certificates print its contacts, logo and seal, and take their numbers from it."),
            bool(lab.phone or lab.email or lab.seal),
            reverse("lab-edit"),
            administrator,
        ),
        Step(
            _("Add your colleagues"),
            _("A calibrator, a verifier and an approver. Nobody signs off their own readings."),
            _can_sign(user, lab),
            reverse("people"),
            administrator,
        ),
        Step(
            _("Add your standards"),
            _("Each with its traceability certificate. A method's page lists those that it needs."),
            standards.exists() and not uncertified,
            uncertified.get_absolute_url() if uncertified else reverse("standard-add"),
        ),
        Step(
            _("Receive a customer's device"),
            _("Type the customer and the device on one screen, and print the receipt."),
            Device.objects.visible_to(user).exists(),
            reverse("order-add"),
        ),
        Step(
            _("Fill in the first record"),
            _("Press “Calibrate” beside the device, type the readings, and submit."),
            sessions.exclude(state=Session.State.DRAFT).exists(),
            reverse("sessions" if sessions.exists() else "devices"),
            "" if user.is_calibrator else _("A calibrator does this."),
        ),
        Step(
            _("Verify and approve it"),
            _(
                "Each signer finds it on their home page. Approving it issues the certificate. "
                "Then invite the customer, from their page, to download it."
            ),
            False,
            reverse("sessions"),
        ),
    ]


def _can_sign(user: User, lab: Lab) -> bool:
    people = User.objects.visible_to(user).filter(is_active=True)
    current = Authorisation.objects.on(lab.today())
    # If any people can share the three roles, then some among three of each role can.
    roles = (
        people.filter(pk__in=current.filter(role=role).values("person"))[:3]
        for role in SIGNING_ROLES
    )
    return any(
        calibrator not in (verifier, approver)
        and (verifier != approver or lab.verifier_may_approve)
        for calibrator, verifier, approver in product(*roles)
    )
