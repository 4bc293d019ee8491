"""An order's page follows each device to its certificate, so it spans the apps."""

from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from certificates.following.progress import Stage, lines_with_stages
from certificates.following.receipts import receipt_pdf
from certificates.models import Certificate
from instruments.models import Session
from instruments.pages.intake import CALIBRATORS
from instruments.pages.orders import visible_order
from instruments.pages.tables import order_badge
from laboratory.exports import Column, download, format_asked, sheet_of
from laboratory.models import Lab
from laboratory.pages.context import Request

LINE_COLUMNS = [
    Column(_("Device"), "device.name"),
    Column(_("Model"), "device.model"),
    Column(_("Serial number"), "device.serial"),
    Column(_("Asset number"), "device.asset_number"),
    Column(_("Condition on receipt"), "condition"),
    Column(_("Accessories"), "accessories"),
    Column(_("Assigned to"), "assignee.name"),
    Column(_("State"), "stage.label"),
    Column(_("Handed back on"), "returned_on"),
    Column(_("Records"), lambda line: "; ".join(each.number for each in line.sessions)),
    Column(_("Certificates"), lambda line: "; ".join(each.number for each in line.certificates)),
]


def detail(request: Request, pk: int) -> HttpResponse | FileResponse:
    order, user = visible_order(request, pk), request.user
    lines = list(lines_with_stages(order.lines.select_related("device", "assignee")))
    sessions = list(Session.objects.visible_to(user).listed().filter(order=order))
    standing = Certificate.objects.visible_to(user).listed().filter(state=Certificate.State.ISSUED)
    certificates = list(standing.filter(session__order=order))
    for line in lines:
        line.stage = Stage(line.stage)
        line.sessions = [each for each in sessions if each.device_id == line.device_id]
        line.certificates = [c for c in certificates if c.session.device_id == line.device_id]
    if suffix := format_asked(request):
        return download([sheet_of(order.number, LINE_COLUMNS, lines)], order.number, suffix)
    context = {
        "title": order.number,
        "order": order,
        "state": order_badge(order, Lab.current().today()),
        "lines": lines,
        "in_the_lab": [line for line in lines if not line.returned_on],
        "is_certified": bool(certificates),
        "uncertified": sum(line.stage not in (Stage.ISSUED, Stage.RETURNED) for line in lines),
        "calibrators": CALIBRATORS.visible_to(user).filter(is_active=True),
    }
    return render(request, "instruments/orders/order.html", context)


def receipt(request: Request, pk: int) -> FileResponse:
    return receipt_pdf(visible_order(request, pk))
