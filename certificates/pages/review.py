"""One screen for a record: what it says, who has signed it, and what the reader can do next."""

from http import HTTPStatus

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from certificates import actions, documents
from certificates.freezing import snapshot_of
from certificates.models import Replacement
from certificates.pages.progress import answer_to_poll, progress_of_results
from certificates.printing import check_printable, draft_for_the_screen
from certificates.reviewing.comparison import comparison_with_last
from certificates.reviewing.corrections import changes_since_return
from certificates.reviewing.findings import Findings
from instruments.actions.records import review as steps
from instruments.actions.records.drafts import check_may_edit
from instruments.models import Session
from instruments.pages.sessions import visible_session
from instruments.pages.sheet import sheet_of
from instruments.wording import in_language
from laboratory.history import Change
from laboratory.models import Lab
from laboratory.pages.access.fields import own_password_field
from laboratory.pages.context import Request
from laboratory.pages.forms import ReasonForm, SeenForm, refusals_shown_on
from laboratory.refusals import Refusal, WrongState, refusal_of


class ApprovalForm(SeenForm):
    password = own_password_field()


class ReturnForm(SeenForm, ReasonForm):
    pass


def review(request: Request, pk: int) -> HttpResponse:
    session = visible_session(request, pk)
    if reply := answer_to_poll(request, progress_of_results(session)):
        return reply
    if "HX-Request" not in request.headers and _is_for_the_form(request, session):
        return redirect("session-edit", session.pk)
    return _screen(request, session)


def _is_for_the_form(request: Request, session: Session) -> bool:
    return refusal_of(lambda: check_may_edit(request.user, session)) is None


def _screen(request: Request, session: Session, **refused: forms.Form) -> HttpResponse:
    user, seen = request.user, {"revision": session.revision}
    context = {
        "title": session.number,
        "session": session,
        "sheet": sheet_of(session),
        "certificates": session.certificates.listed(),
        "progress": progress_of_results(session),
        "replacement": Replacement.made_by(session),
        "since_return": changes_since_return(session),
        "comparison": comparison_with_last(session),
        **_on_the_certificate(session),
        "not_to_verify": refusal_of(lambda: steps.check_may_verify(user, session)),
        "not_to_approve": refusal_of(lambda: actions.check_may_approve(user, session)),
        "not_to_return": refusal_of(lambda: steps.check_may_return(user, session)),
        "verify_form": SeenForm(initial=seen, auto_id="verify-%s"),
        "approval_form": ApprovalForm(initial=seen, auto_id="approve-%s"),
        "return_form": ReturnForm(initial=seen, auto_id="return-%s"),
    }
    for form in refused.values():
        # The record is drawn afresh below the refusal, so the next attempt is on this revision.
        form.data = {**request.POST.dict(), **seen}
    status = HTTPStatus.BAD_REQUEST if refused else HTTPStatus.OK
    context |= {**refused, "refused": list(refused.values())}
    return render(request, "certificates/review/review.html", context, status=status)


def _on_the_certificate(session: Session) -> dict[str, object]:
    """What approving would issue, and what would stop it, while a colleague can still say so."""
    if session.results is None:
        return {}
    certificate = session.certificates.not_void().first()
    snapshot = certificate.snapshot if certificate else snapshot_of(session, Lab.current())
    shown: dict[str, object] = {
        "findings": Findings(session),
        "outside_scope": snapshot.outside_scope,
        "amendments": [
            Change("", *map(in_language, (each.label, each.old, each.new)))
            for each in (snapshot.replaces.amendments if snapshot.replaces else ())
        ],
    }
    if certificate:
        return shown
    shown["lacks_address"] = not snapshot.customer.address
    try:
        shown["draft"] = draft_for_the_screen(snapshot)
        check_printable(snapshot)
    except Refusal as refusal:
        shown["unprintable"] = refusal
    return shown


@require_POST
def verify(request: Request, pk: int) -> HttpResponse:
    session, form = visible_session(request, pk), SeenForm(request.POST, auto_id="verify-%s")
    if form.is_valid():
        with refusals_shown_on(form):
            steps.verify(request.user, session, **form.cleaned_data)
            messages.success(request, _("Verified. The record now waits for approval."))
            return redirect(session)
    return _screen(request, session, verify_form=form)


@require_POST
def return_session(request: Request, pk: int) -> HttpResponse:
    session, form = visible_session(request, pk), ReturnForm(request.POST, auto_id="return-%s")
    if form.is_valid():
        with refusals_shown_on(form):
            steps.return_session(request.user, session, **form.cleaned_data)
            messages.success(request, _("The record has gone back to its calibrator."))
            return redirect(session)
    return _screen(request, session, return_form=form)


@require_POST
def approve(request: Request, pk: int) -> HttpResponse:
    session, form = visible_session(request, pk), ApprovalForm(request.POST, auto_id="approve-%s")
    if form.is_valid():
        with refusals_shown_on(form):
            try:
                return redirect(actions.approve(request.user, session, **form.cleaned_data))
            except WrongState:
                if certificate := session.certificates.not_void().first():  # a double click
                    return redirect(certificate)
                raise
    return _screen(request, session, approval_form=form)


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    session = visible_session(request, pk)
    steps.retry_results(request.user, session)
    return redirect(session)


def raw_record(request: Request, pk: int) -> FileResponse:
    return documents.raw_record_pdf(request.user, visible_session(request, pk))


def draft_certificate(request: Request, pk: int) -> FileResponse:
    return documents.draft_certificate_pdf(request.user, visible_session(request, pk))
