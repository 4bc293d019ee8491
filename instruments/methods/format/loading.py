"""From a method file's text to a checked method."""

import tomllib
from functools import lru_cache
from pathlib import Path

from pydantic import ValidationError

from instruments.methods.format.checks import check
from instruments.methods.format.method import Method
from instruments.methods.format.names import MethodError
from uncertainty.errors import RefusalError, gettext_noop, shown

MAX_LENGTH = 200_000

_TEMPLATES = {
    "missing": gettext_noop("This key is missing. Add it."),
    "extra_forbidden": gettext_noop("The format has no such key. Remove it, or correct its name."),
}


def library() -> dict[str, str]:
    """The text of each method that ships with LabCal, by its code."""
    return _files_in("library")


def examples() -> dict[str, str]:
    """Likewise the methods that a lab must check and approve before it uses them."""
    return _files_in("examples")


def _files_in(folder: str) -> dict[str, str]:
    files = sorted((Path(__file__).parents[1] / folder).glob("*.toml"))
    return {file.stem: file.read_text(encoding="utf-8") for file in files}


@lru_cache(maxsize=64)
def load_method(text: str) -> Method:
    """Raises `MethodError`, which names the place of the first fault."""
    try:
        if len(text) <= MAX_LENGTH:
            method = Method.model_validate(tomllib.loads(text.removeprefix("\ufeff")))
            check(method)
            return method
    except ValidationError as error:
        raise _first_fault(error) from None
    except MethodError:
        raise
    except ValueError as error:
        template = gettext_noop("The file is not valid TOML: %(reason)s.")
        raise MethodError("", RefusalError("toml", template, reason=str(error))) from None
    except RecursionError:
        pass
    template = gettext_noop("The file is nested too deeply, or is over %(limit)s characters long.")
    raise MethodError("", RefusalError("too_large", template, limit=MAX_LENGTH))


def _first_fault(error: ValidationError) -> MethodError:
    # A misspelt key is also a missing one, and the misspelling is what to show.
    fault = min(error.errors(), key=lambda each: each["type"] == "missing")
    place = ".".join(shown(str(part)) for part in fault["loc"] if part != "[key]")
    cause = fault.get("ctx", {}).get("error")
    if not isinstance(cause, RefusalError):
        template = _TEMPLATES.get(fault["type"], gettext_noop("This is not valid: %(reason)s."))
        cause = RefusalError(fault["type"], template, reason=fault["msg"])
    return MethodError(place, cause)
