"""An order's receipt (委托单), which both sides sign at the counter."""

from django.http import FileResponse
from django.utils import translation

from certificates.printing import render_pdf
from instruments.models import Order
from laboratory import files
from laboratory.models import Lab


def receipt_pdf(order: Order) -> FileResponse:
    lab = Lab.current()
    context = {
        "lab": lab,
        "specimen": lab.is_demo,
        "order": order,
        "lines": order.lines.select_related("device"),
        "rule": {code[:2]: _rule_in(code, order) for code in ("zh-hans", "en")},
    }
    return files.attachment(render_pdf("receipt.html", context), f"{order.number}.pdf")


def _rule_in(language: str, order: Order) -> str:
    with translation.override(language):
        return str(order.get_decision_rule_display())
