"""A role comes with an authorisation for all methods, until an administrator narrows or ends it."""

from collections.abc import Iterator
from contextlib import contextmanager

from laboratory import audit
from laboratory.models import Lab, Role, User
from laboratory.models.authorisations import SIGNING_ROLES

ALL_METHODS = "*"


def follow_roles(actor: User | None, person: User, had: list[Role]) -> None:
    if changed := [role for role in SIGNING_ROLES if (role in had) != (role in person.roles)]:
        with recording_authorisations(actor, person):
            person.authorisations.filter(role__in=changed).delete()
            for role in changed:
                if role in person.roles:
                    person.authorisations.create(role=role, valid_from=Lab.current().today())


@contextmanager
def recording_authorisations(actor: User | None, person: User) -> Iterator[None]:
    """The caller holds the person's lock."""
    before = _periods(person)
    yield
    if changes := audit.differences(before, _periods(person)):
        audit.append(actor, person, "authorised", changes)


def _periods(person: User) -> dict[str, str]:
    periods: dict[str, list[str]] = {}
    for each in person.authorisations.order_by("valid_from", "valid_until"):
        path = f"authorisation.{each.role}.{each.method or ALL_METHODS}"
        periods.setdefault(path, []).append(str(each))
    return {path: "; ".join(texts) for path, texts in periods.items()}
