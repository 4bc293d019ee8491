import django_tables2 as tables
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

from instruments.actions.methods import save_method
from instruments.authoring.versions import version_named
from instruments.methods import examples, load_method
from instruments.models import LabMethod, MethodDraft
from instruments.pages.scope import capabilities_of, scope_form
from instruments.wording import in_language
from laboratory.models import AuditEvent, Role
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page
from laboratory.pages.lists import export_of, plain_table, table_of
from laboratory.templatetags.facts import badge


class MethodForm(RowForm[LabMethod]):
    class Meta(RowForm.Meta):
        model = LabMethod
        fields = ["cited_as"]


class MethodTable(tables.Table):
    current = tables.Column(_("Method"), linkify=lambda record: record.get_absolute_url())
    specification = tables.Column(_("Specification"), "current__definition__specification__title")
    citation = tables.Column(_("Specification code"), "current__citation")
    version = tables.Column(_("Version"), "current__number")
    retired_at = tables.Column(_("State"), empty_values=())

    class Meta:
        orderable = False

    render_specification = render_citation = staticmethod(lambda value: in_language(value) or "—")

    def render_retired_at(self, value: object) -> str:
        if value:
            return badge("warn", pgettext("a method", "Retired"))
        return badge("good", pgettext("a method", "In use"))


class DraftTable(tables.Table):
    id = tables.Column(_("Method"), linkify=True)
    note = tables.Column(_("Why"), empty_values=())
    written_by = tables.Column(_("Written by"))
    saved_at = tables.Column(_("Last saved"))

    def render_id(self, record: MethodDraft) -> str:
        return f"{record} · {record.code}" if record.code else str(record)

    def render_note(self, record: MethodDraft) -> str:
        if record.shipped and not record.note:
            return badge("open", _("Proposed by an upgrade"))
        return Truncator(record.note).chars(80) or "—"


def visible_method(request: Request, code: str) -> LabMethod:
    return get_object_or_404(LabMethod.objects.visible_to(request.user), code=code)


def methods(request: Request) -> HttpResponse:
    request.user.require_staff()
    rows = LabMethod.objects.visible_to(request.user).prefetch_related("versions")
    table = table_of(request, rows, MethodTable, "")
    if file := export_of(request, table, _("Methods")):
        return file
    context = {
        "title": _("Methods"),
        "table": table,
        "drafts": plain_table(
            MethodDraft.objects.visible_to(request.user).listed(), DraftTable, ""
        ),
        "examples": [load_method(source) for source in examples().values()],
        "adopted": set(rows.values_list("code", flat=True)),
    }
    return render(request, "instruments/authoring/methods.html", context)


def detail(request: Request, code: str) -> HttpResponse:
    method = visible_method(request, code)
    version = version_named(method, request.GET.get("version"))
    definition = version.definition
    context = {
        "title": method,
        "method": method,
        "version": version,
        "versions": method.versions.select_related("approved_by", "draft").order_by("-number"),
        "drafts": MethodDraft.objects.visible_to(request.user).open().filter(code=code),
        "retirement": AuditEvent.objects.about(method).filter(action="retired").last(),
        "definition": definition,
        "capabilities": list(capabilities_of(method)),
        "conditions": [*definition.environment.values(), *definition.details.values()],
        "ruled": {rule.at for item in definition.items.values() for rule in item.rules},
        "items": [
            (item, [(name, definition.term_title(t), t) for name, t in item.terms.items()])
            for item in definition.items.values()
        ],
    }
    return render(request, "instruments/methods/method.html", context)


def edit(request: Request, code: str) -> HttpResponse:
    method = visible_method(request, code)
    request.user.require(Role.ADMINISTRATOR)
    return edit_page(
        request, MethodForm, method, save_method, title=method, back=method.get_absolute_url()
    )


def edit_scope(request: Request, code: str) -> HttpResponse:
    method = visible_method(request, code)
    request.user.require(Role.ADMINISTRATOR)
    return edit_page(
        request,
        scope_form(method.current.definition),
        method,
        save_method,
        "instruments/methods/scope_form.html",
        above=method,
        title=_("Accredited scope"),
        back=method.get_absolute_url(),
    )
