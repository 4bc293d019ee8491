from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.actions.orders import save_order
from instruments.models import Device, Order, OrderLine
from instruments.pages.tables import OrderTable
from laboratory.models import Lab, User
from laboratory.pages.context import Request
from laboratory.pages.forms import DateInput, edit_page
from laboratory.pages.lists import list_page
from laboratory.pages.tabled import Line, TabledForm


class DeviceLine(Line):
    device = forms.ModelChoiceField(Device.objects.all(), label=_("Device"), required=False)
    condition = forms.CharField(label=_("Condition on receipt"), required=False)
    accessories = forms.CharField(label=_("Accessories"), required=False)
    assignee = forms.ModelChoiceField(
        User.objects.filter(is_calibrator=True), label=_("Assigned to"), required=False
    )
    returned_on = forms.DateField(label=_("Handed back on"), required=False, widget=DateInput)


class OrderForm(TabledForm[Order]):
    line_classes = {"lines": DeviceLine}

    class Meta(TabledForm.Meta):
        model = Order
        fields = ["customer", "reference", "received_on", "promised_on", *Order.AGREED, "notes"]

    def stored_lines(self, name: str) -> list[Any]:
        lines = OrderLine.objects.filter(order_id=self.instance.pk or 0)
        return [forms.model_to_dict(line) for line in lines]


def _order(request: Request, pk: int) -> Order:
    return get_object_or_404(Order.objects.visible_to(request.user), pk=pk)


def orders(request: Request) -> HttpResponse:
    request.user.require_staff()
    return list_page(
        request,
        Order.objects.visible_to(request.user).listed(),
        OrderTable,
        title=_("Orders"),
        empty=_("No orders yet. Make one when a customer's devices arrive."),
        add="order-add",
        add_label=_("Receive devices"),
    )


def detail(request: Request, pk: int) -> HttpResponse:
    order = _order(request, pk)
    return render(request, "instruments/order.html", {"title": order.number, "order": order})


def edit(request: Request, pk: int | None = None) -> HttpResponse:
    order = _order(request, pk) if pk else Order(received_on=Lab.current().today())
    return edit_page(
        request,
        OrderForm,
        order,
        save_order,
        "instruments/order_form.html",
        title=order.number if pk else _("Receive devices"),
        back=order.get_absolute_url() if pk else reverse("orders"),
    )
