"""Writing a draft of a method. Its approval needs the certificate's fonts: see labcal.authoring."""

from collections.abc import Iterable
from contextlib import suppress

from django.db import transaction
from django.utils.translation import gettext as _

from instruments.authoring.sources import storable_note, storable_source
from instruments.methods import MethodError
from instruments.methods.format.loading import read_method
from instruments.models import LabMethod, MethodDraft, MethodVersion
from laboratory import audit
from laboratory.models import User
from laboratory.models.base import locked
from laboratory.refusals import Forbidden, RevisionNeeded, Stale, WrongState


@transaction.atomic
def start_draft(
    user: User,
    source: str,
    note: str = "",
    based_on: MethodVersion | None = None,
    with_editors: Iterable[User] = (),
) -> MethodDraft:
    """Whoever brings a text counts as its editor, even of a file that they did not write."""
    user.require_staff()
    draft = MethodDraft(based_on=based_on)
    _write(user, draft, source, note)
    draft.editors.add(*with_editors)
    return draft


def branch_draft(user: User, draft: MethodDraft, source: str, note: str) -> MethodDraft:
    """Keeps a text that can no longer be saved where it was written. Its editors stay its own."""
    return start_draft(user, source, note, draft.based_on, draft.editors.all())


@transaction.atomic
def save_draft(
    user: User, draft: MethodDraft, revision: int | None, source: str, note: str
) -> MethodDraft:
    user.require_staff()
    draft = locked(draft)
    require_open(draft)
    refuse_if_stale(draft, revision)
    _write(user, draft, source, note)
    return draft


def check_may_discard(user: User, draft: MethodDraft) -> None:
    user.require_staff()
    require_open(draft)
    if not (user.is_approver or user.is_administrator or draft.editors.contains(user)):
        message = _("Only its editors, an approver or an administrator can discard a draft.")
        raise Forbidden(message, code="not_an_editor")


@transaction.atomic
def discard_draft(user: User, draft: MethodDraft, revision: int | None) -> MethodDraft:
    """Its text stays readable."""
    draft = locked(draft)
    check_may_discard(user, draft)
    refuse_if_stale(draft, revision)
    close(user, draft, MethodDraft.State.DISCARDED)
    return draft


def propose(code: str, source: str) -> None:
    """Offers a file that came with an upgrade, once, and not for a method that the lab retired."""
    digest = MethodVersion.digest_of(source)
    versions = MethodVersion.objects.filter(method__code=code)
    retired = LabMethod.objects.filter(code=code).exclude(retired_at=None)
    if retired.exists() or versions.filter(digest=digest).exists():
        return
    proposals = MethodDraft.objects.exclude(shipped="")
    # The last version that is all LabCal's: whatever came after it is the lab's own work.
    shipped = versions.filter(approved_by=None) | versions.filter(
        digest__in=proposals.values("shipped")
    )
    draft, is_new = proposals.get_or_create(shipped=digest, defaults={"based_on": shipped.last()})
    if is_new:
        for outdated in proposals.open().filter(code=code, editors=None):
            close(None, locked(outdated), MethodDraft.State.DISCARDED)
        _write(None, draft, source, "")


def require_open(draft: MethodDraft) -> None:
    if not draft.is_open:
        message = _("This cannot be done now: the draft's state is “%(state)s”.")
        raise WrongState(message % {"state": draft.get_state_display()}, code="wrong_state")


def refuse_if_stale(draft: MethodDraft, revision: int | None) -> None:
    if revision is None:
        message = _("Say which revision you saw: send the draft's ETag in the If-Match header.")
        raise RevisionNeeded(message, code="revision_needed")
    if revision != draft.revision:
        raise Stale(_("This draft has been changed since you saw it."), code="stale")


def close(user: User | None, draft: MethodDraft, state: MethodDraft.State) -> None:
    changes: audit.Changes = {"state": (draft.state, state)}
    draft.state = state
    draft.revision += 1
    draft.save()
    audit.append(user, draft, state.value, changes)


def _write(user: User | None, draft: MethodDraft, source: str, note: str) -> None:
    before = _audited(draft) if draft.revision else {}
    draft.source, draft.note = storable_source(source), storable_note(note)
    if not (changes := audit.differences(before, _audited(draft))):
        return
    with suppress(MethodError):
        method = read_method(draft.source)
        draft.code, draft.title = method.code, method.title.model_dump()
    draft.revision += 1
    draft.save()
    if user:
        draft.editors.add(user)
    audit.append(user, draft, "edited" if before else "created", changes)


def _audited(draft: MethodDraft) -> dict[str, str]:
    return {"digest": MethodVersion.digest_of(draft.source), "note": draft.note}
