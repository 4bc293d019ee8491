"""Every error of the API has one shape: `{code, message, problems: [{path, code, message}]}`."""

from collections.abc import Iterator
from typing import Any

from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.settings import api_settings
from rest_framework.views import exception_handler

from laboratory.refusals import Fault, Invalid, Refusal


class ProblemSerializer(serializers.Serializer[Fault]):
    path = serializers.CharField(help_text="The field, dotted and counted from 0.")
    code = serializers.CharField()
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer[Refusal]):
    code = serializers.CharField()
    message = serializers.CharField()
    problems = ProblemSerializer(many=True)


def respond(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, exceptions.ValidationError):
        error = Invalid.because(_faults(error.detail))
    if isinstance(error, Refusal):
        return Response(
            dict(ErrorSerializer(error).data), status=error.status, headers=error.headers
        )
    response = exception_handler(
        exceptions.NotFound() if isinstance(error, Http404) else error, context
    )
    if response is not None:
        detail = response.data["detail"]
        response.data = dict(ErrorSerializer(Refusal(str(detail), code=detail.code)).data)
    return response


def _faults(detail: Any, *path: str) -> Iterator[Fault]:
    if isinstance(detail, exceptions.ErrorDetail):
        named = [part for part in path if part != api_settings.NON_FIELD_ERRORS_KEY]
        yield Fault(path=".".join(named), code=detail.code or "invalid", message=str(detail))
        return
    for key, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        is_message = isinstance(detail, list) and isinstance(inner, str)
        yield from _faults(inner, *path) if is_message else _faults(inner, *path, str(key))
