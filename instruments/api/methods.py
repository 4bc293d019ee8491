from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.actions.methods import save_method
from instruments.methods import Severity, blank_record, evaluate, facts
from instruments.models import LabMethod, MethodVersion
from instruments.wording import fault_of, in_language, language
from laboratory.api.base import Readable, Serializer, caller
from laboratory.models import Lab
from laboratory.refusals import Invalid


class VersionSerializer(Serializer[MethodVersion]):
    class Meta:
        model = MethodVersion
        fields = ["number", "digest", "stored_at"]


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
            *("code", "title", "cited_as", "scope"),
            *("standards", "conditions", "blank_record", "versions", "source"),
        ]
        read_only_fields = ["code"]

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
        if unreadable := [p for p in evaluation.problems if p.severity == Severity.UNREADABLE]:
            raise Invalid.because(map(fault_of, unreadable))
        return Response(evaluation.as_json(language(), _))
