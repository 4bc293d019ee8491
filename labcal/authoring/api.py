from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.authoring import actions
from instruments.methods import examples
from instruments.models import MethodDraft
from labcal.authoring.approval import Review, approve_draft
from laboratory.api.base import Readable, Serializer, caller, valid
from laboratory.api.signing import (
    IF_MATCH,
    ONE_TIME_CODE,
    ConfirmationSerializer,
    revision_seen,
    with_etag,
)
from laboratory.models import Role
from laboratory.refusals import Invalid


class MethodFaultSerializer(serializers.Serializer[None]):
    line = serializers.IntegerField(allow_null=True)
    code = serializers.CharField()
    message = serializers.CharField()


class MethodReviewSerializer(serializers.Serializer[Review]):
    faults = MethodFaultSerializer(many=True, help_text="Any one of them stops an approval.")
    warnings = serializers.ListField(child=serializers.CharField())


class ListedDraftSerializer(Serializer[MethodDraft]):
    title = serializers.CharField(source="__str__", read_only=True)
    state = serializers.CharField(read_only=True, help_text="`draft`, `approved` or `discarded`.")
    version = serializers.IntegerField(
        source="version.number", read_only=True, allow_null=True, help_text="Once it is approved."
    )

    class Meta:
        model = MethodDraft
        read_only_fields = ["code", "editors", "saved_at"]
        fields = ["id", "title", "state", "version", "note", *read_only_fields]


class MethodDraftSerializer(ListedDraftSerializer):
    source = serializers.CharField(  # type: ignore[assignment]
        required=False, allow_blank=True, trim_whitespace=False, help_text="The method file."
    )
    example = serializers.SlugField(
        required=False,
        write_only=True,
        help_text=f"In place of `source`, one that comes with LabCal: {', '.join(examples())}.",
    )
    review = serializers.SerializerMethodField()

    class Meta(ListedDraftSerializer.Meta):
        fields = [*ListedDraftSerializer.Meta.fields, "source", "example", "review"]

    @extend_schema_field(MethodReviewSerializer)
    def get_review(self, draft: MethodDraft) -> Any:
        return MethodReviewSerializer(Review(draft, draft.source)).data

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if code := values.pop("example", None):
            if code not in examples() or "source" in values:
                message = _("Send either a source, or one of these examples: %(codes)s.")
                codes = {"codes": ", ".join(examples())}
                raise Invalid(message % codes, code="unknown_example", path="example")
            values["source"] = examples()[code]
        return values


class MethodApprovalSerializer(ConfirmationSerializer):
    note = serializers.CharField(default="", allow_blank=True, help_text="By default the draft's.")


class MethodDraftViewSet(Readable[MethodDraft]):
    """A method file that is not in use until it is approved. It may be saved with faults."""

    queryset = MethodDraft.objects.select_related("version").prefetch_related("editors")
    filterset_fields = ["code"]

    def get_serializer_class(self) -> type[ListedDraftSerializer]:
        return ListedDraftSerializer if self.action == "list" else MethodDraftSerializer

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self._reply(self.get_object())

    def create(self, request: Request) -> Response:
        caller(request).require_staff()
        values = valid(MethodDraftSerializer, request)
        if "source" not in values:
            raise Invalid(_("Send the method file's text."), code="required", path="source")
        return self._reply(actions.start_draft(caller(request), **values), status.HTTP_201_CREATED)

    @extend_schema(parameters=[IF_MATCH])
    def partial_update(self, request: Request, pk: str) -> Response:
        draft, revision = self.get_object(), revision_seen(request)
        values = {"source": draft.source, "note": draft.note}
        values |= valid(MethodDraftSerializer, request)
        return self._reply(actions.save_draft(caller(request), draft, revision, **values))

    @extend_schema(request=MethodApprovalSerializer, parameters=[IF_MATCH, ONE_TIME_CODE])
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: str) -> Response:
        """An approver who did not edit it makes it the current version of its method."""
        draft, user = self.get_object(), caller(request)
        user.require(Role.APPROVER)
        values = valid(MethodApprovalSerializer, request)
        return self._reply(approve_draft(user, draft, revision_seen(request), **values).draft)

    @extend_schema(request=None, parameters=[IF_MATCH])
    @action(detail=True, methods=["post"])
    def discard(self, request: Request, pk: str) -> Response:
        draft, revision = self.get_object(), revision_seen(request)
        return self._reply(actions.discard_draft(caller(request), draft, revision))

    def _reply(self, draft: MethodDraft, code: int = status.HTTP_200_OK) -> Response:
        return with_etag(self.get_serializer(draft).data, draft.revision, code)
