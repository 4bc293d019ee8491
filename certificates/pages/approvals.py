"""The records that wait for approval, and approving several of them with one password."""

import re
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from certificates.actions.approval import MOST_AT_ONCE, Outcome, approve_several, check_may_approve
from certificates.reviewing.comparison import comparison_with_last
from certificates.reviewing.findings import Findings
from instruments.models import Session
from laboratory.models import Role, User
from laboratory.pages.access.fields import own_password_field
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on
from laboratory.refusals import Refusal, refusal_of


@dataclass(frozen=True)
class Waiting:
    session: Session
    refusal: Refusal | None

    @property
    def as_shown(self) -> str:
        return f"{self.session.pk}:{self.session.revision}"

    @cached_property
    def findings(self) -> Findings:
        return Findings(self.session)

    @property
    def moved(self) -> int:
        comparison = comparison_with_last(self.session)
        return comparison.moved if comparison else 0


class ApprovalsForm(forms.Form):
    """Each ticked box names a record, and the revision of it that the page showed."""

    password = own_password_field()

    def __init__(self, user: User, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.user = user
        self.ticked: list[str] = data.getlist("shown")[:MOST_AT_ONCE] if data else []

    def clean(self) -> dict[str, Any]:
        pairs = (re.fullmatch(r"([0-9]{1,18}):([0-9]{1,9})", each) for each in self.ticked)
        revisions = {int(pair[1]): int(pair[2]) for pair in pairs if pair}
        sessions = Session.objects.visible_to(self.user).filter(pk__in=revisions).order_by("pk")
        if not sessions:
            raise forms.ValidationError(_("Tick the records that you want to approve."))
        return self.cleaned_data | {"shown": [(each, revisions[each.pk]) for each in sessions]}


def approvals(request: Request) -> HttpResponse:
    user = request.user
    user.require(Role.APPROVER)
    form = ApprovalsForm(user, **posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            _report(request, approve_several(user, **form.cleaned_data))
            return redirect("approvals")
    verified = Session.objects.visible_to(user).filter(state=Session.State.VERIFIED).order_by("pk")
    named = ("device__customer", "calibrator", "verifier", "version")
    oldest = verified.select_related(*named)[:MOST_AT_ONCE]
    waiting = [Waiting(each, refusal_of(partial(check_may_approve, user, each))) for each in oldest]
    return form_page(
        request,
        form,
        "certificates/approvals.html",
        title=_("Waiting for approval"),
        waiting=waiting,
        more=verified.count() - len(waiting),
    )


def _report(request: Request, outcomes: list[Outcome]) -> None:
    if numbers := [each.certificate.number for each in outcomes if each.certificate]:
        message = ngettext(
            "Approved. The worker is issuing certificate %(numbers)s.",
            "Approved. The worker is issuing certificates %(numbers)s.",
            len(numbers),
        )
        messages.success(request, message % {"numbers": ", ".join(numbers)})
    for each in outcomes:
        if each.refusal:
            words = {"record": each.session.number, "why": each.refusal.message}
            messages.error(request, _("%(record)s was not approved. %(why)s") % words)
