from typing import Any

from drf_spectacular.openapi import AutoSchema

from laboratory.api.errors import ErrorSerializer


class Schema(AutoSchema):
    """Adds the one shape of errors to every operation."""

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        refused = self._get_response_for_code(ErrorSerializer, "4XX", ["application/json"])
        return super()._get_response_bodies(direction) | {"4XX": refused}
