"""The editor, what its script calls, and the screen on which a draft is approved."""

from typing import Annotated, Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST
from pydantic import Field

from instruments.authoring import actions
from instruments.authoring.sources import storable_source
from instruments.authoring.versions import changes_between
from instruments.form.messages import Seen, answering, sent
from instruments.models import MethodDraft
from instruments.wording import in_language
from labcal.authoring.approval import Review, approve_draft, check_may_approve
from labcal.authoring.previews import Specimen
from laboratory.models import Lab, Role
from laboratory.pages.access.fields import own_password_field
from laboratory.pages.context import Request
from laboratory.pages.forms import SeenForm, form_page, posted, refusals_shown_on
from laboratory.refusals import refusal_of


class Writing(Seen):
    source: str
    note: str = ""
    example: Annotated[int, Field(ge=0)] = 0


class ApprovalForm(SeenForm):
    compared_with = forms.IntegerField(widget=forms.HiddenInput, required=False)
    note = forms.CharField(label=gettext_lazy("Why this version is needed"))
    password = own_password_field()


def _draft(request: Request, pk: int) -> MethodDraft:
    return get_object_or_404(MethodDraft.objects.visible_to(request.user), pk=pk)


def edit(request: Request, pk: int) -> HttpResponse:
    """The script asks for the preview, so that no text can keep its own editor from opening."""
    draft = _draft(request, pk)
    context = {
        "title": draft,
        "draft": draft,
        # Unsaved text is kept under this key, which no other person, draft or lab shares.
        "key": salted_hmac("unsaved method", f"{request.user.pk} {pk}").hexdigest()[:20],
        "not_to_discard": refusal_of(lambda: actions.check_may_discard(request.user, draft)),
    }
    return render(request, "instruments/authoring/editor.html", context)


@answering
def preview(request: Request, pk: int) -> dict[str, Any]:
    """Each pane as HTML. A text that does not load has no form, and the last one stays."""
    draft, writing = _draft(request, pk), sent(request, Writing)
    review = Review(draft, storable_source(writing.source))
    method, current = review.report.method, review.current

    def drawn(pane: str, **context: Any) -> str:
        context["review"] = review
        return render_to_string(f"instruments/authoring/panes/{pane}.html", context)

    against = current or draft.based_on
    panes = {
        "findings": drawn("findings"),
        "changes": drawn(
            "changes",
            against=against,
            passages=against and changes_between(against.source, review.source),
        ),
    }
    reply: dict[str, Any] = {"panes": panes, "lines": [f.line for f in review.faults if f.line]}
    if writing.revision != draft.revision:
        passages = changes_between(draft.source, review.source)
        reply["conflict"] = drawn("conflict", passages=passages)
    if method:
        specimen = Specimen.of(method, writing.example)
        panes |= {"form": drawn("form", specimen=specimen), "examples": drawn("examples")}
        cited_as = current.method.cited_as if current else ""
        reply["certificate"] = specimen.certificate(Lab.current(), cited_as)
        reply["examples"] = [in_language(example.title) for example in method.examples]
    return reply


@answering
def save(request: Request, pk: int) -> dict[str, Any]:
    draft, writing = _draft(request, pk), sent(request, Writing)
    draft = actions.save_draft(request.user, draft, writing.revision, writing.source, writing.note)
    return {"revision": draft.revision, "title": str(draft)}


@answering
def branch(request: Request, pk: int) -> dict[str, Any]:
    draft, writing = _draft(request, pk), sent(request, Writing)
    draft = actions.branch_draft(request.user, draft, writing.source, writing.note)
    return {"url": draft.get_absolute_url()}


@require_POST
def discard(request: Request, pk: int) -> HttpResponse:
    draft, form = _draft(request, pk), SeenForm(request.POST)
    revision = form.cleaned_data["revision"] if form.is_valid() else None
    actions.discard_draft(request.user, draft, revision)
    messages.success(request, _("The draft is discarded."))
    return redirect("methods")


def approve(request: Request, pk: int) -> HttpResponse:
    """Shows the saved text alone, which is what the approver signs."""
    draft = _draft(request, pk)
    form = ApprovalForm(**posted(request))
    if form.is_bound:
        request.user.require(Role.APPROVER)
    if not draft.is_open:  # as after a double click
        return redirect(draft)
    if form.is_valid():
        with refusals_shown_on(form):
            version = approve_draft(request.user, draft, **form.cleaned_data)
            message = _("Approved. New records follow version %(number)d.")
            messages.success(request, message % {"number": version.number})
            return redirect(version.method)
    review = Review(draft, draft.source)
    current = review.current.number if review.current else 0
    seen = {"revision": draft.revision, "compared_with": current}
    form.initial = seen | {"note": draft.note}
    if form.is_bound:  # the text is drawn afresh below the refusal, so the next attempt is on it
        form.data = request.POST.dict() | seen
    return form_page(
        request,
        form,
        "instruments/authoring/approval.html",
        title=draft,
        draft=draft,
        review=review,
        not_to_approve=refusal_of(lambda: check_may_approve(request.user, draft)),
    )
