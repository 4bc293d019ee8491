from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db import transaction

from instruments.methods import check_scope, library
from instruments.models import LabMethod, MethodVersion
from instruments.wording import fault_of
from laboratory import audit
from laboratory.models import Role, User
from laboratory.models.base import locked
from laboratory.refusals import Invalid


@transaction.atomic
def seed_library() -> None:
    """Stores each method file that comes with LabCal, unless that very text is already stored."""
    for code, source in library().items():
        method = locked(LabMethod.objects.get_or_create(code=code)[0])
        digest = MethodVersion.digest_of(source)
        if not method.versions.filter(digest=digest).exists():
            number = method.versions.count() + 1
            method.versions.create(number=number, source=source, digest=digest)
            stored = {"version": (None, number), "digest": (None, digest)}
            audit.append(None, method, "version_stored", dict(stored))


def save_method(user: User, method: LabMethod, values: Mapping[str, Any]) -> LabMethod:
    user.require(Role.ADMINISTRATOR)
    if problems := check_scope(method.current.definition, values.get("scope", [])):
        raise Invalid.because(
            fault_of(replace(p, path=f"scope.{p.path}".rstrip("."))) for p in problems
        )
    return audit.write(user, method, values)
