from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from certificates.models import Certificate
from certificates.tracing import findings as actions
from certificates.tracing.affected import affected_by, export
from certificates.tracing.own import add_own_certificate
from instruments.models import Decision, Finding, Session, TraceabilityCertificate
from instruments.pages.standards import FindingTable, visible_standard
from instruments.pages.traceability import TablesForm
from instruments.upkeep.doubts import last_known_good
from laboratory.exports import Column, format_asked
from laboratory.exports.tables import columns_shown
from laboratory.models import Lab, Role
from laboratory.pages.context import Request
from laboratory.pages.forms import (
    DateInput,
    ReasonForm,
    RowForm,
    edit_page,
    form_page,
    posted,
    refusals_shown_on,
)
from laboratory.pages.lists import export_of, table_of
from laboratory.refusals import refusal_of


class OwnCertificateForm(TablesForm):
    certificate = forms.ModelChoiceField(
        Certificate.objects.all(),
        to_field_name="number",
        widget=forms.TextInput,
        label=_("Certificate number"),
        help_text=_("Of the certificate that this lab issued. It gives the dates and the PDF."),
        error_messages={"invalid_choice": _("This lab has no certificate of this number.")},
    )


class FindingForm(RowForm[Finding]):
    class Meta(RowForm.Meta):
        model = Finding
        fields = ["since", "description"]
        help_texts = {
            "since": _("Proposed: its last good check or calibration. Work of that day counts too.")
        }


class DecisionForm(ReasonForm):
    sessions = forms.ModelMultipleChoiceField(
        Session.objects.listed(), error_messages={"required": _("Tick what you are deciding on.")}
    )
    outcome = forms.ChoiceField(label=_("Decision"), choices=[("", "—"), *Decision.Outcome.choices])


class EndForm(forms.Form):
    until = forms.DateField(
        label=_("Last day in doubt"),
        widget=DateInput,
        help_text=_(
            "Work of later days is free. Work up to this day is held until it is released."
        ),
    )
    remedy = forms.CharField(
        label=_("What was done"),
        widget=forms.Textarea({"rows": 3}),
        help_text=_("Such as a repair, and the certificate or check that shows it is sound."),
    )


def add_own(request: Request, pk: int) -> HttpResponse:
    standard = visible_standard(request, pk)
    return edit_page(
        request,
        OwnCertificateForm,
        TraceabilityCertificate.after_the_last_of(standard),
        add_own_certificate,
        "instruments/standards/traceability_form.html",
        above=standard,
        title=_("Add one of this lab's certificates"),
        back=standard.get_absolute_url(),
    )


def _finding(request: Request, pk: int) -> Finding:
    return get_object_or_404(Finding.objects.visible_to(request.user), pk=pk)


def findings(request: Request) -> HttpResponse:
    request.user.require_staff()
    rows = Finding.objects.visible_to(request.user).select_related("standard")
    empty = _("No standard has been found out of tolerance. A finding is opened on its page.")
    table = table_of(request, rows, FindingTable, empty)
    columns = [
        *columns_shown(table),
        Column(_("What was found"), "description"),
        Column(_("What was done"), "remedy"),
    ]
    if file := export_of(request, table, _("Findings"), columns):
        return file
    return render(request, "list.html", {"title": _("Findings"), "table": table})


def add(request: Request, pk: int) -> HttpResponse:
    standard = visible_standard(request, pk)
    return edit_page(
        request,
        FindingForm,
        Finding(standard=standard, since=last_known_good(standard) or Lab.current().today()),
        actions.open_finding,
        above=standard,
        title=_("Mark as out of tolerance"),
        intro=_(
            "This opens a finding. It lists every certificate that rests on this standard since "
            "that day, and holds the work in progress."
        ),
        button=_("Open a finding"),
        back=standard.get_absolute_url(),
    )


def detail(request: Request, pk: int) -> HttpResponse:
    user, finding, form = request.user, _finding(request, pk), DecisionForm(**posted(request))
    if form.is_bound:
        user.require(Role.APPROVER)
    if form.is_valid():
        with refusals_shown_on(form):
            actions.decide(user, finding, **form.cleaned_data)
            messages.success(request, _("The decision is recorded."))
            return redirect(finding)
    affected = affected_by(finding)
    issued = [row for row in affected if row.is_issued]
    return form_page(
        request,
        form,
        "certificates/tracing/finding.html",
        title=finding.number,
        finding=finding,
        page=Paginator(affected, actions.MOST_AT_ONCE).get_page(request.GET.get("page")),
        ticked=request.POST.getlist("sessions"),
        issued=len(issued),
        customers=len({row.session.device.customer_id for row in issued}),
        undecided=sum(row.is_undecided for row in issued),
        held=sum(row.is_undecided for row in affected if not row.is_issued),
        may_decide=user.is_approver and any(row.is_undecided for row in affected),
        not_to_close=refusal_of(lambda: actions.check_may_close(user, finding, affected)),
    )


def end(request: Request, pk: int) -> HttpResponse:
    finding = _finding(request, pk)
    actions.check_may_end(request.user, finding)
    form = EndForm(**posted(request), initial={"until": Lab.current().today()})
    if form.is_valid():
        with refusals_shown_on(form):
            return redirect(actions.end_doubt(request.user, finding, **form.cleaned_data))
    return form_page(
        request,
        form,
        above=f"{finding} · {finding.standard}",
        title=_("End the doubt"),
        intro=_("Do this once the standard is sound again, or has been retired."),
        back=finding.get_absolute_url(),
    )


@require_POST
def close(request: Request, pk: int) -> HttpResponse:
    return redirect(actions.close_finding(request.user, _finding(request, pk)))


def spreadsheet(request: Request, pk: int) -> FileResponse:
    return export(request.user, _finding(request, pk), format_asked(request) or "csv")
