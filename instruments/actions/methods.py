from collections.abc import Mapping
from typing import Any

from django.db import transaction

from instruments.methods import library
from instruments.models import LabMethod, MethodVersion
from laboratory import audit
from laboratory.models import Role, User
from laboratory.models.base import locked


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
    return audit.write(user, method, values)
