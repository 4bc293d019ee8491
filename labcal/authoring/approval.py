"""What stands between a draft and its use, and the second person's signature."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.printing import fonts
from instruments.actions.methods import add_version
from instruments.actions.records.steps import given_reason
from instruments.authoring.actions import close, refuse_if_stale, require_open
from instruments.authoring.sources import storable_note
from instruments.form.cells import cells_of
from instruments.methods import Method, check_scope
from instruments.methods.checking import Report, check_file
from instruments.methods.checking.lines import Lines
from instruments.methods.format.faults import MOST_FAULTS
from instruments.models import LabMethod, MethodDraft, MethodVersion
from instruments.wording import fault_of, language
from laboratory.actions.people import confirm_password
from laboratory.models import Role, User
from laboratory.models.base import locked
from laboratory.refusals import Fault, Forbidden, Invalid, Stale


@dataclass(frozen=True)
class Finding:
    line: int | None
    code: str
    message: str


@dataclass(frozen=True)
class Review:
    """A text, saved or not, as it would be approved in this lab."""

    draft: MethodDraft
    source: str

    @cached_property
    def report(self) -> Report:
        return check_file(self.source)

    @cached_property
    def current(self) -> MethodVersion | None:
        """The version whose place it would take."""
        code = self.report.method.code if self.report.method else self.draft.code
        method = LabMethod.objects.filter(code=code).first()
        return method.current if method else None

    @cached_property
    def faults(self) -> list[Finding]:
        """Any one of these stops an approval."""
        faults = [Finding(f.line, f.code, f.message(_, language())) for f in self.report.faults]
        if self.report.method:
            faults += self._unprintable()
        replaced = self.current if self.draft.is_open else None
        if replaced and replaced.source == self.source and not replaced.method.retired_at:
            message = _("Nothing is changed yet: this is the text of version %(number)d.")
            faults.append(Finding(None, "unchanged", message % {"number": replaced.number}))
        return faults

    @cached_property
    def warnings(self) -> list[str]:
        """The approver decides."""
        if not (self.draft.is_open and self.report.method):
            return []
        warnings = (
            list(self._of_replacing(self.current, self.report.method)) if self.current else []
        )
        for doubt in self.report.doubts:
            words = {"line": doubt.line, "message": doubt.message(_, language())}
            warnings.append(_("Line %(line)s: %(message)s") % words)
        if self.report.examples and (unchecked := self.report.unchecked):
            message = _("No worked example checks these results: %(results)s.")
            warnings.append(message % {"results": ", ".join(unchecked)})
        return warnings

    def _of_replacing(self, current: MethodVersion, new: Method) -> Iterator[str]:
        method, based_on = current.method, self.draft.based_on
        words = {"method": method, "code": method.code, "number": current.number}
        if based_on is None or based_on.method != method:
            message = _(
                "The code “%(code)s” is that of “%(method)s”, so this text would take the place of "
                "its version %(number)d. For a method of its own, change the code."
            )
            yield message % words
        elif based_on != current:
            message = _(
                "This draft did not begin from version %(number)d, which is the current one. "
                "Look at the changes: approving may undo what that version brought."
            )
            yield message % words
        if method.retired_at:
            yield _("This method is retired. Approving puts it back in use.")
        message = _(
            "The accredited scope would no longer fit, and new records could not be submitted "
            "until an administrator corrects it: %(cause)s"
        )
        for problem in check_scope(new, method.scope):
            yield message % {"cause": fault_of(problem)["message"]}

    def _unprintable(self) -> Iterator[Finding]:
        """A certificate with such a character could never be issued. A comment may hold any."""
        texts = cells_of(tomllib.loads(self.source))
        found = [(place, c) for place, text in texts if (c := fonts.first_missing(text))]
        lines = Lines(self.source if found else "")
        message = _("The certificate's fonts cannot print %(character)s. Use another character.")
        for place, character in found[:MOST_FAULTS]:
            name = f"{character * character.isprintable()} {fonts.code_point(character)}".strip()
            yield Finding(lines[place], "glyph_missing", message % {"character": name})


def check_may_approve(user: User, draft: MethodDraft) -> None:
    user.require(Role.APPROVER)
    require_open(draft)
    if draft.editors.contains(user):
        message = _("You began or edited this draft, so another approver must approve it.")
        raise Forbidden(message, code="own_draft")


def approve_draft(
    user: User,
    draft: MethodDraft,
    revision: int | None,
    password: str,
    note: str = "",
    compared_with: int | None = None,
) -> MethodVersion:
    """The version's note is the draft's, unless the approver gives one.

    `compared_with` is the number of the version that they saw it beside, or 0 for a new method.
    """
    user.require(Role.APPROVER)
    confirm_password(user, password)  # slow on purpose, so not under the lock
    with transaction.atomic():
        draft = locked(draft)
        check_may_approve(user, draft)
        refuse_if_stale(draft, revision)
        if faults := Review(draft, draft.source).faults:
            raise Invalid.because(map(_refused, faults))
        note = given_reason(storable_note(note) or draft.note, "note")
        draft.version = version = add_version(user, draft.source, note)
        if compared_with not in (None, version.number - 1):  # only now is the method locked
            message = _(
                "Another version of this method has been approved since you opened this page. "
                "Look at the changes again."
            )
            raise Stale(message, code="stale")
        close(user, draft, MethodDraft.State.APPROVED)
    return version


def _refused(fault: Finding) -> Fault:
    message = _("Line %(line)s: %(message)s") % vars(fault) if fault.line else fault.message
    return Fault(path="source", code=fault.code, message=message)
