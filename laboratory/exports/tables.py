"""A list that names no columns of its own exports those that it shows."""

from datetime import date
from functools import partial
from html import unescape
from typing import Any

from django.utils.html import strip_tags
from django.utils.safestring import SafeString
from django_tables2 import A, Table, TemplateColumn
from django_tables2.columns import BoundColumn
from django_tables2.rows import BoundRow

from laboratory.exports.sheets import Column


def columns_shown(table: Table) -> list[Column]:
    shown = (column for column in table.columns if not column.column.exclude_from_export)
    return [Column(column.header, partial(_value, table, column)) for column in shown]


def _value(table: Table, column: BoundColumn, record: Any) -> object:
    stored = A(column.accessor).resolve(record, quiet=True)
    if isinstance(stored, date | bool):
        return stored
    row = BoundRow(record, table)
    # The value of a template's column has lost its tags but kept its entities.
    read: Any = row.get_cell if isinstance(column.column, TemplateColumn) else row.get_cell_value
    value = read(column.name)
    return unescape(strip_tags(value)).strip() if isinstance(value, SafeString) else value
