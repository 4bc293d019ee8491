"""From a method file's text to a checked method."""

import tomllib
from functools import lru_cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from instruments.methods.format.bounds import check_text, check_values
from instruments.methods.format.checks import check
from instruments.methods.format.faults import Faults, NotToml
from instruments.methods.format.method import Method


def library() -> dict[str, str]:
    """The text of each method that ships with LabCal, by its code."""
    return _files_in("library")


def examples() -> dict[str, str]:
    """Likewise the methods that a lab must check and approve before it uses them."""
    return _files_in("examples")


def _files_in(folder: str) -> dict[str, str]:
    files = sorted((Path(__file__).parents[1] / folder).glob("*.toml"))
    return {file.stem: file.read_text(encoding="utf-8") for file in files}


def read_method(text: str) -> Method:
    """Raises `MethodError`, which names the place of the first fault."""
    check_text(text)
    values = _parsed(text.removeprefix("\ufeff"))
    check_values(values)
    try:
        method = Method.model_validate(values, context={"formulas": 0})
    except ValidationError as error:
        raise Faults.of_keys(error) from None
    check(method)
    return method


@lru_cache(maxsize=64)
def load_method(text: str) -> Method:
    """For a text in use. One that is being written is only read, so that it pushes none out."""
    return read_method(text)


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise NotToml.because(error, text) from None
