from typing import Any

from django.http import FileResponse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.models.imports import Outcome, RegisterImport
from instruments.registers import actions, exports
from instruments.registers.progress import percent_done
from instruments.spreadsheets import DATE_ORDERS
from laboratory.api.base import FILE, Readable, Serializer, caller, valid, valid_query
from laboratory.api.lists import Pages
from laboratory.exports import FORMATS


class RegisterSerializer(serializers.Serializer[None]):
    register = serializers.ChoiceField(RegisterImport.Register.values)


class RegisterUploadSerializer(RegisterSerializer):
    file = serializers.FileField(help_text="xlsx, xls or CSV.")


class RegisterAnswersSerializer(Serializer[RegisterImport]):
    sheet = serializers.CharField(required=False, max_length=200, trim_whitespace=False)
    date_order = serializers.ChoiceField(DATE_ORDERS, required=False)
    columns = serializers.DictField(
        child=serializers.CharField(allow_blank=True, max_length=40),
        required=False,
        help_text="By a column's letter or heading: its field, or blank to leave it out.",
    )
    customer = serializers.CharField(
        required=False, max_length=200, help_text="The name, for the devices that give none."
    )

    class Meta:
        model = RegisterImport
        fields = ["sheet", "date_order", "columns", "customer"]


class PreviewSeenSerializer(serializers.Serializer[None]):
    digest = serializers.CharField(help_text="The preview's.")


class RegisterImportSerializer(Serializer[RegisterImport]):
    state = serializers.CharField(help_text="reading, previewed, importing or imported.")
    progress = serializers.SerializerMethodField(help_text="In percent, while a worker is at it.")

    class Meta:
        model = RegisterImport
        fields = ["id", "register", "name", "state", "progress", "failure", "answers", "preview"]

    @extend_schema_field(serializers.IntegerField(allow_null=True))
    def get_progress(self, job: RegisterImport) -> int | None:
        return percent_done(job.pk) if job.is_owed else None


class PreviewedRowSerializer(serializers.Serializer[None]):
    row = serializers.IntegerField(help_text="As the spreadsheet numbers it.")
    outcome = serializers.CharField(help_text=", ".join(Outcome.values))
    values = serializers.DictField(child=serializers.CharField())
    changes = serializers.ListField(child=serializers.DictField())
    problems = serializers.ListField(child=serializers.DictField())
    notes = serializers.ListField(child=serializers.DictField())


class RowsAsked(serializers.Serializer[None]):
    outcome = serializers.ChoiceField(Outcome.values, required=False)


class InOrder(Pages):
    ordering = "number"


class RegisterImportViewSet(Readable[RegisterImport]):
    """Upload a register, answer the questions of its preview, and confirm the preview's digest.

    A large one goes to a worker: ask again while its `state` is `reading` or `importing`.
    """

    queryset = RegisterImport.objects.all()
    serializer_class = RegisterImportSerializer

    def get_parsers(self) -> list[Any]:
        is_upload = "create" in getattr(self, "action_map", {}).values()
        return [MultiPartParser()] if is_upload else super().get_parsers()

    @extend_schema(request=RegisterUploadSerializer, responses={201: RegisterImportSerializer})
    def create(self, request: Request) -> Response:
        caller(request).require_staff()
        asked = valid(RegisterUploadSerializer, request)
        job = actions.upload_register(caller(request), asked["register"], asked["file"])
        return Response(self.get_serializer(job).data, status.HTTP_201_CREATED)

    @extend_schema(request=RegisterAnswersSerializer)
    @action(detail=True, methods=["post"])
    def answer(self, request: Request, pk: str) -> Response:
        """Previews it anew, with these answers in place of all earlier ones."""
        job = self.get_object()
        answers: Any = valid(RegisterAnswersSerializer, request)
        return Response(self.get_serializer(actions.answer(caller(request), job, answers)).data)

    @extend_schema(request=PreviewSeenSerializer)
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        """Imports all or nothing. A preview that no longer holds is renewed instead (412)."""
        job = self.get_object()
        digest = valid(PreviewSeenSerializer, request)["digest"]
        return Response(self.get_serializer(actions.confirm(caller(request), job, digest)).data)

    @extend_schema(parameters=[RowsAsked], responses=PreviewedRowSerializer(many=True))
    @action(detail=True, pagination_class=InOrder)
    def rows(self, request: Request, pk: str) -> Response:
        """What the preview says of each row, until the register is imported."""
        rows: Any = self.get_object().rows.filter(**valid_query(RowsAsked, request))
        return self.get_paginated_response([row.says for row in self.paginate_queryset(rows) or []])

    @extend_schema(parameters=[RegisterSerializer], responses={(200, FORMATS["xlsx"]): FILE})
    @action(detail=False)
    def template(self, request: Request) -> FileResponse:
        """An empty workbook with the register's columns."""
        caller(request).require_staff()
        return exports.template(valid_query(RegisterSerializer, request)["register"])
