"""The cells of a record's head that are columns of its session, and its standards."""

import re
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from instruments.models import Device, Order, Session, Standard
from laboratory.models import User
from laboratory.models.base import folded
from laboratory.refusals import Invalid

COLUMNS = (
    *("device", "order", "received_on", "calibrated_on", "place", *Session.AGREED),
    *("sampling", "deviation", "remarks"),
)
STANDARDS = "standards."

_DATES = (
    re.compile(r"([0-9]{4})[-/.。年 ]([0-9]{1,2})[-/.。月 ]([0-9]{1,2})日?"),
    re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})"),
)


def is_in_head(session: Session, path: str) -> bool:
    if path.startswith(STANDARDS):
        return path.removeprefix(STANDARDS) in session.method.standards
    return path in COLUMNS


def head_cells(session: Session) -> dict[str, str]:
    cells = {name: text_of(_column(name).value_from_object(session)) for name in COLUMNS}
    return cells | {STANDARDS + role: text_of(used) for role, used in session.standards.items()}


def text_of(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(text_of, value))
    return "" if value is None else str(value.pk if isinstance(value, models.Model) else value)


def read(user: User, path: str, text: str) -> Any:
    """The value that a column would hold. What it cannot hold is refused."""
    if path.startswith(STANDARDS):
        chosen = dict.fromkeys(filter(None, text.split(",")))
        return [_row(Standard.objects.visible_to(user), pk) for pk in chosen]
    if path == "device":
        return _row(Device.objects.visible_to(user), text)
    if path == "order":
        return _row(Order.objects.visible_to(user), text) if text else None
    column = _column(path)
    if column.null and not (text := folded(text).strip()):
        return None
    if isinstance(column, models.DateField):
        return _date(text)
    try:
        return column.clean(text, None)
    except ValidationError as error:
        raise Invalid(" ".join(error.messages), code="invalid") from error


def _column(name: str) -> "models.Field[Any, Any]":
    return next(field for field in Session._meta.concrete_fields if field.name == name)


def _row(rows: models.QuerySet[Any], pk: str) -> Any:
    if re.fullmatch(r"[0-9]{1,15}", pk) and (row := rows.filter(pk=pk).first()):
        return row
    raise Invalid(_("Choose one from the list."), code="unknown_choice")


def _date(text: str) -> date:
    """Year first only: 03/04/2026 could mean two days."""
    match = _DATES[0].fullmatch(text) or _DATES[1].fullmatch(text)
    try:
        return date(*map(int, match.groups() if match else (0, 0, 0)))
    except ValueError:
        message = _("This is not a date. Type year, month and day, such as 2026-03-31.")
        raise Invalid(message, code="not_a_date") from None
