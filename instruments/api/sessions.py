from typing import Any

import django_filters
from django.utils.translation import gettext as _
from drf_spectacular.utils import (
    extend_schema,
    extend_schema_field,
    extend_schema_view,
)
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.actions.records import drafts, review
from instruments.assessment import one_or_all
from instruments.models import LabMethod, Session, Standard
from laboratory.api.base import Readable, Serializer, VisibleId, caller, valid
from laboratory.api.signing import IF_MATCH, ReasonSerializer, revision_seen, with_etag
from laboratory.models import Role
from laboratory.refusals import Invalid
from laboratory.web.filters import VisibleFilterSet

ID = {"type": "integer"}


@extend_schema_field({"oneOf": [ID, {"type": "array", "items": ID}]})
class StandardIds(serializers.ListField):
    """One standard's id, or a list where several serve in one role."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, list):
            return super().to_internal_value(data)
        return [self.child.run_validation(data)]

    def to_representation(self, data: Any) -> Any:
        return one_or_all([standard.pk for standard in data])


class MethodCode(serializers.SlugRelatedField[LabMethod]):
    def get_attribute(self, instance: Any) -> Any:
        return instance.version.method

    def to_internal_value(self, data: Any) -> LabMethod:
        return super().to_internal_value(serializers.SlugField().run_validation(data))


class SessionSerializer(Serializer[Session]):
    method = MethodCode(slug_field="code", queryset=LabMethod.objects.all())
    method_version = serializers.IntegerField(source="version.number", read_only=True)
    environment = serializers.DictField(required=False, help_text="See a method's `conditions`.")
    details = serializers.DictField(required=False, help_text="See a method's `conditions`.")
    standards = serializers.DictField(
        child=StandardIds(child=VisibleId(queryset=Standard.objects.all()), max_length=50),
        required=False,
        help_text="By role.",
    )
    items = serializers.DictField(required=False, help_text="As `labcal compute` reads them.")
    as_found = serializers.DictField(required=False, help_text="The items before an adjustment.")
    results = serializers.DictField(
        read_only=True, allow_null=True, help_text="As `labcal compute` prints them, once computed."
    )
    cross_check = serializers.DictField(
        read_only=True, allow_null=True, help_text="Each U's Monte Carlo check, by result's path."
    )
    scope = serializers.ListField(
        child=serializers.DictField(),
        read_only=True,
        allow_null=True,
        help_text="The method's accredited scope at submission; null if the lab claimed none.",
    )

    class Meta:
        model = Session
        read_only_fields = [
            *("state", "results", "cross_check", "scope", "failure", "return_reason"),
            *("calibrator", "submitted_at", "verifier", "verified_at"),
        ]
        fields = [
            *("id", "number", "device", "order", "method", "method_version"),
            *("received_on", "calibrated_on", "place", "standards", *Session.OBSERVED),
            *("sampling", "deviation", "remarks", *Session.AGREED, *read_only_fields),
        ]


class SessionFilter(VisibleFilterSet):
    method = django_filters.CharFilter("version__method__code")

    class Meta:
        model = Session
        fields = ["state", "device", "order"]


@extend_schema_view(
    update=extend_schema(parameters=[IF_MATCH]), partial_update=extend_schema(parameters=[IF_MATCH])
)
class SessionViewSet(Readable[Session]):
    """A calibration and its raw record. Every reply about one carries its `ETag`."""

    queryset = Session.objects.select_related("version__method").prefetch_related("uses__standard")
    serializer_class = SessionSerializer
    filterset_class = SessionFilter

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self._reply(self.get_object())

    def create(self, request: Request) -> Response:
        caller(request).require(Role.CALIBRATOR)
        values = valid(SessionSerializer, request)
        session = drafts.start_session(caller(request), values.pop("method"), values)
        return self._reply(session, status.HTTP_201_CREATED)

    def update(self, request: Request, pk: str) -> Response:
        session = self.get_object()
        drafts.check_may_edit(caller(request), session)
        values = valid(SessionSerializer, request, partial=request.method == "PATCH")
        if values.pop("method", session.version.method) != session.version.method:
            message = _("A record keeps its method. Begin another record for another method.")
            raise Invalid(message, code="unchangeable", path="method")
        revision = revision_seen(request)
        return self._reply(drafts.edit_session(caller(request), session, revision, values))

    def partial_update(self, request: Request, pk: str) -> Response:
        return self.update(request, pk)

    @extend_schema(request=None, parameters=[IF_MATCH])
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        """The calibrator signs the record, and a worker computes its `results`."""
        revision = revision_seen(request)
        return self._reply(review.submit(caller(request), self.get_object(), revision))

    @extend_schema(request=None, parameters=[IF_MATCH])
    @action(detail=True, methods=["post"])
    def verify(self, request: Request, pk: str) -> Response:
        """The verifier signs the record. Approve it by creating its certificate."""
        revision = revision_seen(request)
        return self._reply(review.verify(caller(request), self.get_object(), revision))

    @extend_schema(request=ReasonSerializer, parameters=[IF_MATCH])
    @action(detail=True, methods=["post"], url_path="return", url_name="return")
    def return_session(self, request: Request, pk: str) -> Response:
        """A verifier or an approver sends the record back to its calibrator."""
        session, revision = self.get_object(), revision_seen(request)
        reason = valid(ReasonSerializer, request)["reason"]
        return self._reply(review.return_session(caller(request), session, revision, reason))

    def _reply(self, session: Session, code: int = status.HTTP_200_OK) -> Response:
        return with_etag(self.get_serializer(session).data, session.revision, code)
