from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from laboratory.api.base import Readable
from laboratory.api.errors import ErrorSerializer
from laboratory.exports import FORMATS

FORMAT = OpenApiParameter(
    "format",
    enum=["json", *FORMATS],
    description="`xlsx` and `csv` give every row at once, without the nested fields.",
)
SPREADSHEETS = {
    kind: {"schema": {"type": "string", "format": "binary"}} for kind in FORMATS.values()
}


class Schema(AutoSchema):
    """Adds the one shape of errors to every operation, and spreadsheets to every list."""

    @property
    def _exports(self) -> bool:
        return isinstance(self.view, Readable) and self.view.action == "list"

    def get_override_parameters(self) -> list[Any]:
        return [FORMAT] if self._exports else []

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        error = self.resolve_serializer(ErrorSerializer, "response").ref
        refused = {"description": "Refused.", "content": {"application/json": {"schema": error}}}
        bodies = super()._get_response_bodies(direction)
        if self._exports:
            bodies["200"]["content"] |= SPREADSHEETS
        return bodies | {"4XX": refused}
