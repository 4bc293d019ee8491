from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from instruments.models.imports import Outcome, RegisterImport
from instruments.registers import actions, exports
from instruments.registers.progress import percent_done
from instruments.registers.reading.columns import COLUMNS
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on
from laboratory.pages.lists import ROWS_PER_PAGE
from laboratory.refusals import Stale, WrongState

TITLES = {
    "customers": _("Import customers"),
    "devices": _("Import devices"),
    "standards": _("Import standards"),
}
LOOKS = {"refused": "bad", "changed": "warn", "added": "good"}
NOT_SHOWN = ("id", "tables")


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"), help_text=_("An Excel or WPS workbook, or CSV, of at most 20 MB.")
    )


class AnswersForm(forms.Form):
    ORDERS = {
        "": _("As the dates show"),
        "ymd": _("Year, month, day"),
        "dmy": _("Day, month, year"),
        "mdy": _("Month, day, year"),
    }

    sheet = forms.ChoiceField(label=_("Sheet"), required=False)
    date_order = forms.ChoiceField(label=_("Order of dates"), choices=ORDERS, required=False)
    customer = forms.CharField(
        label=_("Customer"),
        max_length=200,
        required=False,
        help_text=_("For the rows that name none."),
    )

    def __init__(self, job: RegisterImport, **posted: Any) -> None:
        self.preview = preview = job.preview
        super().__init__(**posted, initial={"sheet": preview.get("sheet"), **job.answers})
        sheets = [(name, name) for name in preview.get("sheets", [])]
        self.fields["sheet"].choices = sheets  # type: ignore[attr-defined]
        unasked = {
            "sheet": len(sheets) < 2,
            "date_order": job.register == "customers" and not self._asks("date_order"),
            "customer": job.register != "devices",
        }
        self.fields = {name: field for name, field in self.fields.items() if not unasked[name]}
        self.general = [self[name] for name in self.fields]
        keys = [("", _("Not imported")), *((c.key, c.title) for c in COLUMNS[job.register].each)]
        self.columns = []
        for column in preview.get("columns", []):
            name = f"column_{column['column']}"
            self.fields[name] = forms.ChoiceField(
                choices=keys, initial=column["field"], required=False
            )
            self.columns.append((column, self[name]))

    def _asks(self, path: str) -> bool:
        return any(question["path"] == path for question in self.preview.get("questions", []))

    def answers(self) -> Any:
        typed = self.cleaned_data
        answers = {field.name: typed[field.name] for field in self.general if typed[field.name]}
        if answers.get("sheet") in (None, self.preview.get("sheet")):  # another has other columns
            answers["columns"] = {c["column"]: typed[field.name] for c, field in self.columns}
        return answers


def _job(request: Request, pk: int) -> RegisterImport:
    return get_object_or_404(RegisterImport.objects.visible_to(request.user), pk=pk)


def upload(request: Request, register: str) -> HttpResponse:
    request.user.require_staff()
    form = UploadForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            file = form.cleaned_data["file"]
            return redirect(actions.upload_register(request.user, register, file))
    return form_page(
        request,
        form,
        "instruments/registers/upload.html",
        title=TITLES[register],
        register=register,
        button=_("Preview"),
        back=reverse(register),
    )


def template(request: Request, register: str) -> FileResponse:
    request.user.require_staff()
    return exports.template(register)


def detail(request: Request, pk: int) -> HttpResponse:
    job = _job(request, pk)
    context = {"title": TITLES[job.register], "job": job, "percent": percent_done(job.pk)}
    if request.headers.get("HX-Request"):
        if not job.is_owed:
            return HttpResponseClientRefresh()
        return render(request, "instruments/registers/progress.html", context)
    form = AnswersForm(job, **posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            return redirect(actions.answer(request.user, job, form.answers()))
    if job.state == job.State.PREVIEWED:
        context |= _preview(request, job)
    return form_page(request, form, "instruments/registers/import.html", **context)


def _preview(request: Request, job: RegisterImport) -> dict[str, Any]:
    counts = job.preview.get("counts", {})
    chosen = {outcome: job.rows.filter(outcome=outcome) for outcome in Outcome.values}
    chosen["remarked"] = job.rows.filter(is_remarked=True)
    counts = counts | {"remarked": chosen["remarked"].count()}
    labels = dict(Outcome.choices) | {"remarked": _("With notes")}
    tabs = [
        (name, labels[name], counts[name], LOOKS.get(name)) for name in labels if counts.get(name)
    ]
    names = [tab[0] for tab in tabs] or ["added"]
    show = request.GET["show"] if request.GET.get("show") in names else names[0]
    page = Paginator(chosen[show], ROWS_PER_PAGE).get_page(request.GET.get("page"))
    titles = {column.key: column.title for column in COLUMNS[job.register].each}
    given = {key for row in page for key in row.says["values"]}
    keys = [key for key in titles if key in given and key not in NOT_SHOWN]
    columns = job.preview.get("columns", [])
    return {
        "tabs": tabs,
        "show": show,
        "page": page,
        "headings": [titles[key] for key in keys],
        "rows": [_drawn(row.says, keys, titles) for row in page],
        "unread": [column for column in columns if not column["field"]],
        "has_work": counts.get("added") or counts.get("changed"),
    }


def _drawn(says: dict[str, Any], keys: list[str], titles: dict[str, Any]) -> dict[str, Any]:
    titled = {
        kind: [each | {"title": titles.get(each["field"], "")} for each in says[kind]]
        for kind in ("changes", "problems", "notes")
    }
    cells = [says["values"].get(key, "") for key in keys]
    return {"number": says["row"], "cells": cells, "has_more": any(titled.values()), **titled}


@require_POST
def confirm(request: Request, pk: int) -> HttpResponse:
    job = _job(request, pk)
    try:
        actions.confirm(request.user, job, request.POST.get("digest", ""))
    except (Stale, WrongState) as refusal:
        messages.error(request, refusal.message)
    return redirect(job)


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    actions.retry(request.user, job := _job(request, pk))
    return redirect(job)
