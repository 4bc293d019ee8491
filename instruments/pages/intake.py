"""The one screen on which a customer's devices are received."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from instruments.models import Customer, Device, Order, OrderLine
from laboratory.models import User
from laboratory.pages.forms import DateInput
from laboratory.pages.pickers import Picker
from laboratory.pages.tabled import Line, TabledForm

CALIBRATORS = User.objects.filter(is_calibrator=True)


def _optional(label: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False)


def _needed(field: forms.Field) -> forms.Field:
    """Has an asterisk, but may be blank for what is known already: the action decides."""
    vars(field)["needed"] = True
    return field


def _typed(field: forms.BoundField) -> str:
    field.value()  # the widget reads what was typed along with its value
    return str(field.field.widget.typed)


class DeviceLine(Line):
    DESCRIBED_BY = ("name", "model", "manufacturer")
    preset = ("assignee",)

    device = forms.ModelChoiceField(
        Device.objects.all(),
        label=_("Serial number"),
        required=False,
        widget=Picker(within="customer", anew="serial"),
    )
    name = _needed(_optional(_("Device name")))
    model = _optional(_("Model"))
    manufacturer = _optional(_("Manufacturer"))
    condition = _optional(_("Condition on receipt"))
    accessories = _optional(_("Accessories"))
    assignee = forms.ModelChoiceField(
        CALIBRATORS, label=_("Assigned to"), required=False, empty_label="—"
    )

    def is_blank(self) -> bool:
        return super().is_blank() and not _typed(self["device"])

    def stored(self) -> dict[str, Any]:
        line = super().stored()
        described = {name: line.pop(name, "") for name in self.DESCRIBED_BY}
        return {"device": described | {"serial": _typed(self["device"])}} | line


class ReceivedLine(DeviceLine):
    returned_on = forms.DateField(label=_("Handed back on"), required=False, widget=DateInput)


class IntakeForm(TabledForm[Order]):
    OF_A_NEW_CUSTOMER = ("address", "contact", "phone")
    line_classes = {"lines": DeviceLine}

    customer = _needed(
        forms.ModelChoiceField(
            Customer.objects.all(),
            label=_("Customer"),
            required=False,
            widget=Picker({"autofocus": True, "required": True}, anew="name"),
            help_text=_("Pick a known customer, or type a new one's full name."),
        )
    )
    address = _needed(_optional(_("Address")))
    contact = _optional(_("Contact person"))
    phone = _optional(_("Telephone"))

    class Meta(TabledForm.Meta):
        model = Order
        fields = ["customer", "reference", "received_on", "promised_on", *Order.AGREED, "notes"]

    def stored_lines(self, name: str) -> list[Any]:
        lines = OrderLine.objects.filter(order_id=self.instance.pk or 0).select_related("device")
        return [
            forms.model_to_dict(line) | forms.model_to_dict(line.device, DeviceLine.DESCRIBED_BY)
            for line in lines
        ]

    def values(self) -> dict[str, Any]:
        values = super().values()
        typed = {name: values.pop(name) for name in self.OF_A_NEW_CUSTOMER}
        values["customer"] = values["customer"] or typed | {"name": _typed(self["customer"])}
        return values

    def show(self, path: str, message: str) -> None:
        super().show(
            "customer" if path == "customer.name" else path.removeprefix("customer."), message
        )


class OrderForm(IntakeForm):
    line_classes = {"lines": ReceivedLine}
