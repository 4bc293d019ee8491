from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.actions.register import save_customer
from instruments.archiving.pages import InUse
from instruments.models import Customer
from instruments.pages.tables import CustomerTable, DeviceTable
from instruments.registers.exports import CUSTOMER_COLUMNS, OWN_DEVICE_COLUMNS
from laboratory.models import User
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page
from laboratory.pages.lists import export_of, list_page, table_of
from laboratory.pages.pickers import options


class CustomerForm(RowForm[Customer]):
    class Meta(RowForm.Meta):
        model = Customer
        fields = ["name", "name_en", "address", "contact", "phone", "email", "decision_rule"]


def _customer(request: Request, pk: int) -> Customer:
    return get_object_or_404(Customer.objects.visible_to(request.user), pk=pk)


def customers(request: Request) -> HttpResponse:
    if not request.user.is_staff:
        return redirect("home")
    return list_page(
        request,
        Customer.objects.visible_to(request.user),
        CustomerTable,
        InUse,
        title=_("Customers"),
        empty=_("No customers yet. Add the first one, then its devices."),
        exported=CUSTOMER_COLUMNS,
        import_url=reverse("register-upload", args=["customers"]),
        add="customer-add",
        add_label=_("Add a customer"),
    )


def offered(request: Request) -> HttpResponse:
    rows = Customer.objects.visible_to(request.user).in_use()
    return options(request, rows, lambda row: [row.contact, row.address], "name")


def detail(request: Request, pk: int) -> HttpResponse:
    customer = _customer(request, pk)
    devices = customer.devices.visible_to(request.user).filter(archived_on=None)
    table = table_of(
        request,
        devices,
        DeviceTable,
        _("No devices yet. A device is added when the lab receives it."),
        exclude=["customer"],
    )
    if file := export_of(request, table, _("Devices"), OWN_DEVICE_COLUMNS):
        return file
    context = {
        "title": customer.name,
        "customer": customer,
        "devices": table,
        "accounts": User.objects.visible_to(request.user).filter(
            customer_account__customer=customer
        ),
    }
    return render(request, "instruments/customer.html", context)


def edit(request: Request, pk: int | None = None) -> HttpResponse:
    customer = _customer(request, pk) if pk else Customer()
    return edit_page(
        request,
        CustomerForm,
        customer,
        save_customer,
        title=customer.name or _("Add a customer"),
        back=customer.get_absolute_url() if pk else reverse("customers"),
    )
