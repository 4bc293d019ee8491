from typing import Any

import django_tables2 as tables
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.actions.standards import save_standard
from instruments.methods import describe_standard
from instruments.models import Standard
from instruments.models.standards import StandardQuerySet
from instruments.pages.tables import UNBROKEN, DatedTable
from instruments.validity import NOTICE
from laboratory.models import Lab
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page
from laboratory.pages.lists import Search, list_page, one_of
from laboratory.templatetags.facts import badge


class StandardForm(RowForm[Standard]):
    class Meta(RowForm.Meta):
        model = Standard
        fields = [
            *("name", "number", "model", "serial", "manufacturer", "owner"),
            *("range_from", "range_to", "resolution", "channels", "in_service"),
        ]


class StandardTable(DatedTable):
    name = tables.Column(linkify=True)
    number = tables.Column(attrs=UNBROKEN)
    model = tables.Column()
    range = tables.Column(_("Measuring range"), empty_values=(), orderable=False)
    valid_until = tables.DateColumn(verbose_name=_("Valid until"), attrs=UNBROKEN)
    state = tables.Column(_("State"), empty_values=(), orderable=False)

    def render_range(self, record: Standard) -> str:
        return describe_standard(record.data()).range

    def render_state(self, record: Any) -> str:
        if not record.in_service:
            return badge("", _("Out of service"))
        if not record.certificate_on(self.today):
            return badge("bad", _("No valid certificate"))
        if record.valid_until <= self.today + NOTICE:
            return badge("warn", _("About to lapse"))
        return badge("good", _("Valid"))


class StandardFilter(Search):
    STATES = [("lapsing", _("Lapsed or about to lapse")), ("out", _("Out of service"))]

    state = one_of(_("State"), STATES, method="in_state")

    def in_state(self, rows: StandardQuerySet, name: str, state: str) -> StandardQuerySet:
        if state == "out":
            return rows.filter(in_service=False)
        return rows.lapsing_by(Lab.current().today() + NOTICE)


def visible_standard(request: Request, pk: int) -> Standard:
    return get_object_or_404(Standard.objects.visible_to(request.user), pk=pk)


def standards(request: Request) -> HttpResponse:
    request.user.require_staff()
    return list_page(
        request,
        Standard.objects.visible_to(request.user).listed(),
        StandardTable,
        StandardFilter,
        title=_("Standards"),
        empty=_("No standards yet. Add each one that you use, then its traceability certificate."),
        add="standard-add",
        add_label=_("Add a standard"),
    )


def detail(request: Request, pk: int) -> HttpResponse:
    standard = visible_standard(request, pk)
    context = {
        "title": standard.name,
        "standard": standard,
        "range": describe_standard(standard.data()).range,
        "in_force": standard.certificate_on(Lab.current().today()),
        "certificates": [
            (certificate, describe_standard(standard.data(certificate)).accuracy)
            for certificate in standard.certificates.all()
        ],
    }
    return render(request, "instruments/standard.html", context)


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
