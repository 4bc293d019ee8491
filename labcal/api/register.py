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
from instruments.models import Customer, Device, Order
from laboratory.api.base import FILE, Readable, Visible, caller
from laboratory.filters import VisibleFilterSet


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

    @extend_schema(responses={(200, "application/pdf"): FILE})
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
        customer, period = self.get_object(), PeriodSerializer(data=request.query_params)
        period.is_valid(raise_exception=True)
        return certificates_zip(caller(request), customer, **period.validated_data)


router = SimpleRouter()
router.register("due-dates", DueDateViewSet, basename="due-date")
router.register("orders", ReceiptViewSet, basename="order")
router.register("customers", BundleViewSet, basename="customer")
