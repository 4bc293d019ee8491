from collections.abc import Mapping
from http import HTTPStatus
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework.parsers import BaseParser

from instruments.methods import UnreadableFile, read_record
from instruments.wording import fault_of
from laboratory.refusals import Invalid, Refusal


class TooLarge(Refusal):
    status = HTTPStatus.REQUEST_ENTITY_TOO_LARGE


class JSONAsTyped(BaseParser):
    """Reads a body as `labcal compute` reads a file, so a number keeps its digits as written."""

    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        body = stream.read(limit + 1)
        if len(body) > limit:
            message = _("The request's body is larger than %(limit)d MB.") % {"limit": limit >> 20}
            raise TooLarge(message, code="too_large")
        try:
            return read_record(body)
        except UnreadableFile as error:
            raise Invalid(fault_of(error.problem)["message"], code=error.code) from error
