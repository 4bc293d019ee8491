"""Beginning a draft, and what is done with a method's versions."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from instruments.actions import methods as actions
from instruments.authoring import sources
from instruments.authoring.actions import start_draft
from instruments.authoring.versions import changes_between, file_of, version_named
from instruments.methods import examples, library, load_method
from instruments.models import LabMethod, MethodDraft, MethodVersion
from instruments.pages.methods import visible_method
from instruments.wording import language
from laboratory.files import read_upload
from laboratory.pages.context import Request
from laboratory.pages.forms import ReasonForm, form_page, posted, refusals_shown_on
from laboratory.refusals import Invalid


class StartForm(forms.Form):
    """Each way to begin is a button or a field of its own, and one of them is sent."""

    starter = forms.BooleanField(required=False)
    copy = forms.ModelChoiceField(MethodVersion.objects.all(), required=False)
    revise = forms.ModelChoiceField(MethodVersion.objects.all(), required=False)
    example = forms.ChoiceField(choices=lambda: {code: code for code in examples()}, required=False)
    file = forms.FileField(
        label=_("Method file"),
        required=False,
        widget=forms.FileInput({"accept": ".toml,.txt", "required": True}),
    )

    def source(self) -> str:
        chosen = self.cleaned_data
        if chosen["revise"]:
            return str(chosen["revise"].source)
        if chosen["example"]:
            return examples()[chosen["example"]]
        if chosen["file"]:
            return sources.text_of_file(read_upload(chosen["file"], "file"))
        if chosen["copy"] or chosen["starter"]:
            source = chosen["copy"].source if chosen["copy"] else sources.starter(language())
            return sources.under_a_free_code(source, _codes_taken())
        raise Invalid(_("Choose a method's file."), code="required", path="file")


def _codes_taken() -> set[str]:
    lists = (LabMethod.objects.all(), MethodDraft.objects.open())
    stored = (code for rows in lists for code in rows.values_list("code", flat=True))
    return {*stored, *library(), *examples()}


def start(request: Request) -> HttpResponse:
    request.user.require_staff()
    form = StartForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            based_on = form.cleaned_data["revise"]
            return redirect(start_draft(request.user, form.source(), based_on=based_on))
    context: dict[str, Any] = {
        "title": _("New method"),
        "methods": LabMethod.objects.visible_to(request.user).prefetch_related("versions"),
        "examples": [load_method(source) for source in examples().values()],
    }
    return form_page(request, form, "instruments/authoring/start.html", **context)


def export(request: Request, code: str) -> FileResponse:
    return file_of(version_named(visible_method(request, code), request.GET.get("version")))


def changes(request: Request, code: str) -> HttpResponse:
    method = visible_method(request, code)
    new = version_named(method, request.GET.get("to"))
    old = version_named(method, request.GET.get("from") or str(max(new.number - 1, 1)))
    context = {
        "title": _("What changed"),
        "method": method,
        "old": old,
        "new": new,
        "passages": changes_between(old.source, new.source),
    }
    return render(request, "instruments/authoring/compare.html", context)


def retire(request: Request, code: str) -> HttpResponse:
    method, form = visible_method(request, code), ReasonForm(**posted(request))
    actions.check_may_retire(request.user, method)
    if form.is_valid():
        with refusals_shown_on(form):
            actions.retire(request.user, method, form.cleaned_data["reason"])
            messages.success(request, _("Retired. No new record can follow this method."))
            return redirect(method)
    intro = _(
        "No new record can follow a retired method. Records already begun can be finished, and "
        "certificates replaced. Approving a new version puts the method back in use."
    )
    title, back = _("Retire"), method.get_absolute_url()
    return form_page(request, form, above=method, title=title, intro=intro, button=title, back=back)
