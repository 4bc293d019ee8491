from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.actions.orders import save_order
from instruments.actions.outside import remove_outside, save_outside
from instruments.actions.register import save_customer, save_device
from instruments.actions.standards import download_scan, save_standard, save_traceability
from instruments.archiving.api import ArchivingRegister
from instruments.models import (
    Customer,
    Device,
    Order,
    OrderLine,
    OutsideCalibration,
    Standard,
    TraceabilityCertificate,
)
from instruments.registers.exports import CUSTOMER_COLUMNS, STANDARD_COLUMNS
from laboratory.api.base import FILE, Register, Serializer, caller, valid
from laboratory.exports import Sheet, sheet_of


class CustomerSerializer(Serializer[Customer]):
    class Meta:
        model = Customer
        fields = [
            *("id", "name", "name_en", "address", "contact", "phone", "email", "decision_rule"),
            "archived_on",
        ]


class CustomerViewSet(ArchivingRegister[Customer]):
    queryset = Customer.objects.all()
    serializer_class = CustomerSerializer
    save = save_customer

    def sheet(self, name: str, rows: QuerySet[Customer]) -> Sheet:
        return sheet_of(name, CUSTOMER_COLUMNS, rows)


class DeviceSerializer(Serializer[Device]):
    class Meta:
        model = Device
        fields = [
            *("id", "customer", "name", "model", "serial", "manufacturer", "asset_number"),
            "archived_on",
        ]


class DeviceViewSet(ArchivingRegister[Device]):
    queryset = Device.objects.all()
    serializer_class = DeviceSerializer
    filterset_fields = ["customer", "serial"]
    save = save_device


class OrderLineSerializer(Serializer[OrderLine]):
    class Meta:
        model = OrderLine
        fields = ["device", "condition", "accessories", "assignee", "returned_on"]


class OrderSerializer(Serializer[Order]):
    lines = OrderLineSerializer(many=True, required=False)

    class Meta:
        model = Order
        fields = [
            *("id", "number", "customer", "reference", "received_on", "promised_on"),
            *(*Order.AGREED, "notes", "lines"),
        ]


class OrderViewSet(Register[Order]):
    queryset = Order.objects.prefetch_related("lines")
    serializer_class = OrderSerializer
    filterset_fields = ["customer"]
    save = save_order


class StandardSerializer(Serializer[Standard]):
    class Meta:
        model = Standard
        fields = [
            *("id", "name", "number", "model", "serial", "manufacturer", "range_from", "range_to"),
            *("resolution", "channels", "owner", "in_service", "certificates"),
            "archived_on",
        ]
        read_only_fields = ["certificates"]


class StandardViewSet(ArchivingRegister[Standard]):
    """A standard's accuracy is on its `certificates`, at `traceability-certificates/`."""

    queryset = Standard.objects.prefetch_related("certificates", "outages")
    serializer_class = StandardSerializer
    save = save_standard

    def sheet(self, name: str, rows: QuerySet[Standard]) -> Sheet:
        return sheet_of(name, STANDARD_COLUMNS, rows.select_related("owner"))


class TraceabilitySerializer(Serializer[TraceabilityCertificate]):
    has_scan = serializers.BooleanField(source="scan", read_only=True)
    accuracy = serializers.ListField(child=serializers.DictField(), required=False)
    points = serializers.ListField(child=serializers.DictField(), required=False)
    drift = serializers.ListField(child=serializers.DictField(), required=False)

    class Meta:
        model = TraceabilityCertificate
        fields = [
            *("id", "standard", "issuer", "number", "calibrated_on", "valid_until", "has_scan"),
            *("source", "withdrawn_on"),
            *TraceabilityCertificate.TABLES,
        ]
        extra_kwargs = {
            "calibrated_on": {"required": True, "help_text": "Null only where an import had none."}
        }


class ScanSerializer(serializers.Serializer[None]):
    scan = serializers.FileField(help_text="PDF, PNG or JPEG.")


class Scanned(Register[Any]):
    """Rows that may have another lab's certificate attached."""

    @extend_schema(responses={(200, "*/*"): FILE})
    @action(detail=True, parser_classes=[MultiPartParser])
    def scan(self, request: Request, pk: str) -> FileResponse:
        return download_scan(caller(request), self.get_object())

    @extend_schema(request=ScanSerializer)
    @scan.mapping.put
    def put_scan(self, request: Request, pk: str) -> Response:
        certificate = self.get_object()
        values = valid(ScanSerializer, request)
        saved = type(self).save(caller(request), certificate, values)
        return Response(self.get_serializer(saved).data)


class TraceabilityViewSet(Scanned):
    """The certificates of the lab's standards."""

    queryset = TraceabilityCertificate.objects.all()
    serializer_class = TraceabilitySerializer
    filterset_fields = ["standard"]
    save = save_traceability


class OutsideCalibrationSerializer(Serializer[OutsideCalibration]):
    has_scan = serializers.BooleanField(source="scan", read_only=True)

    class Meta:
        model = OutsideCalibration
        fields = ["id", "device", "issuer", "number", "calibrated_on", "due_on", "has_scan"]


class OutsideCalibrationViewSet(mixins.DestroyModelMixin, Scanned):
    """Calibrations of a device that were made elsewhere, or before LabCal."""

    queryset = OutsideCalibration.objects.all()
    serializer_class = OutsideCalibrationSerializer
    filterset_fields = ["device"]
    save = save_outside

    def perform_destroy(self, instance: OutsideCalibration) -> None:
        remove_outside(caller(self.request), instance)
