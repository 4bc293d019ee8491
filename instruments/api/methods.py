from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.actions.methods import retire, save_method
from instruments.authoring.versions import file_of, version_named
from instruments.methods import blank_record, evaluate, facts
from instruments.models import LabMethod, MethodVersion
from instruments.wording import fault_of, in_language, language
from laboratory.api.base import FILE, Readable, Serializer, caller, valid
from laboratory.api.signing import ReasonSerializer
from laboratory.models import Lab
from laboratory.refusals import Invalid


class VersionSerializer(Serializer[MethodVersion]):
    class Meta:
        model = MethodVersion
        fields = ["number", "digest", "stored_at", "approved_by", "note"]


class MethodSerializer(Serializer[LabMethod]):
    title = serializers.CharField(source="current", read_only=True)
    standards = serializers.SerializerMethodField(help_text="Each role's title.")
    blank_record = serializers.SerializerMethodField(help_text="What a new session holds.")
    conditions = serializers.SerializerMethodField(
        help_text="What `environment` and `details` take, by path."
    )
    scope = serializers.ListField(
        child=serializers.DictField(child=serializers.CharField(allow_blank=True, max_length=60)),
        required=False,
        help_text="The lab's CMCs: `item`, `result`, `of`, `from`, `to`, `absolute`, `relative`.",
    )
    versions = VersionSerializer(many=True, read_only=True)
    source = serializers.CharField(source="current.source", read_only=True)  # type: ignore[assignment]

    class Meta:
        model = LabMethod
        fields = [
            *("code", "title", "cited_as", "scope", "retired_at"),
            *("standards", "conditions", "blank_record", "versions", "source"),
        ]
        read_only_fields = ["code", "retired_at"]

    def get_standards(self, method: LabMethod) -> dict[str, str]:
        roles = method.current.definition.standards
        return {name: in_language(role.title) for name, role in roles.items()}

    def get_conditions(self, method: LabMethod) -> dict[str, Any]:
        definition = method.current.definition
        return {
            fact.entry.path: {
                "title": in_language(fact.entry.name),
                "unit": fact.unit,
                "requirement": fact.requirement,
                "choices": [choice.value for choice in fact.entry.choices],
            }
            for fact in (*facts(definition, {}, "environment"), *facts(definition, {}, "details"))
        }

    def get_blank_record(self, method: LabMethod) -> dict[str, Any]:
        return blank_record(method.current.definition)


class MethodViewSet(mixins.UpdateModelMixin, Readable[LabMethod]):
    queryset = LabMethod.objects.prefetch_related("versions")
    serializer_class = MethodSerializer
    lookup_field = "code"
    lookup_value_regex = r"[-a-zA-Z0-9_]+"

    def perform_update(self, serializer: serializers.BaseSerializer[Any]) -> None:
        user = caller(self.request)
        serializer.instance = save_method(user, self.get_object(), serializer.validated_data)

    @extend_schema(
        parameters=[OpenApiParameter("version", int, description="By default the current one.")],
        responses={(200, "application/toml"): FILE},
    )
    @action(detail=True)
    def file(self, request: Request, code: str) -> FileResponse:
        """The file as it was approved. Another lab takes it as the `source` of a draft."""
        return file_of(version_named(self.get_object(), request.query_params.get("version")))

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def retire(self, request: Request, code: str) -> Response:
        """An approver stops new sessions. Approving a new version puts the method back in use."""
        method = self.get_object()
        method = retire(caller(request), method, valid(ReasonSerializer, request)["reason"])
        return Response(self.get_serializer(method).data)

    @extend_schema(request=OpenApiTypes.OBJECT, responses=OpenApiTypes.OBJECT)
    @action(detail=True, methods=["post"])
    def evaluate(self, request: Request, code: str) -> Response:
        """Evaluates a record as `labcal compute` does, without the scope, and stores nothing."""
        method = self.get_object().current.definition
        record = dict(request.data)
        if record.get("method", code) != code:
            message = _("The record names another method than this address does.")
            raise Invalid(message, code="other_method", path="method")
        evaluation = evaluate(method, record, round_up=Lab.current().round_up)
        if evaluation.unreadable:
            raise Invalid.because(map(fault_of, evaluation.unreadable))
        return Response(evaluation.as_json(language(), _))
