"""What the form's scripts send, and how they are answered."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, Literal, TypeVar

from django.http import HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from pydantic import BaseModel, Field

from instruments.actions.records.cells import Edit
from instruments.form.outcome import Basis
from instruments.methods.typed import MAX_READINGS, MAX_ROWS
from laboratory.pages.context import Request
from laboratory.refusals import Invalid, Refusal


class Seen(BaseModel):
    revision: int


class Typing(Seen):
    moves: int = 0
    edits: Annotated[list[Edit], Field(max_length=MAX_READINGS)] = []
    budget: str = ""


class Calculating(Typing):
    basis: Basis


class RowChange(Seen):
    change: Literal["insert", "remove", "adjust", "unadjust"]
    path: str
    at: Annotated[int, Field(ge=0, le=MAX_ROWS)] = 0
    count: Annotated[int, Field(ge=1, le=MAX_ROWS)] = 1


Message = TypeVar("Message", bound=Seen)


def sent(request: Request, kind: type[Message]) -> Message:
    try:
        return kind.model_validate(json.loads(request.body))
    except (ValueError, RecursionError) as error:
        message = _("This request cannot be read. Reload the page.")
        raise Invalid(message, code="unreadable") from error


def answering(
    view: Callable[[Request, int], dict[str, Any]],
) -> Callable[[Request, int], HttpResponse]:
    """Replies in JSON, to a refusal too."""

    @require_POST
    @wraps(view)
    def answer(request: Request, pk: int) -> HttpResponse:
        try:
            return JsonResponse(view(request, pk))
        except Refusal as refusal:
            said = {"code": refusal.code, "message": refusal.message, "problems": refusal.problems}
            return JsonResponse(said, status=refusal.status)

    return answer
