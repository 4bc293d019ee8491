from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django_tables2 import Table

from certificates.models import Certificate
from certificates.pages.certificates import CertificateTable
from instruments.models import Customer, Device, Order, Session, Standard
from instruments.pages.standards import StandardTable
from instruments.pages.tables import CustomerTable, DeviceTable, OrderTable, SessionTable
from labcal.pages.excerpts import excerpt
from laboratory.models.base import Words
from laboratory.pages.context import Request
from laboratory.pages.lists import Search
from laboratory.pages.matches import Matched

LISTS: list[tuple[object, str, Any, type[Table]]] = [
    (_("Certificates"), "certificates", Certificate.objects.listed(), CertificateTable),
    (_("Devices"), "devices", Device.objects.select_related("customer"), DeviceTable),
    (_("Customers"), "customers", Customer.objects.all(), CustomerTable),
    (_("Orders"), "orders", Order.objects.listed(), OrderTable),
    (_("Records"), "sessions", Session.objects.listed(), SessionTable),
    (_("Standards"), "standards", Standard.objects.listed(), StandardTable),
]


def search(request: Request) -> HttpResponse:
    form = Search(request.GET, Customer.objects.none(), request=request).form
    query = form.cleaned_data["q"] if form.is_valid() else ""
    words = Words(query)
    excerpts = [
        excerpt(
            title,
            matches,
            table,
            list_name,
            without=["calibrator", "reference", "devices", "address"],
            extra=[("matched", Matched(query, rows.also_searched))],
            q=query,
        )
        for title, list_name, rows, table in (LISTS if query else [])
        if not (matches := rows.visible_to(request.user).matching(words)).query.is_empty()
    ]
    found = [each for each in excerpts if each.table.rows]
    context = {"title": _("Search"), "query": query, "excerpts": found}
    return render(request, "labcal/search.html", context)
