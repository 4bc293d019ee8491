from dataclasses import asdict
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from instruments.actions.records.drafts import check_may_edit
from instruments.api.parsers import JSONAsTyped
from instruments.loggers import actions
from instruments.loggers.grids import grid_at
from instruments.loggers.originals import log_in, original
from instruments.loggers.scans.preview import LONGEST, Preview
from instruments.models import Session
from instruments.models.loggers import LoggerFile
from instruments.spreadsheets import DATE_ORDERS
from instruments.wording import language
from laboratory.api.base import FILE, Readable, Serializer, VisibleId, caller, valid, valid_query
from laboratory.api.signing import IF_MATCH, revision_seen, with_etag
from laboratory.models import Role
from laboratory.web.filters import VisibleFilterSet


class LoggerFileSerializer(Serializer[LoggerFile]):
    class Meta:
        model = LoggerFile
        fields = ["id", "session", "name", "sha256", "uploaded_by", "uploaded_at"]


class LoggerChannelSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    unit = serializers.CharField(allow_blank=True)
    missing = serializers.IntegerField(help_text="In how many scans it has no reading.")


class LoggerFileWithChannelsSerializer(LoggerFileSerializer):
    channels = serializers.SerializerMethodField()

    class Meta(LoggerFileSerializer.Meta):
        fields = [*LoggerFileSerializer.Meta.fields, "channels"]

    @extend_schema_field(LoggerChannelSerializer(many=True))
    def get_channels(self, file: LoggerFile) -> Any:
        return LoggerChannelSerializer(log_in(original(file)).channels, many=True).data


class LoggerUploadSerializer(serializers.Serializer[None]):
    session = VisibleId(queryset=Session.objects.all())
    file = serializers.FileField(max_length=255, help_text="As the logger wrote it.")


def _seconds(told: str, least: float = 0.001, required: bool = False) -> serializers.FloatField:
    return serializers.FloatField(
        min_value=least, max_value=LONGEST, required=required, allow_null=True, help_text=told
    )


def _channels(**options: Any) -> serializers.ListField:
    name = serializers.CharField(allow_blank=True, trim_whitespace=False)
    told = "For each sensor its channel's name, or a blank."
    return serializers.ListField(child=name, max_length=1000, help_text=told, **options)


class LoggerChoicesSerializer(serializers.Serializer[None]):
    grid = serializers.CharField(help_text="Such as `items.temperature.0.scans`.")
    channels = _channels(required=False)
    start = _seconds("Seconds after the log's first scan.", least=0)
    interval = _seconds("Seconds between scans, where the method does not say.")
    spacing = _seconds("Seconds between the log's scans, where it has no times.")
    date_order = serializers.ChoiceField(DATE_ORDERS, required=False, allow_null=True)


class LoggerScansSerializer(LoggerChoicesSerializer):
    """Nothing is proposed here: scans are taken as the caller names them."""

    channels = _channels(allow_empty=False)
    start = _seconds("Seconds after the log's first scan.", least=0, required=True)
    proposal = serializers.DictField(
        read_only=True, allow_null=True, help_text="`start`, `stable`, `level` and `drift`."
    )
    scans = serializers.ListField(
        child=serializers.DictField(),
        read_only=True,
        help_text="Each one's `line`, `stamp`, `seconds`, `late`, `logged` and `readings`.",
    )
    problems = serializers.ListField(child=serializers.DictField(), read_only=True)

    def validate_start(self, start: float | None) -> float:
        if start is None:
            raise serializers.ValidationError(self.fields["start"].error_messages["null"], "null")
        return start


class LoggerFileFilter(VisibleFilterSet):
    class Meta:
        model = LoggerFile
        fields = ["session"]


class LoggerFileViewSet(Readable[LoggerFile]):
    """Data loggers' exports, from which a draft's grids of scans are filled."""

    queryset = LoggerFile.objects.all()
    parser_classes = [MultiPartParser]
    filterset_class = LoggerFileFilter

    def get_serializer_class(self) -> type[LoggerFileSerializer]:
        return LoggerFileSerializer if self.action == "list" else LoggerFileWithChannelsSerializer

    @extend_schema(request=LoggerUploadSerializer)
    def create(self, request: Request) -> Response:
        caller(request).require(Role.CALIBRATOR)
        values = valid(LoggerUploadSerializer, request)
        file = actions.add_file(caller(request), values["session"], values["file"])
        return Response(self.get_serializer(file).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "*/*"): FILE})
    @action(detail=True)
    def original(self, request: Request, pk: str) -> FileResponse:
        return actions.download_file(caller(request), self.get_object())

    @extend_schema(parameters=[LoggerChoicesSerializer], responses=LoggerScansSerializer)
    @action(detail=True, parser_classes=[JSONAsTyped])
    def scans(self, request: Request, pk: str) -> Response:
        """A preview, with the session's `ETag`. The channels and the start may be left to it."""
        file = self.get_object()
        asked = valid_query(LoggerChoicesSerializer, request)
        preview = actions.preview_scans(file, grid_at(file.session, asked["grid"]), asked)
        return _reply(file.session, asked, preview)

    @extend_schema(
        request=LoggerScansSerializer, responses=LoggerScansSerializer, parameters=[IF_MATCH]
    )
    @scans.mapping.post
    def take_scans(self, request: Request, pk: str) -> Response:
        """Replaces the grid's readings with the scans. A preview can be sent back as it is."""
        file = self.get_object()
        check_may_edit(caller(request), file.session)
        asked = valid(LoggerScansSerializer, request)
        session, preview = actions.take_scans(caller(request), file, revision_seen(request), asked)
        return _reply(session, asked, preview)


def _reply(session: Session, asked: dict[str, Any], preview: Preview) -> Response:
    said = asdict(preview.choices) | {
        "grid": asked["grid"],
        "start": preview.start,
        "date_order": asked.get("date_order"),
        "proposal": preview.proposal and asdict(preview.proposal),
        "scans": [asdict(scan) for scan in preview.scans],
        "problems": [problem.as_json(language(), gettext) for problem in preview.problems],
    }
    return with_etag(said, session.revision)
