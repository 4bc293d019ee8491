from typing import Any

import django_filters
from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.actions.drafts import start_session
from instruments.models import Device, LabMethod, Order, Session
from instruments.pages.tables import SessionTable
from laboratory.models import Lab, Role
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on
from laboratory.pages.lists import Search, list_page


class SessionFilter(Search):
    state = django_filters.ChoiceFilter(
        label=_("State"), choices=Session.State.choices, empty_label=_("All")
    )
    method = django_filters.ModelChoiceFilter(
        "version__method",
        label=_("Method"),
        queryset=LabMethod.objects.all(),
        to_field_name="code",
        empty_label=_("All"),
    )


class StartForm(forms.Form):
    device = forms.ModelChoiceField(Device.objects.all(), label=_("Device"))
    method = forms.ModelChoiceField(
        LabMethod.objects.prefetch_related("versions"), label=_("Method"), to_field_name="code"
    )
    order = forms.ModelChoiceField(Order.objects.all(), required=False, widget=forms.HiddenInput)


def sessions(request: Request) -> HttpResponse:
    request.user.require_staff()
    return list_page(
        request,
        Session.objects.visible_to(request.user).listed(),
        SessionTable,
        SessionFilter,
        title=_("Records"),
        empty=_("No records yet. A calibrator begins one from a device's page."),
        add="session-add" if request.user.is_calibrator else "",
        add_label=_("New calibration"),
    )


def start(request: Request) -> HttpResponse:
    request.user.require(Role.CALIBRATOR)
    form = StartForm(**posted(request), initial=request.GET.dict())
    if form.is_valid():
        values: dict[str, Any] = form.cleaned_data | {"calibrated_on": Lab.current().today()}
        with refusals_shown_on(form):
            return redirect(start_session(request.user, values.pop("method"), values))
    return form_page(
        request, form, title=_("New calibration"), button=_("Begin"), back=reverse("sessions")
    )
