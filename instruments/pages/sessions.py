import django_filters
from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.actions.records.starting import calibrate
from instruments.form.devices import DeviceChoice
from instruments.models import LabMethod, Order, Session
from instruments.pages.tables import SESSION_COLUMNS, SessionTable
from laboratory.models import Role
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on
from laboratory.pages.lists import Search, list_page, one_of


class SessionFilter(Search):
    state = one_of(_("State"), Session.State.choices)
    method = django_filters.ModelChoiceFilter(
        "version__method",
        label=_("Method"),
        queryset=LabMethod.objects.all(),
        to_field_name="code",
        empty_label=_("All"),
    )


class StartForm(DeviceChoice):
    method = forms.ModelChoiceField(
        LabMethod.objects.in_use().prefetch_related("versions"),
        label=_("Method"),
        to_field_name="code",
        required=False,
        empty_label=_("The same as last time"),
    )
    order = forms.ModelChoiceField(Order.objects.all(), required=False, widget=forms.HiddenInput)


def visible_session(request: Request, pk: int) -> Session:
    return get_object_or_404(Session.objects.visible_to(request.user).with_standards(), pk=pk)


def sessions(request: Request) -> HttpResponse:
    request.user.require_staff()
    return list_page(
        request,
        Session.objects.visible_to(request.user).listed(),
        SessionTable,
        SessionFilter,
        exported=SESSION_COLUMNS,
        title=_("Records"),
        empty=_("No records yet. A calibrator begins one from a device's page."),
        add="session-add" if request.user.is_calibrator else "",
        add_label=_("New calibration"),
    )


def _method_named(name: str) -> str:
    methods = LabMethod.objects.in_use().prefetch_related("versions")
    titles = ((method.code, method.current.definition.title) for method in methods)
    return next((code for code, title in titles if name in (title.zh, title.en)), "")


def start(request: Request) -> HttpResponse:
    """A device that has been here before needs no more than its “Calibrate” button."""
    request.user.require(Role.CALIBRATOR)
    form = StartForm(**posted(request), initial=request.GET.dict(), user=request.user)
    context = {"title": _("New calibration"), "button": _("Begin"), "back": reverse("sessions")}
    if form.is_valid():
        method, order = form.cleaned_data["method"], form.cleaned_data["order"]
        with refusals_shown_on(form), transaction.atomic():
            session = calibrate(request.user, form.chosen(), method, order)
            return redirect("session-edit", session.pk)
        if "method" not in request.POST and form.has_error("method"):
            context["first_time"] = device = form.cleaned_data["device"]
            initial = request.POST.dict() | {"method": device and _method_named(device.name)}
            form = StartForm(initial=initial, user=request.user)
            form.fields["method"].required = True
            form.fields["method"].empty_label = ""
    return form_page(request, form, "instruments/form/start.html", **context)
