"""The first rows of a list, under a title, with a link to the rest."""

from dataclasses import dataclass
from typing import Any

import django_tables2 as tables
from django.db.models import QuerySet
from django.urls import reverse

from laboratory.pages.lists import plain_table

MOST_ROWS = 8


@dataclass(frozen=True)
class Excerpt:
    title: object
    table: tables.Table
    more: str  # the address of the whole list, if it may have more rows


def excerpt(
    title: object,
    rows: QuerySet[Any],
    table_class: type[tables.Table],
    list_name: str,
    empty: object = "",
    **query: Any,
) -> Excerpt:
    first = rows[:MOST_ROWS]
    more = reverse(list_name, query=query) if len(first) == MOST_ROWS else ""
    return Excerpt(title, plain_table(first, table_class, empty), more)
