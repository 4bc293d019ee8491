"""Why an action was not taken. Pages and the API show these; nothing has changed after one."""

from collections.abc import Callable, Iterable, Mapping
from http import HTTPStatus
from typing import TypedDict

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.forms import BaseForm
from django.utils.translation import gettext as _


class Fault(TypedDict):
    """What is wrong at one field. A path such as `items.force.0.setting` counts from 0."""

    path: str
    code: str
    message: str


class Refusal(Exception):
    status = HTTPStatus.BAD_REQUEST
    headers: Mapping[str, str] = {}

    def __init__(
        self, message: object, *, code: str, path: str = "", problems: Iterable[Fault] = ()
    ) -> None:
        super().__init__(message)
        self.message = str(message)
        self.code = code
        self.problems = list(problems)
        if path:
            self.problems.append(Fault(path=path, code=code, message=self.message))


class Invalid(Refusal):
    """What was entered cannot be accepted."""

    @classmethod
    def because(cls, problems: Iterable[Fault]) -> "Invalid":
        return cls(_("Some entries need correcting."), code="invalid", problems=problems)

    @classmethod
    def of_form(cls, form: BaseForm) -> "Invalid":
        return cls.because(
            Fault(path=name, code="invalid", message=" ".join(map(str, errors)))
            for name, errors in form.errors.items()
        )

    @classmethod
    def like(cls, error: ValidationError, within: str = "") -> "Invalid":
        return cls.because(
            Fault(
                path=within + ("" if field == NON_FIELD_ERRORS else field),
                code=each.code or "invalid",
                message=" ".join(each.messages),
            )
            for field, errors in error.update_error_dict({}).items()
            for each in errors
        )


class Forbidden(Refusal):
    """This is not for this person to do."""

    status = HTTPStatus.FORBIDDEN


class WrongState(Refusal):
    """This cannot be done at this point of the work."""

    status = HTTPStatus.CONFLICT


class Gone(Refusal):
    """This link has expired, has been used, or never was one."""

    status = HTTPStatus.NOT_FOUND


class Stale(Refusal):
    """What the person acted on has changed since they saw it."""

    status = HTTPStatus.PRECONDITION_FAILED


class RevisionNeeded(Refusal):
    """The caller has not said which revision they saw."""

    status = HTTPStatus.PRECONDITION_REQUIRED


class TooOften(Refusal):
    """This has been tried too often, and can be tried again in so many seconds."""

    status = HTTPStatus.TOO_MANY_REQUESTS

    def __init__(self, message: object, *, code: str, seconds: int, path: str = "") -> None:
        super().__init__(message, code=code, path=path)
        self.headers = {"Retry-After": str(seconds)}


def refusal_of(guard: Callable[[], object]) -> Refusal | None:
    """What an action's guard would say, so that a page offers only what can be done."""
    try:
        guard()
    except Refusal as refusal:
        return refusal
    return None
