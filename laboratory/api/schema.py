from typing import Any

from drf_spectacular.openapi import AutoSchema

from laboratory.api.errors import ErrorSerializer


class Schema(AutoSchema):
    """Adds the one shape of errors to every operation."""

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        error = self.resolve_serializer(ErrorSerializer, "response").ref
        refused = {"description": "Refused.", "content": {"application/json": {"schema": error}}}
        return super()._get_response_bodies(direction) | {"4XX": refused}
