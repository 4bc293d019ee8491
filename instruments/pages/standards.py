from typing import Any

import django_tables2 as tables
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.actions.standards import save_standard
from instruments.archiving.pages import InUse
from instruments.methods import describe_standard
from instruments.models import Finding, Standard, TraceabilityCertificate
from instruments.models.standards import StandardQuerySet
from instruments.pages.tables import UNBROKEN, DatedTable
from instruments.registers.exports import STANDARD_COLUMNS
from instruments.upkeep.doubts import cleared_at, findings_on, unanswered_failure
from instruments.validity import NOTICE
from laboratory.models import Lab
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page
from laboratory.pages.lists import export_of, list_page, one_of, plain_table, table_of
from laboratory.templatetags.facts import badge

NO_CHECKS = _("None yet. Record one whenever you check this standard between its calibrations.")
NUMBER_TAKEN = _(
    "Another standard has this number. An instrument for several quantities is entered once for "
    "each, with numbers such as BZ-020/V and BZ-020/Ω."
)


class StandardForm(RowForm[Standard]):
    class Meta(RowForm.Meta):
        model = Standard
        fields = [
            *("name", "number", "model", "serial", "manufacturer", "owner"),
            *("range_from", "range_to", "resolution", "channels"),
        ]

    def clean_number(self) -> str:
        number: str = self.cleaned_data["number"]
        if Standard.objects.filter(number=number).exclude(pk=self.instance.pk).exists():
            raise ValidationError(NUMBER_TAKEN, code="unique")
        return number


class StandardTable(DatedTable):
    name = tables.Column(linkify=True)
    number = tables.Column(attrs=UNBROKEN)
    model = tables.Column()
    range = tables.Column(_("Measuring range"), empty_values=(), orderable=False)
    valid_until = tables.Column(verbose_name=_("Valid until"), attrs=UNBROKEN)
    state = tables.Column(_("State"), empty_values=(), orderable=False)

    def render_range(self, record: Standard) -> str:
        return describe_standard(record.data()).range

    def render_state(self, record: Any) -> str:
        if record.archived_on:
            return badge("", _("Archived"))
        if record.in_doubt:
            return badge("bad", _("Out of tolerance"))
        if record.is_out:
            return badge("", _("Out of service"))
        if not record.certificate_on(self.today):
            return badge("bad", _("No valid certificate"))
        if record.valid_until <= self.today + NOTICE:
            return badge("warn", _("About to lapse"))
        return badge("good", _("Valid"))


class CheckTable(tables.Table):
    checked_on = tables.Column(attrs=UNBROKEN)
    compared = tables.TemplateColumn(
        '{{ value }}<div class="help lines">{{ record.remarks }}</div>'
    )
    value = tables.Column(orderable=False)
    reference = tables.Column(orderable=False)
    difference = tables.Column(_("Difference"), orderable=False)
    limit = tables.TemplateColumn("±{{ value }}", orderable=False)
    unit = tables.Column(orderable=False)
    passed = tables.TemplateColumn(
        template_name="instruments/upkeep/outcome.html",
        verbose_name=_("Outcome"),
        context_object_name="check",
    )
    checked_by = tables.Column(order_by="checked_by__name")


class FindingTable(tables.Table):
    number = tables.Column(_("Finding"), linkify=True, order_by="id", attrs=UNBROKEN)
    standard = tables.Column(order_by="standard__number")
    since = tables.Column(attrs=UNBROKEN)
    until = tables.Column(attrs=UNBROKEN)
    state = tables.TemplateColumn(
        template_name="instruments/upkeep/finding_state.html",
        verbose_name=_("State"),
        orderable=False,
    )


class StandardFilter(InUse):
    STATES = [("lapsing", _("Lapsed or about to lapse")), ("out", _("Out of service"))]

    state = one_of(_("State"), STATES, method="in_state")

    def in_state(self, rows: StandardQuerySet, name: str, state: str) -> StandardQuerySet:
        today = Lab.current().today()
        return rows.out_of_service_on(today) if state == "out" else rows.lapsing_by(today + NOTICE)


def visible_standard(request: Request, pk: int) -> Standard:
    return get_object_or_404(Standard.objects.visible_to(request.user), pk=pk)


def standards(request: Request) -> HttpResponse:
    request.user.require_staff()
    return list_page(
        request,
        Standard.objects.visible_to(request.user).listed(),
        StandardTable,
        StandardFilter,
        "instruments/standards/standards.html",
        title=_("Standards"),
        empty=_("No standards yet. Add each one that you use, then its traceability certificate."),
        exported=STANDARD_COLUMNS,
        import_url=reverse("register-upload", args=["standards"]),
        add="standard-add",
        add_label=_("Add a standard"),
    )


def detail(request: Request, pk: int) -> HttpResponse:
    standard, today = visible_standard(request, pk), Lab.current().today()
    in_force = standard.certificate_on(today)
    table = table_of(request, standard.checks.select_related("checked_by"), CheckTable, NO_CHECKS)
    if file := export_of(request, table, _("Intermediate checks")):
        return file
    context = {
        "title": standard.name,
        "standard": standard,
        "range": describe_standard(standard.data()).range,
        "in_force": in_force,
        "outage": next((each for each in standard.outages.all() if each.covers(today)), None),
        "doubts": _doubts_about(standard, in_force),
        "failed_on": unanswered_failure(standard),
        "checks": table,
        "findings": plain_table(standard.findings.all(), FindingTable, "", exclude=["standard"]),
        "certificates": [
            (certificate, describe_standard(standard.data(certificate)).accuracy)
            for certificate in standard.certificates.all()
        ],
    }
    return render(request, "instruments/standards/standard.html", context)


def _doubts_about(standard: Standard, in_force: TraceabilityCertificate | None) -> list[Finding]:
    """Its own, and those about the standards with which this lab calibrated it."""
    inherited = findings_on(in_force.source) if in_force and in_force.source else []
    uncleared = [each for each in inherited if in_force and not cleared_at(each, in_force)]
    return [*standard.findings.filter(until=None), *uncleared]


def edit(request: Request, pk: int | None = None) -> HttpResponse:
    standard = visible_standard(request, pk) if pk else Standard()
    return edit_page(
        request,
        StandardForm,
        standard,
        save_standard,
        title=standard.name or _("Add a standard"),
        back=standard.get_absolute_url() if pk else reverse("standards"),
    )
