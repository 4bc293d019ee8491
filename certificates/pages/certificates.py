import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from certificates import actions, documents
from certificates.models import Certificate
from instruments.models import Customer
from instruments.pages.tables import UNBROKEN, StatefulTable
from laboratory.pages.context import Request
from laboratory.pages.forms import ReasonForm, form_page, posted, refusals_shown_on
from laboratory.pages.lists import Search, list_page


class CertificateTable(StatefulTable):
    number = tables.Column(linkify=True, attrs=UNBROKEN)
    device = tables.Column(_("Device"), "session__device", order_by="session__device__name")
    customer = tables.Column(order_by="customer__name")
    issued_on = tables.DateColumn(attrs=UNBROKEN)
    state = tables.Column()
    pdf = tables.Column("PDF", orderable=False)

    def render_pdf(self, record: Certificate) -> str:
        url = reverse("certificate-pdf", args=[record.pk])
        return format_html('<a href="{}">{}</a>', url, _("Download"))


class CertificateFilter(Search):
    state = django_filters.ChoiceFilter(
        label=_("State"), choices=Certificate.State.choices, empty_label=_("All")
    )
    customer = django_filters.ModelChoiceFilter(
        queryset=Customer.objects.all(), widget=forms.HiddenInput
    )


def _certificate(request: Request, pk: int) -> Certificate:
    return get_object_or_404(Certificate.objects.visible_to(request.user), pk=pk)


def certificates(request: Request) -> HttpResponse:
    return list_page(
        request,
        Certificate.objects.visible_to(request.user).listed(),
        CertificateTable,
        CertificateFilter,
        title=_("Certificates"),
        empty=_("No certificates yet. One appears here once its record has been approved."),
    )


def detail(request: Request, pk: int) -> HttpResponse:
    certificate = _certificate(request, pk)
    context = {"title": certificate.number, "certificate": certificate}
    return render(request, "certificates/certificate.html", context)


def pdf(request: Request, pk: int) -> FileResponse:
    return documents.certificate_pdf(_certificate(request, pk))


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    certificate = _certificate(request, pk)
    actions.retry_issue(request.user, certificate)
    return redirect(certificate)


def void(request: Request, pk: int) -> HttpResponse:
    certificate = _certificate(request, pk)
    actions.check_may_void(request.user, certificate)
    form = ReasonForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            actions.void(request.user, certificate, **form.cleaned_data)
            messages.success(request, _("The certificate is void, and its record has gone back."))
            return redirect(certificate)
    return form_page(
        request,
        form,
        above=certificate.number,
        title=_("Void this certificate"),
        intro=_("Its number stays taken, and its record goes back to the calibrator."),
        button=_("Void"),
        back=certificate.get_absolute_url(),
    )
