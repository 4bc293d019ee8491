from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments.actions.records.steps import given_reason
from instruments.authoring.actions import propose
from instruments.methods import check_scope, library, load_method
from instruments.models import LabMethod, MethodVersion
from instruments.wording import fault_of
from laboratory import audit
from laboratory.models import Role, User
from laboratory.models.base import locked
from laboratory.refusals import Invalid, WrongState


def add_version(approver: User | None, source: str, note: str = "") -> MethodVersion:
    """Makes a file its method's current version, which puts a retired method back in use."""
    method = locked(LabMethod.objects.get_or_create(code=load_method(source).code)[0])
    version = method.versions.create(
        number=method.versions.count() + 1,
        source=source,
        digest=MethodVersion.digest_of(source),
        approved_by=approver,
        note=note,
    )
    changes = audit.differences(
        {"retired_at": method.retired_at}, {"version": version.number, "digest": version.digest}
    )
    method.retired_at = None
    method.save()
    audit.append(approver, method, "approved" if approver else "version_stored", changes, note)
    return version


@transaction.atomic
def seed_library() -> None:
    """A new lab begins with the methods that LabCal ships. To any other they are only proposed."""
    is_new_lab = not LabMethod.objects.exists()
    for code, source in library().items():
        if not is_new_lab:
            propose(code, source)
        elif LabMethod.objects.get_or_create(code=code)[1]:  # two processes may start at once
            add_version(None, source)


def check_may_retire(user: User, method: LabMethod) -> None:
    user.require(Role.APPROVER)
    if method.retired_at:
        raise WrongState(_("This method is already retired."), code="wrong_state")


@transaction.atomic
def retire(user: User, method: LabMethod, reason: str) -> LabMethod:
    """No new record may follow it. Those begun can be finished, and certificates replaced."""
    method = locked(method)
    check_may_retire(user, method)
    reason = given_reason(reason)
    method.retired_at = timezone.now()
    method.save()
    changes = audit.differences({}, {"retired_at": method.retired_at})
    audit.append(user, method, "retired", changes, reason)
    return method


def save_method(user: User, method: LabMethod, values: Mapping[str, Any]) -> LabMethod:
    user.require(Role.ADMINISTRATOR)
    if problems := check_scope(method.current.definition, values.get("scope", [])):
        raise Invalid.because(
            fault_of(replace(p, path=f"scope.{p.path}".rstrip("."))) for p in problems
        )
    return audit.write(user, method, values)
