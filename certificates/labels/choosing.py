"""Which certificates get a label."""

from typing import Any

import django_filters
from django.db.models import QuerySet, Subquery
from django.http import FileResponse, HttpRequest
from django.utils.translation import gettext as _

from certificates.following.due import latest_certificate
from certificates.labels.printing import ON_A_SHEET, render_labels
from certificates.models import Certificate
from certificates.pages.certificates import CertificateFilter
from certificates.snapshot import Snapshot
from instruments.models import Device, Order
from laboratory import audit, files
from laboratory.models import User
from laboratory.refusals import Invalid

MOST_AT_ONCE = 10 * ON_A_SHEET


class LabelFilter(CertificateFilter):
    """The list's own filter, or one certificate, a device's latest, or an order's."""

    certificate = django_filters.ModelChoiceFilter(queryset=Certificate.objects.all(), method="one")
    device = django_filters.ModelChoiceFilter(queryset=Device.objects.all(), method="latest")
    order = django_filters.ModelChoiceFilter("session__order", queryset=Order.objects.all())

    def one(self, rows: QuerySet[Any], name: str, certificate: Certificate) -> QuerySet[Any]:
        return rows.filter(pk=certificate.pk)

    def latest(self, rows: QuerySet[Any], name: str, device: Device) -> QuerySet[Any]:
        itself = Device.objects.filter(pk=device.pk)
        return rows.filter(pk__in=itself.values(latest=Subquery(latest_certificate().values("pk"))))


def asked_for(user: User, request: HttpRequest) -> list[Certificate]:
    """Those that stand, of the certificates that the URL names, in the order of their issue."""
    user.require_staff()
    rows = Certificate.objects.visible_to(user).listed()
    filters = LabelFilter(request.GET, queryset=rows, request=request)
    if not filters.form.is_valid():
        raise Invalid.of_form(filters.form)
    standing = filters.qs.filter(state=Certificate.State.ISSUED)
    chosen = list(standing.order_by("id")[: MOST_AT_ONCE + 1])
    if not chosen:
        message = _("Only a certificate that stands gets a label, and there is none here.")
        raise Invalid(message, code="no_labels")
    if len(chosen) > MOST_AT_ONCE:
        message = _("At most %(limit)d labels are printed at once. Filter the list first.")
        raise Invalid(message % {"limit": MOST_AT_ONCE}, code="too_many")
    return chosen


def labels_pdf(user: User, chosen: list[Certificate], paper: str, start: int) -> FileResponse:
    rows = Certificate.objects.filter(pk__in=[each.pk for each in chosen]).order_by("id")
    texts = rows.values_list("snapshot_text", flat=True).iterator(ON_A_SHEET)
    pdf = render_labels(map(Snapshot.model_validate_json, texts), paper, start)
    for certificate in chosen:
        audit.note_download(user, certificate, "label")
    return files.attachment(pdf, f"{chosen[0].number}-labels.pdf")
