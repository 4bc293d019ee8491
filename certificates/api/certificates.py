from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from certificates import actions, documents
from certificates.models import Certificate
from instruments.api.sessions import IF_MATCH, ReasonSerializer, revision_seen
from instruments.models import Session
from laboratory.api.base import FILE, Readable, Serializer, Visible, VisibleId, caller, valid
from laboratory.models import Role

PDF = {(200, "application/pdf"): FILE}


class CertificateSerializer(Serializer[Certificate]):
    device = serializers.IntegerField(source="session.device_id", read_only=True)
    verification_path = serializers.CharField(read_only=True, help_text="Its public page.")

    class Meta:
        model = Certificate
        fields = [
            *("id", "number", "state", "session", "customer", "device", "issued_on", "sha256"),
            *("verification_path", "failure", "reason"),
        ]


class ApprovalSerializer(serializers.Serializer[None]):
    session = VisibleId(queryset=Session.objects.all())
    password = serializers.CharField(write_only=True, trim_whitespace=False)


class CertificateViewSet(Readable[Certificate]):
    queryset = Certificate.objects.listed()
    serializer_class = CertificateSerializer
    filterset_fields = ["state", "number", "customer", "session"]

    @extend_schema(request=ApprovalSerializer, parameters=[IF_MATCH])
    def create(self, request: Request) -> Response:
        """Approves a verified session. A worker then issues the PDF: `state` becomes `issued`."""
        user = caller(request)
        user.require(Role.APPROVER)
        values = valid(ApprovalSerializer, request)
        certificate = actions.approve(user, revision=revision_seen(request), **values)
        return Response(self.get_serializer(certificate).data, status.HTTP_201_CREATED)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        return documents.certificate_pdf(self.get_object())

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        """Gives up a certificate that cannot be issued, and returns its session."""
        certificate = self.get_object()
        reason = valid(ReasonSerializer, request)["reason"]
        return Response(
            self.get_serializer(actions.void(caller(request), certificate, reason)).data
        )


class RawRecordViewSet(Visible[Session]):
    queryset = Session.objects.with_standards()

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        """The raw record (原始记录)."""
        return documents.raw_record_pdf(self.get_object())
