from typing import Any

from django.http import FileResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.request import Request
from rest_framework.response import Response

from certificates.models import Certificate
from certificates.tracing import findings
from certificates.tracing.affected import affected_by, export
from certificates.tracing.chain import chain_of, every_link
from certificates.tracing.own import add_own_certificate
from instruments.api.register import TraceabilitySerializer
from instruments.models import Decision, Finding, Session, Standard, TraceabilityCertificate
from laboratory.api.base import (
    SPREADSHEET,
    Readable,
    Serializer,
    Visible,
    VisibleId,
    caller,
    valid,
)
from laboratory.exports import FORMATS, format_asked
from laboratory.models import Role


class ChainLinkSerializer(serializers.Serializer[Any]):
    place = serializers.CharField(help_text="2.1 is the first standard behind the second.")
    role = serializers.CharField(source="use.role")
    standard = serializers.IntegerField(source="use.standard_id")
    traceability_certificate = serializers.IntegerField(source="use.certificate_id")
    frozen = serializers.DictField(source="use.frozen", help_text="As at the submission.")
    own_certificate = serializers.IntegerField(source="own.pk", allow_null=True)
    findings = VisibleId(queryset=Finding.objects.all(), many=True)


class ChainSerializer(serializers.Serializer[Any]):
    links = ChainLinkSerializer(many=True)


class ChainViewSet(Visible[Certificate]):
    queryset = Certificate.objects.not_void()

    @extend_schema(responses=ChainSerializer)
    @action(detail=True)
    def chain(self, request: Request, pk: str) -> Response:
        """Its standards, and theirs, up to the outside certificates."""
        certificate = self.get_object()
        caller(request).require_staff()
        return Response(ChainSerializer({"links": every_link(chain_of(certificate.session))}).data)


class OwnCertificateSerializer(TraceabilitySerializer):
    certificate = VisibleId(queryset=Certificate.objects.all())

    class Meta(TraceabilitySerializer.Meta):
        fields = ["certificate", "has_scan", *TraceabilityCertificate.TABLES]


class OwnCertificateViewSet(Visible[Standard]):
    queryset = Standard.objects.all()

    @extend_schema(request=OwnCertificateSerializer, responses={201: TraceabilitySerializer})
    @action(detail=True, methods=["post"], url_path="own-certificates")
    def own_certificates(self, request: Request, pk: str) -> Response:
        """Makes a certificate that this lab issued the standard's traceability certificate."""
        entry = TraceabilityCertificate(standard=self.get_object())
        add_own_certificate(caller(request), entry, valid(OwnCertificateSerializer, request))
        return Response(TraceabilitySerializer(entry).data, status.HTTP_201_CREATED)


class FindingSerializer(Serializer[Finding]):
    class Meta:
        model = Finding
        fields = [
            *("id", "number", "standard", "since", "description"),
            *("opened_on", "until", "remedy", "closed_on"),
        ]
        read_only_fields = ["until", "remedy"]


class DecisionSerializer(Serializer[Decision]):
    class Meta:
        model = Decision
        fields = ["outcome", "reason", "decided_by", "decided_at"]


class AffectedSerializer(serializers.Serializer[Any]):
    session = serializers.IntegerField(source="session.pk")
    certificate = serializers.IntegerField(source="certificate.pk", allow_null=True)
    customer = serializers.IntegerField(source="session.device.customer_id")
    through = serializers.IntegerField(
        source="through.pk", allow_null=True, help_text="A standard."
    )
    undecided = serializers.BooleanField(source="is_undecided")
    decision = DecisionSerializer(allow_null=True)


class DecidingSerializer(serializers.Serializer[None]):
    sessions = serializers.ListField(
        child=VisibleId(queryset=Session.objects.listed()),
        allow_empty=False,
        max_length=findings.MOST_AT_ONCE,
    )
    outcome = serializers.ChoiceField(Decision.Outcome.choices)
    reason = serializers.CharField()


class EndingSerializer(serializers.Serializer[None]):
    until = serializers.DateField()
    remedy = serializers.CharField()


class AffectedPages(LimitOffsetPagination):
    default_limit = max_limit = findings.MOST_AT_ONCE


class FindingViewSet(Readable[Finding]):
    """Standards that were found out of tolerance."""

    queryset = Finding.objects.all()
    serializer_class = FindingSerializer
    filterset_fields = ["standard"]

    def create(self, request: Request) -> Response:
        caller(request).require_staff()
        opened = findings.open_finding(
            caller(request), Finding(), valid(FindingSerializer, request)
        )
        return Response(FindingSerializer(opened).data, status.HTTP_201_CREATED)

    @extend_schema(responses=AffectedSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=AffectedPages)
    def affected(self, request: Request, pk: str) -> Response:
        """Certificates and work in progress, the undecided first."""
        rows: Any = affected_by(self.get_object())
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(AffectedSerializer(page, many=True).data)

    @extend_schema(
        parameters=[OpenApiParameter("format", enum=list(FORMATS), default="csv")],
        responses=SPREADSHEET,
    )
    @action(detail=True)
    def csv(self, request: Request, pk: str) -> FileResponse:
        return export(caller(request), self.get_object(), format_asked(request) or "csv")

    @extend_schema(request=DecidingSerializer)
    @action(detail=True, methods=["post"])
    def decide(self, request: Request, pk: str) -> Response:
        """Replaces, revokes or lets stand. `stands` also releases work in progress."""
        findings.decide(caller(request), self._to_judge(), **valid(DecidingSerializer, request))
        return self.retrieve(request)

    @extend_schema(request=EndingSerializer)
    @action(detail=True, methods=["post"])
    def end(self, request: Request, pk: str) -> Response:
        """The standard serves again after `until`."""
        findings.end_doubt(caller(request), self._to_judge(), **valid(EndingSerializer, request))
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def close(self, request: Request, pk: str) -> Response:
        """Once the doubt has ended and every certificate is decided."""
        findings.close_finding(caller(request), self.get_object())
        return self.retrieve(request)

    def _to_judge(self) -> Finding:
        finding = self.get_object()
        caller(self.request).require(Role.APPROVER)
        return finding
