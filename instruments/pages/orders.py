from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_POST

from instruments.actions import orders as actions
from instruments.models import DecisionRule, Device, Order
from instruments.models.orders import OrderQuerySet
from instruments.pages.intake import CALIBRATORS, IntakeForm, OrderForm
from instruments.pages.tables import OrderTable
from laboratory.models import Lab
from laboratory.pages.context import Request
from laboratory.pages.forms import edit_page
from laboratory.pages.lists import Search, list_page, one_of
from laboratory.refusals import Invalid


class OrderFilter(Search):
    STATES = [("open", pgettext_lazy("an order", "Open")), ("late", _("Late")), ("done", _("Done"))]

    state = one_of(_("State"), STATES, method="in_state")

    def in_state(self, rows: OrderQuerySet, name: str, state: str) -> OrderQuerySet:
        if state == "late":
            return rows.late(Lab.current().today())
        return rows.open() if state == "open" else rows.done()


class NewOrderForm(IntakeForm):
    """The customer is picked on the same screen, so its rule is not known when this is drawn."""

    USUAL = "usual"

    decision_rule = forms.ChoiceField(
        label=_("Decision rule"),
        choices=[(USUAL, _("As usual for this customer")), *DecisionRule.choices],
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["decision_rule"] = self.USUAL

    def values(self) -> dict[str, Any]:
        values = super().values()
        if values["decision_rule"] == self.USUAL:
            del values["decision_rule"]
        return values


class LinesForm(forms.Form):
    """What a button on an order's page sends."""

    device = forms.ModelMultipleChoiceField(Device.objects.all())
    assignee = forms.ModelChoiceField(CALIBRATORS, required=False)


def visible_order(request: Request, pk: int) -> Order:
    return get_object_or_404(Order.objects.visible_to(request.user).listed(), pk=pk)


def orders(request: Request) -> HttpResponse:
    request.user.require_staff()
    return list_page(
        request,
        Order.objects.visible_to(request.user).listed(),
        OrderTable,
        OrderFilter,
        title=_("Orders"),
        empty=_("No orders yet. Make one when a customer's devices arrive."),
        add="order-add",
        add_label=_("Receive devices"),
    )


def edit(request: Request, pk: int | None = None) -> HttpResponse:
    order = visible_order(request, pk) if pk else Order(received_on=Lab.current().today())
    return edit_page(
        request,
        OrderForm if pk else NewOrderForm,
        order,
        actions.save_order,
        "instruments/orders/order_form.html",
        title=order.number if pk else _("Receive devices"),
        back=order.get_absolute_url() if pk else reverse("orders"),
    )


def _sent(request: Request) -> LinesForm:
    if not (form := LinesForm(request.POST)).is_valid():
        raise Invalid(_("This page is out of date. Open the order again."), code="invalid")
    return form


@require_POST
def assign(request: Request, pk: int) -> HttpResponse:
    order, sent = visible_order(request, pk), _sent(request).cleaned_data
    return redirect(actions.assign(request.user, order, sent["device"], sent["assignee"]))


@require_POST
def hand_back(request: Request, pk: int) -> HttpResponse:
    order, sent = visible_order(request, pk), _sent(request).cleaned_data
    return redirect(actions.hand_back(request.user, order, sent["device"]))
