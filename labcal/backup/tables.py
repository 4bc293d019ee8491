"""Rows as lines of JSON that mean the same to SQLite and to PostgreSQL.

Django's own serializers will not do: they cut microseconds and rewrite JSON.
"""

import base64
import json
from collections.abc import Iterator
from datetime import date, time, timedelta
from typing import Any

from django.db import connection, models
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

from labcal.backup.contents import Table

Model = type[models.Model]

PART_BYTES = 2**20
ROWS_AT_ONCE = 100


def describe(model: Model) -> Table:
    return Table(columns=list(_fields(model)), last_id=_last_id(model))


def dump(model: Model) -> Iterator[bytes]:
    """The table in parts of about a megabyte, since tar must know a member's size beforehand."""
    columns = [
        Cast(field.attname, models.TextField()) if _is_json(field) else field.attname
        for field in _fields(model).values()
    ]
    part = bytearray()
    for row in models.QuerySet(model).order_by("pk").values_list(*columns).iterator(ROWS_AT_ONCE):
        line = json.dumps(row, ensure_ascii=False, separators=(",", ":"), default=_as_text)
        part += line.encode() + b"\n"
        if len(part) >= PART_BYTES:
            yield bytes(part)
            part.clear()
    if part:
        yield bytes(part)


def load(model: Model, table: Table, part: bytes) -> None:
    """Inserts rows as they are: no default, signal or `auto_now` has a say."""
    by_column = _fields(model)
    fields = [by_column[column] for column in table.columns]
    rows = [
        [_for_database(field, value) for field, value in zip(fields, json.loads(line), strict=True)]
        for line in part.splitlines()
    ]
    name, *columns = map(connection.ops.quote_name, (model._meta.db_table, *table.columns))
    insert = f"INSERT INTO {name} ({', '.join(columns)}) VALUES "  # noqa: S608
    one_row = f"({', '.join(['%s'] * len(columns))})"
    size = connection.ops.bulk_batch_size(fields, rows)
    with connection.cursor() as cursor:
        for start in range(0, len(rows), size):
            batch = rows[start : start + size]
            values = [value for row in batch for value in row]
            cursor.execute(insert + ", ".join([one_row] * len(batch)), values)


def continue_ids(model: Model, last_id: int) -> None:
    """So that no id is given out twice: the audit trail knows a deleted row by its id."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last_id])
        else:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*_id(model), last_id]
            )


def _last_id(model: Model) -> int | None:
    if not isinstance(model._meta.pk, models.AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            query = "SELECT max(seq) FROM sqlite_sequence WHERE name = %s"
            cursor.execute(query, [model._meta.db_table])
        else:
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, _id(model))
        (given,) = cursor.fetchone()
    # A row that was inserted with an id of its own leaves PostgreSQL's sequence behind.
    highest = models.QuerySet(model).aggregate(id_max=models.Max("pk"))["id_max"]
    return max(given or 0, highest or 0) or None


def _id(model: Model) -> list[str]:
    return [connection.ops.quote_name(model._meta.db_table), str(model._meta.pk.column)]


def _fields(model: Model) -> dict[str, models.Field[Any, Any]]:
    fields = model._meta.local_concrete_fields
    return {str(field.column): field for field in fields if not field.generated}


def _is_json(field: models.Field[Any, Any]) -> bool:
    return isinstance(field, models.JSONField)


def _as_text(value: object) -> str:
    """In the form that the field's `to_python` reads."""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)


def _for_database(field: models.Field[Any, Any], value: Any) -> Any:
    if value is None or _is_json(field):
        return value
    return field.get_db_prep_save(field.to_python(value), connection)
