from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from instruments.actions.standards import download_scan, save_traceability
from instruments.models import TraceabilityCertificate
from instruments.pages.standards import visible_standard
from laboratory.pages.context import Request
from laboratory.pages.forms import ScannedForm, edit_page
from laboratory.pages.tabled import Line, TabledForm


def typed(label: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=60)


class ChannelLine(Line):
    channel = forms.IntegerField(label=_("Channel"), required=False, min_value=1)


class AccuracyLine(ChannelLine):
    KINDS = {"mpe": _("Maximum permissible error"), "expanded": _("Expanded uncertainty")}
    PARTS = ("absolute", "relative", "full_scale", "k")
    preset = ("kind",)
    field_order = ["channel", "from", "to"]

    to = typed(_("To"))
    kind = forms.ChoiceField(label=_("Given as"), choices=KINDS, initial="mpe", required=False)
    absolute = typed(_("Absolute"))
    relative = typed(_("Of the reading"))
    full_scale = typed(_("Of full scale"))
    k = typed("k")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["from"] = typed(_("From"))  # a word that Python keeps for itself
        self.order_fields(self.field_order)

    @classmethod
    def shown(cls, stored: Mapping[str, Any]) -> Mapping[str, Any]:
        kind = next(kind for kind in cls.KINDS if kind in stored)
        return {**stored, **stored[kind], "kind": kind}

    def stored(self) -> dict[str, Any]:
        row = super().stored()
        kind = row.pop("kind", "mpe")
        row[kind] = {part: row.pop(part) for part in self.PARTS if part in row}
        return row


class PieceLine(ChannelLine):
    at = typed(_("At"))
    mark = typed(pgettext_lazy("of a weight", "Mark"))


class PointLine(PieceLine):
    value = typed(_("Certified value"))
    correction = typed(_("Correction"))
    U = typed("U")
    k = typed("k")


class DriftLine(PieceLine):
    value = typed(_("Drift since the certificate"))
    half_width = typed(_("Half-width"))


class TablesForm(TabledForm[TraceabilityCertificate]):
    """All that is typed of one of the lab's own certificates."""

    line_classes = {"accuracy": AccuracyLine, "points": PointLine, "drift": DriftLine}

    class Meta(TabledForm.Meta):
        model = TraceabilityCertificate
        fields: tuple[str, ...] = ()


class TraceabilityForm(ScannedForm[TraceabilityCertificate], TablesForm):
    class Meta(TablesForm.Meta):
        fields = TraceabilityCertificate.PARTICULARS


def _certificate(request: Request, pk: int) -> TraceabilityCertificate:
    return get_object_or_404(TraceabilityCertificate.objects.visible_to(request.user), pk=pk)


def add(request: Request, pk: int) -> HttpResponse:
    certificate = TraceabilityCertificate.after_the_last_of(visible_standard(request, pk))
    return _form(request, certificate, _("Add a traceability certificate"))


def edit(request: Request, pk: int) -> HttpResponse:
    return _form(request, _certificate(request, pk), _("Correct a traceability certificate"))


def _form(request: Request, certificate: TraceabilityCertificate, title: Any) -> HttpResponse:
    return edit_page(
        request,
        TablesForm if certificate.source_id else TraceabilityForm,
        certificate,
        save_traceability,
        "instruments/standards/traceability_form.html",
        above=certificate.standard,
        title=title,
        back=certificate.get_absolute_url(),
    )


def scan(request: Request, pk: int) -> FileResponse:
    return download_scan(request.user, _certificate(request, pk))
