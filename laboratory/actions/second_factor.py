"""Two-step sign-in. Whatever was opened with the password alone ends when it is turned on."""

from django.db import transaction
from django.utils.translation import gettext as _

from laboratory import audit
from laboratory.access import codes, lockout
from laboratory.actions.people import check_own_password, confirm_password, end_access
from laboratory.models import Role, SecondFactor, User
from laboratory.models.base import locked
from laboratory.refusals import Forbidden, WrongState


def turn_on(user: User, seed: str, code: str, password: str) -> tuple[User, list[str]]:
    """Returns the person as they are now, and the recovery codes, which can be shown only now."""
    check_own_password(user, password)
    if not (step := codes.step_of(seed, code)):
        raise codes.wrong_code("code")
    with transaction.atomic():
        user = locked(user)
        if user.has_second_factor:
            raise WrongState(_("Two-step sign-in is already on."), code="wrong_state")
        recovery = codes.new_recovery_codes()
        digests = [codes.recovery_digest(each) for each in recovery]
        SecondFactor.objects.create(user=user, seed=seed, last_step=step, recovery_digests=digests)
        audit.append(user, user, "second_factor_on")
        end_access(user, user)
    return user, recovery


def turn_off(user: User, code: str, password: str) -> None:
    check_own_password(user, password)
    codes.confirm_code(user, code, "confirmation_failed", "code")
    with transaction.atomic():
        _remove(user, locked(user))


def reset(user: User, person: User, password: str) -> None:
    """For someone who has lost their app and their recovery codes."""
    user.require(Role.ADMINISTRATOR)
    if person == user:
        raise Forbidden(
            _("Turn off your own two-step sign-in on your account page, with a code."),
            code="own_second_factor",
        )
    confirm_password(user, password)
    forget_app(user, person)


@transaction.atomic
def forget_app(actor: User | None, person: User) -> None:
    person = locked(person)
    _remove(actor, person)
    lockout.forget(person, lockout.Secret.CODE)
    end_access(actor, person)


def _remove(actor: User | None, person: User) -> None:
    if not person.has_second_factor:
        raise WrongState(_("Two-step sign-in is already off."), code="wrong_state")
    person.second_factor.delete()
    audit.append(actor, person, "second_factor_off")
