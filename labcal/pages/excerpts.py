"""The first rows of a list, under a title, with a link to the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import django_tables2 as tables
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from laboratory.pages.lists import plain_table

MOST_ROWS = 8


@dataclass(frozen=True)
class Excerpt:
    title: object
    table: tables.Table
    url: str  # of the whole list
    link: object  # the words that lead there, if the list may have more to offer

    def leading_on(self, link: object) -> Self:
        return replace(self, link=link)


def excerpt(
    title: object,
    rows: QuerySet[Any],
    table_class: type[tables.Table],
    list_name: str,
    without: Sequence[str] = (),
    extra: Sequence[tuple[str, tables.Column]] = (),
    **query: Any,
) -> Excerpt:
    first = rows[:MOST_ROWS]
    link = _("Show all") if len(first) == MOST_ROWS else ""
    table = plain_table(first, table_class, "", exclude=without, extra_columns=extra)
    return Excerpt(title, table, reverse(list_name, query=query), link)
