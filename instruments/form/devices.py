"""Choosing the device to calibrate, or adding it and its customer on the spot."""

from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from instruments.actions.intake import new_customer
from instruments.actions.register import save_device
from instruments.models import Customer, Device
from laboratory.models import User
from laboratory.pages.pickers import Picker, offer_visible

OF_A_DEVICE = ("name", "model", "serial", "manufacturer", "asset_number")


class DeviceChoice(forms.Form):
    device = forms.ModelChoiceField(
        Device.objects.all(), label=_("Device"), required=False, widget=Picker
    )
    customer = forms.ModelChoiceField(
        Customer.objects.all(), label=_("Customer"), required=False, widget=Picker(anew="name")
    )
    address = forms.CharField(
        label=_("Address, if the customer is new"), max_length=300, required=False
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        offer_visible(self, user)
        for name, field in forms.fields_for_model(Device, OF_A_DEVICE).items():
            field.required = False
            self.fields[name] = field

    @property
    def new_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("customer", "address", *OF_A_DEVICE)]

    @property
    def is_new(self) -> bool:
        return any(self.data.get(name, "").strip() for name in OF_A_DEVICE)

    def clean_customer(self) -> Customer | None:
        if (customer := self.cleaned_data["customer"]) or not self.is_new:
            return customer  # type: ignore[no-any-return]
        name = forms.CharField(max_length=200).clean(self.data.get("customer_typed"))
        return Customer.objects.filter(name=name).first() or Customer(name=name)

    def clean(self) -> None:
        given = {name for name, value in self.cleaned_data.items() if value} | set(self.errors)
        if self.is_new and "device" in given:
            self.add_error("device", _("Choose a device or add a new one, but not both."))
        elif self.is_new and "name" not in given:
            self.add_error("name", _("Enter the new device's name."))
        elif not self.is_new and "device" not in given:
            self.add_error("device", _("Choose a device, or add a new one."))

    @transaction.atomic
    def chosen(self) -> Device:
        typed = self.cleaned_data
        if not self.is_new:
            return typed["device"]  # type: ignore[no-any-return]
        customer = typed["customer"]
        if customer.pk is None:
            values = {"name": customer.name, "address": typed["address"]}
            customer = new_customer(self.user, values)
        values = {name: typed[name] for name in OF_A_DEVICE}
        return save_device(self.user, Device(customer=customer), values)
