"""A record's values as they were typed, whatever shape they came in."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from instruments.methods.format.fields import Field
from instruments.methods.problems import Place, Severity
from uncertainty.errors import gettext_noop

Json = dict[str, Any]

MAX_ROWS = 1000
MAX_READINGS = 20_000
UNSTORABLE = re.compile("[\0\ud800-\udfff]")  # PostgreSQL takes no NUL, and UTF-8 no surrogate


def text_of(raw: object) -> str | None:
    """A JSON scalar as text, with null as a blank. None for anything else."""
    if isinstance(raw, str):
        return raw
    if raw is None:
        return ""
    if isinstance(raw, int) and raw.bit_length() > 1000:
        return "9" * 300  # Python will not print it, and it is refused for its length anyway
    return (
        str(raw) if isinstance(raw, int | float | Decimal) and not isinstance(raw, bool) else None
    )


def cell_text(raw: object) -> str:
    """What a cell shows. The API takes true and false for a check."""
    return ("pass" if raw else "fail") if isinstance(raw, bool) else text_of(raw) or ""


def text_at(place: Place, raw: object) -> str | None:
    text = text_of(raw)
    if text is None:
        place.report(
            Severity.UNREADABLE,
            "wrong_shape",
            gettext_noop("This must be one number or one text. Correct it."),
        )
    return text and text.strip()


def is_blank(raw: object, depth: int = 2) -> bool:
    if isinstance(raw, list):
        return depth > 0 and all(is_blank(cell, depth - 1) for cell in raw)
    return raw is None or (isinstance(raw, str) and not raw.strip())


def filled(cells: list[Any]) -> int:
    """The length up to the last cell that is not blank."""
    return next((n for n in range(len(cells), 0, -1) if not is_blank(cells[n - 1])), 0)


def untouched(fields: Mapping[str, Field], row: Mapping[str, object]) -> bool:
    """A row that holds its calibration point at most."""
    return all(field.point or is_blank(row.get(name)) for name, field in fields.items())


def as_mapping(raw: object) -> Json:
    return raw if isinstance(raw, dict) else {}


def as_list(raw: object) -> list[Any]:
    return raw if isinstance(raw, list) else []
