"""Any list of the API as a spreadsheet, with a column for each field that one cell can hold."""

import json
from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from laboratory.exports import Sheet
from laboratory.exports.sheets import ROWS_AT_ONCE

NESTED = (serializers.BaseSerializer, serializers.DictField, serializers.JSONField)


def sheet_of_fields(name: str, shape: Any, rows: QuerySet[Any]) -> Sheet:
    fields = shape.fields
    left_out = [key for key, field in fields.items() if field.write_only or _is_nested(field)]
    for key in left_out:
        del fields[key]
    # Or every record's readings and results would be fetched and parsed for nothing.
    unread = (each for each in rows.model._meta.fields if not each.is_relation)
    rows = rows.defer(*(each.name for each in unread if each.name in left_out))
    shown = map(shape.to_representation, rows.iterator(ROWS_AT_ONCE))
    cells = ([_cell(field, row.get(key)) for key, field in fields.items()] for row in shown)
    return Sheet(name, list(fields), cells)


def _is_nested(field: object) -> bool:
    return isinstance(field, NESTED) or isinstance(getattr(field, "child", None), NESTED)


def _cell(field: object, value: Any) -> object:
    if value and isinstance(field, serializers.DateTimeField):
        return datetime.fromisoformat(value)
    if value and isinstance(field, serializers.DateField):
        return date.fromisoformat(value)
    if isinstance(value, bool | list | dict):
        return json.dumps(value, ensure_ascii=False)
    return value
