"""What the register says with the certificates: due dates, receipts and bundles."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django_filters import DateFilter
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.routers import SimpleRouter

from certificates.following.bundles import certificates_zip
from certificates.following.progress import Stage, with_stages
from certificates.following.receipts import receipt_pdf
from instruments.api import register
from instruments.models import Customer, Device, Order
from labcal.pages.device_exports import DEVICE_COLUMNS, with_last_calibration
from laboratory.api.base import FILE, PDF, Readable, Visible, caller, valid_query
from laboratory.exports import Sheet, sheet_of
from laboratory.web.filters import VisibleFilterSet


class DeviceViewSet(register.DeviceViewSet):
    def sheet(self, name: str, rows: QuerySet[Device]) -> Sheet:
        devices = with_last_calibration(rows.select_related("customer"))
        return sheet_of(name, DEVICE_COLUMNS, devices)


class DueDateSerializer(serializers.Serializer[Device]):
    device = serializers.IntegerField(source="pk")
    due_on = serializers.DateField(allow_null=True)
    stage = serializers.ChoiceField(Stage.choices, allow_null=True)


class DueDateFilter(VisibleFilterSet):
    due_by = DateFilter("due_on", "lte")

    class Meta:
        model = Device
        fields = ["customer"]


class DueDateViewSet(Readable[Device]):
    """By a device's id: when it is due, and its stage while the lab has it."""

    queryset = Device.objects.all()
    serializer_class = DueDateSerializer
    filterset_class = DueDateFilter

    def get_queryset(self) -> QuerySet[Any]:
        return with_stages(super().get_queryset())


class ReceiptViewSet(Visible[Order]):
    queryset = Order.objects.all()

    @extend_schema(responses=PDF)
    @action(detail=True)
    def receipt(self, request: Request, pk: str) -> FileResponse:
        return receipt_pdf(self.get_object())


class PeriodSerializer(serializers.Serializer[None]):
    issued_from = serializers.DateField(required=False)
    issued_until = serializers.DateField(required=False)


class BundleViewSet(Visible[Customer]):
    queryset = Customer.objects.all()

    @extend_schema(parameters=[PeriodSerializer], responses={(200, "application/zip"): FILE})
    @action(detail=True)
    def zip(self, request: Request, pk: str) -> FileResponse:
        """The customer's certificates that stand."""
        customer, period = self.get_object(), valid_query(PeriodSerializer, request)
        return certificates_zip(caller(request), customer, **period)


router = SimpleRouter()
router.register("devices", DeviceViewSet)
router.register("due-dates", DueDateViewSet, basename="due-date")
router.register("orders", ReceiptViewSet, basename="order")
router.register("customers", BundleViewSet, basename="customer")
