from collections.abc import Callable
from typing import Any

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
from certificates.models import Certificate, Replacement
from certificates.pages.progress import answer_to_poll, progress_of_issue
from certificates.reviewing.dossier import dossier
from certificates.reviewing.history import History
from certificates.tracing.chain import chain_of, judged
from instruments.models import Customer
from instruments.pages.tables import UNBROKEN, StatefulTable, device_columns
from instruments.upkeep.doubts import holds_on
from laboratory.exports import Column
from laboratory.models import User
from laboratory.pages.context import Request
from laboratory.pages.forms import ReasonForm, form_page, posted, refusals_shown_on
from laboratory.pages.lists import Search, list_page, one_of


class CertificateTable(StatefulTable):
    number = tables.Column(linkify=True, attrs=UNBROKEN)
    device = tables.Column(_("Device"), "session__device", order_by="session__device__name")
    customer = tables.Column(order_by="customer__name")
    issued_on = tables.Column(attrs=UNBROKEN)
    state = tables.Column()
    pdf = tables.Column("PDF", orderable=False)

    def render_pdf(self, record: Certificate) -> str:
        url = reverse("certificate-pdf", args=[record.pk])
        return format_html('<a href="{}">{}</a>', url, _("Download"))


CERTIFICATE_COLUMNS = [
    Column(_("Certificate number"), "number"),
    Column(_("Customer"), "customer"),
    *device_columns("session.device"),
    Column(_("Date of calibration"), "session.calibrated_on"),
    Column(_("Date of issue"), "issued_on"),
    Column(_("State"), "get_state_display"),
]


class CertificateFilter(Search):
    state = one_of(_("State"), Certificate.State.choices)
    customer = django_filters.ModelChoiceFilter(
        queryset=Customer.objects.all(), widget=forms.HiddenInput
    )


class OwnCertificateFilter(CertificateFilter):
    """A customer sees a certificate only once it has been issued."""

    STATES = (Certificate.State.ISSUED, Certificate.State.REPLACED, Certificate.State.REVOKED)

    state = one_of(_("State"), [(state.value, state.label) for state in STATES])


def _certificate(request: Request, pk: int) -> Certificate:
    return get_object_or_404(Certificate.objects.visible_to(request.user), pk=pk)


def certificates(request: Request) -> HttpResponse:
    return list_page(
        request,
        Certificate.objects.visible_to(request.user).listed(),
        CertificateTable,
        CertificateFilter if request.user.is_staff else OwnCertificateFilter,
        "certificates/certificates.html",
        exported=CERTIFICATE_COLUMNS,
        title=_("Certificates"),
        empty=_("No certificates yet. One appears here once its record has been approved."),
    )


def detail(request: Request, pk: int) -> HttpResponse:
    certificate = _certificate(request, pk)
    progress = progress_of_issue(certificate)
    if reply := answer_to_poll(request, progress):
        return reply
    context = {
        "title": certificate.number,
        "certificate": certificate,
        "progress": progress,
        "replaces": Replacement.made_by(certificate.session),
    }
    if request.user.is_staff:
        context["replacement"] = certificate.replacements.pursued().first()
        context |= _traced(certificate)
        context["steps"] = History(request.user, certificate).steps()
    return render(request, "certificates/certificate.html", context)


def _traced(certificate: Certificate) -> dict[str, object]:
    session = certificate.session
    if certificate.state == Certificate.State.VOID:  # its record has gone its own way
        return {}
    return {
        "chain": chain_of(session),
        "findings": judged(session),
        "holds": [] if certificate.issued_at else list(holds_on(session)),
        "serves": session.traceability_certificates.select_related("standard"),
    }


def pdf(request: Request, pk: int) -> FileResponse:
    return documents.certificate_pdf(request.user, _certificate(request, pk))


def dcc(request: Request, pk: int) -> FileResponse:
    return documents.certificate_dcc(request.user, _certificate(request, pk))


def whole_file(request: Request, pk: int) -> FileResponse:
    return dossier(request.user, _certificate(request, pk))


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    certificate = _certificate(request, pk)
    actions.retry_issue(request.user, certificate)
    return redirect(certificate)


def void(request: Request, pk: int) -> HttpResponse:
    return _ask_why(
        request,
        _certificate(request, pk),
        actions.check_may_void,
        actions.void,
        done=_("The certificate is void, and its record has gone back."),
        title=_("Void this certificate"),
        intro=_("Its number stays taken, and its record goes back to the calibrator."),
        button=_("Void"),
    )


def revoke(request: Request, pk: int) -> HttpResponse:
    return _ask_why(
        request,
        _certificate(request, pk),
        actions.check_may_revoke,
        actions.revoke,
        done=_("The certificate is revoked, and its public page says so."),
        title=_("Revoke this certificate"),
        intro=_(
            "This cannot be undone. The customer sees the reason; the public page does not. "
            "To correct a certificate, replace it instead."
        ),
        button=_("Revoke"),
    )


def replace(request: Request, pk: int) -> HttpResponse:
    return _ask_why(
        request,
        _certificate(request, pk),
        actions.check_may_replace,
        actions.replace,
        done=_("A copy of the record is open as a draft, for its calibrator to correct."),
        title=_("Replace this certificate"),
        intro=_(
            "A copy of its record opens as a draft and goes through review again. The new "
            "certificate prints this reason and what changed. This one stands until then."
        ),
        button=_("Open a replacement"),
    )


def keep(request: Request, pk: int) -> HttpResponse:
    return _ask_why(
        request,
        _certificate(request, pk),
        actions.check_may_give_up,
        actions.give_up_replacement,
        done=_("The replacement has been given up."),
        title=_("Give up the replacement"),
        intro=_("Its record is kept, but can no longer be approved."),
        button=_("Give up the replacement"),
    )


def _ask_why(
    request: Request,
    certificate: Certificate,
    guard: Callable[[User, Certificate], object],
    act: Callable[[User, Certificate, str], object],
    done: object,
    **words: Any,
) -> HttpResponse:
    guard(request.user, certificate)
    form = ReasonForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            act(request.user, certificate, form.cleaned_data["reason"])
            messages.success(request, str(done))
            return redirect(certificate)
    back = certificate.get_absolute_url()
    return form_page(request, form, above=certificate.number, back=back, **words)
