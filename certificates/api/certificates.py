from collections.abc import Callable

from django.db.models import OuterRef, Subquery
from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from certificates import actions, documents
from certificates.models import Certificate, Replacement
from certificates.reviewing.dossier import dossier
from instruments.models import Session
from laboratory.api.base import FILE, PDF, Readable, Serializer, Visible, VisibleId, caller, valid
from laboratory.api.signing import (
    IF_MATCH,
    ONE_TIME_CODE,
    ConfirmationSerializer,
    ReasonSerializer,
    revision_seen,
)
from laboratory.models import Role, User
from laboratory.models.base import Row

SUCCESSOR = Certificate.objects.filter(
    issued_at__isnull=False, session__replacement__original=OuterRef("pk")
).values("pk")[:1]


class CertificateSerializer(Serializer[Certificate]):
    device = serializers.IntegerField(source="session.device_id", read_only=True)
    verification_path = serializers.CharField(read_only=True, help_text="Its public page.")
    replaces = serializers.IntegerField(
        source="session.replacement.original_id", read_only=True, allow_null=True
    )
    # Null in the answer to an action, which is never about a certificate that has been replaced.
    replaced_by = serializers.IntegerField(source="successor_id", read_only=True, allow_null=True)

    class Meta:
        model = Certificate
        fields = [
            *("id", "number", "state", "session", "customer", "device", "issued_on", "sha256"),
            *("verification_path", "failure", "reason", "withdrawn_at", "replaces", "replaced_by"),
        ]


class ReplacementSerializer(serializers.Serializer[Replacement]):
    original = serializers.IntegerField(source="original_id")
    session = serializers.IntegerField(source="session_id", help_text="The copy to correct.")
    reason = serializers.CharField()
    given_up = serializers.BooleanField()


class ApprovalSerializer(ConfirmationSerializer):
    session = VisibleId(queryset=Session.objects.all())


class CertificateViewSet(Readable[Certificate]):
    queryset = (
        Certificate.objects.listed()
        .select_related("session__replacement")
        .annotate(successor_id=Subquery(SUCCESSOR))
    )
    serializer_class = CertificateSerializer
    filterset_fields = ["state", "number", "customer", "session"]

    @extend_schema(request=ApprovalSerializer, parameters=[IF_MATCH, ONE_TIME_CODE])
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
        return documents.certificate_pdf(caller(request), self.get_object())

    @extend_schema(responses={(200, "application/xml"): FILE})
    @action(detail=True)
    def dcc(self, request: Request, pk: str) -> FileResponse:
        """The Digital Calibration Certificate (DCC 3.3.0), which is also embedded in the PDF."""
        return documents.certificate_dcc(caller(request), self.get_object())

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        """Gives up a certificate that cannot be issued, and returns its session."""
        return Response(self.get_serializer(self._with_reason(actions.void)).data)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: str) -> Response:
        """Withdraws an issued certificate for good. Its customer sees the reason."""
        return Response(self.get_serializer(self._with_reason(actions.revoke)).data)

    @extend_schema(request=ReasonSerializer, responses={201: ReplacementSerializer})
    @action(detail=True, methods=["post"])
    def replace(self, request: Request, pk: str) -> Response:
        """Opens a copy of the session as a draft. The original stands until that is issued."""
        replacement = self._with_reason(actions.replace)
        return Response(ReplacementSerializer(replacement).data, status.HTTP_201_CREATED)

    @extend_schema(request=ReasonSerializer, responses=ReplacementSerializer)
    @action(detail=True, methods=["post"])
    def keep(self, request: Request, pk: str) -> Response:
        """Gives up the certificate's replacement, which has not been approved yet."""
        return Response(ReplacementSerializer(self._with_reason(actions.give_up_replacement)).data)

    @extend_schema(responses={(200, "application/zip"): FILE})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """For an assessor: certificate, raw record, budgets, history, standards' certificates."""
        return dossier(caller(request), self.get_object())

    def _with_reason(self, act: Callable[[User, Certificate, str], Row]) -> Row:
        certificate = self.get_object()
        return act(
            caller(self.request), certificate, valid(ReasonSerializer, self.request)["reason"]
        )


class RawRecordViewSet(Visible[Session]):
    queryset = Session.objects.with_standards()

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        """The raw record (原始记录)."""
        return documents.raw_record_pdf(caller(request), self.get_object())
