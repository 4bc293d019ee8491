"""A customer's home page: their devices, when each is due, how far the work is, and the PDFs."""

from typing import Any

import django_tables2 as tables
from django import forms
from django.db.models import F, Subquery
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from certificates.following.bundles import certificates_zip
from certificates.following.due import latest_certificate
from instruments.models import Customer
from instruments.pages.tables import UNBROKEN
from labcal.pages.devices import DeviceFilter, ProgressTable, followed
from laboratory.pages.context import Request
from laboratory.pages.forms import DateInput, form_page, refusals_shown_on
from laboratory.pages.lists import list_page


class PortalTable(ProgressTable):
    certificate = tables.Column(_("Latest certificate"), orderable=False, attrs=UNBROKEN)

    class Meta:
        exclude = ["customer"]

    def render_certificate(self, record: Any) -> str:
        return format_html(
            '<a href="{}">{} (PDF)</a> · <a href="{}">DCC</a>',
            reverse("certificate-pdf", args=[record.certificate]),
            record.certificate_number,
            reverse("certificate-dcc", args=[record.certificate]),
        )

    def value_certificate(self, record: Any) -> str:
        return str(record.certificate_number)


class PeriodForm(forms.Form):
    issued_from = forms.DateField(label=_("Issued from"), required=False, widget=DateInput)
    issued_until = forms.DateField(label=_("Issued until"), required=False, widget=DateInput)


def portal(request: Request) -> HttpResponse:
    devices = followed(request).annotate(
        certificate=Subquery(latest_certificate().values("pk")),
        certificate_number=Subquery(latest_certificate().values("number")),
    )
    return list_page(
        request,
        devices.order_by(F("due_on").asc(nulls_last=True)),
        PortalTable,
        DeviceFilter,
        "labcal/portal.html",
        title=_("Your devices"),
        empty=_("No devices yet. Yours appear here when the lab receives them."),
        customer=Customer.objects.visible_to(request.user).first(),
    )


def bundle(request: Request, pk: int) -> HttpResponseBase:
    customer = get_object_or_404(Customer.objects.visible_to(request.user), pk=pk)
    form = PeriodForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_shown_on(form):
            return certificates_zip(request.user, customer, **form.cleaned_data)
    return form_page(
        request,
        form,
        above=customer.name,
        title=_("Download certificates as a ZIP"),
        intro=_("It holds each certificate that stands. Leave the dates blank for all of them."),
        button=_("Download"),
        back=customer.get_absolute_url() if request.user.is_staff else reverse("home"),
    )
