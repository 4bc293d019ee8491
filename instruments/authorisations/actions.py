from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from instruments.models import LabMethod, Session
from laboratory import audit
from laboratory.actions.authorisations import recording_authorisations
from laboratory.models import Authorisation, Lab, Role, User
from laboratory.models.base import locked
from laboratory.refusals import Forbidden, Invalid


@transaction.atomic
def authorise(user: User, person: User, values: Mapping[str, Any]) -> User:
    """Gives a person these `authorisations`, in place of all that they had."""
    user.require(Role.ADMINISTRATOR)
    person = locked(person)
    with recording_authorisations(user, person):
        person.authorisations.all().delete()
        for index, terms in enumerate(values["authorisations"]):
            authorisation, at = Authorisation(person=person), f"authorisations.{index}."
            audit.save_checked(authorisation, terms, within=at)
            _check(authorisation, at)
    return person


def _check(each: Authorisation, at: str) -> None:
    if each.role not in each.person.roles:
        message = _("This person does not hold this role. Give it on their own page first.")
        raise Invalid(message, code="role_not_held", path=f"{at}role")
    if each.method and not LabMethod.objects.filter(code=each.method).exists():
        raise Invalid(_("The lab has no such method."), code="unknown_method", path=f"{at}method")
    if each.valid_until and each.valid_until < each.valid_from:
        message = _("This date is before the period begins.")
        raise Invalid(message, code="before_start", path=f"{at}valid_until")


def require_authorisation(user: User, session: Session, role: Role) -> None:
    """It is the day of the signature that counts."""
    code = session.version.method.code
    if not user.authorisations.covering(role, code, Lab.current().today()).exists():
        message = _(
            "You are not authorised today as %(role)s for “%(method)s”. "
            "Ask a colleague to sign, or an administrator to authorise you."
        )
        words = {"role": role.label, "method": session.version}
        raise Forbidden(message % words, code="not_authorised")


def authorised(user: User, role: Role, lab: Lab) -> Exists:
    """The same, as a filter on records."""
    method = OuterRef("version__method__code")
    return Exists(user.authorisations.covering(role, method, lab.today()))
