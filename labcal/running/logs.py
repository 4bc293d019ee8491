"""Every line of the log names the request that caused it, and none holds a secret."""

import logging
import re
import secrets
import time
from collections.abc import Callable
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path

SECRETS = re.compile(
    r"(/(?:first-run|v|accounts/invitation|accounts/reset/\d+)/)[\w-]+"  # a link's token
    r"|(://[^/:@\s]*:)[^/@\s]+(?=@)"  # the password in an address
)

request_id = ContextVar("request_id", default="-")
logger = logging.getLogger("labcal.requests")


class Formatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} [{request_id}] {name}: {message}", style="{")

    def format(self, record: logging.LogRecord) -> str:
        record.request_id = request_id.get()
        return SECRETS.sub(r"\1\2***", super().format(record))


def logged(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        # It stays set until the thread's next request, since Django logs after the middleware.
        request_id.set(secrets.token_hex(6))
        began = time.monotonic()
        response = get_response(request)
        response["X-Request-ID"] = request_id.get()
        if not request.path.startswith(("/healthz", "/static/")):
            path, milliseconds = escape_uri_path(request.path), (time.monotonic() - began) * 1000
            logger.info(
                "%s %s %d %.0f ms", request.method, path, response.status_code, milliseconds
            )
        return response

    return middleware
