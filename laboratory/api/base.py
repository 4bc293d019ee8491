"""What the API of every app is built from. It checks shapes; the rules are the actions'."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, cast

from django.db.models import Model, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from rest_framework import mixins, serializers, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from laboratory.api.spreadsheets import sheet_of_fields
from laboratory.exports import FORMATS, Sheet, download, format_asked
from laboratory.models import User
from laboratory.models.base import Row

FILE = OpenApiTypes.BINARY
PDF = {(200, "application/pdf"): FILE}
SPREADSHEET = {(200, kind): FILE for kind in FORMATS.values()}


def caller(request: Request) -> User:
    return cast(User, request.user)


def valid(
    shape: type[serializers.Serializer[Any]], request: Request, partial: bool = False
) -> dict[str, Any]:
    serializer = shape(data=request.data, partial=partial, context={"request": request})
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def valid_query(shape: type[serializers.Serializer[Any]], request: Request) -> dict[str, Any]:
    serializer = shape(data=request.query_params)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


class VisibleId(serializers.PrimaryKeyRelatedField[Any]):
    """A related object's id, among those that the caller may see."""

    def get_queryset(self) -> QuerySet[Any]:
        model = self.queryset.model  # type: ignore[union-attr]
        return cast(QuerySet[Any], model.objects.visible_to(caller(self.context["request"])))

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(serializers.IntegerField().run_validation(data))


class Serializer(serializers.ModelSerializer[Row]):
    serializer_related_field = VisibleId

    def to_internal_value(self, data: Any) -> Any:
        # A misspelt field must not be dropped in silence.
        if isinstance(data, Mapping) and (unknown := data.keys() - self.fields.keys()):
            message = _("There is no such field. Check its spelling.")
            raise serializers.ValidationError(dict.fromkeys(sorted(unknown), message), "unknown")
        return super().to_internal_value(data)


class Visible(viewsets.GenericViewSet[Row]):
    """Serves only what the caller may see, so anything else is a 404."""

    lookup_value_regex = r"[0-9]{1,18}"

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # A download is not refused for asking for its own type; everything else is JSON.
        return super().perform_content_negotiation(request, force=True)

    def get_queryset(self) -> QuerySet[Row]:
        rows: Any = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):  # the schema is drawn up for nobody
            return cast(QuerySet[Row], rows.none())
        return cast(QuerySet[Row], rows.visible_to(caller(self.request)))


class Readable(mixins.ListModelMixin, mixins.RetrieveModelMixin, Visible[Row]):
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        if request.GET.get("format") == "json" or not (suffix := format_asked(request)):
            return super().list(request, *args, **kwargs)
        rows = self.filter_queryset(self.get_queryset()).order_by("-id")
        name = request.path.split("/")[-2]
        with timezone.override(caller(request).lab_time_zone):
            return download([self.sheet(name, rows)], name, suffix)

    def sheet(self, name: str, rows: QuerySet[Row]) -> Sheet:
        """A list that can be imported overrides this, to give the columns that its import reads."""
        return sheet_of_fields(name, self.get_serializer(), rows)


class Register(mixins.CreateModelMixin, mixins.UpdateModelMixin, Readable[Row]):
    """A list that the lab keeps. Every write goes through its action, `save`."""

    save: ClassVar[Callable[[User, Any, Mapping[str, Any]], Model]]

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if request.method not in SAFE_METHODS and not self.detail:
            caller(request).require_staff()

    def check_object_permissions(self, request: Request, obj: Any) -> None:
        """After the row is found, so that one which the caller may not see stays a 404."""
        if request.method not in SAFE_METHODS:
            caller(request).require_staff()

    def perform_create(self, serializer: serializers.BaseSerializer[Any]) -> None:
        row = serializer.instance or self.get_queryset().model()
        serializer.instance = type(self).save(caller(self.request), row, serializer.validated_data)

    perform_update = perform_create
