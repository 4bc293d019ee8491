"""Lists that sort, filter and page, and keep all three in the URL. Each can be exported."""

from collections.abc import Sequence
from typing import Any, cast

import django_filters
import django_tables2 as tables
from django import forms
from django.core.paginator import InvalidPage
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from laboratory.exports import Column, download, format_asked, sheet_of
from laboratory.exports.tables import columns_shown
from laboratory.models.base import Searched
from laboratory.pages.context import Request
from laboratory.web.filters import VisibleFilterSet

ROWS_PER_PAGE = 30


def one_of(label: Any, choices: Any, **options: Any) -> django_filters.ChoiceFilter:
    return django_filters.ChoiceFilter(
        label=label, choices=choices, empty_label=_("All"), **options
    )


class Search(VisibleFilterSet):
    q = django_filters.CharFilter(
        label=_("Search"), method="search", max_length=200, widget=forms.SearchInput
    )

    def search(self, rows: Searched[Any], name: str, query: str) -> Searched[Any]:
        return rows.matching(query)


def plain_table(
    rows: QuerySet[Any], table_class: type[tables.Table], empty: object, **options: Any
) -> tables.Table:
    """A few rows, in the order that they come in."""
    return table_class(rows, orderable=False, empty_text=empty, **options)


def table_of(
    request: Request,
    rows: QuerySet[Any],
    table_class: type[tables.Table],
    empty: object,
    **options: Any,
) -> tables.Table:
    """The rows sorted and paged as the URL says. A page has one such table at most."""
    table = table_class(rows, empty_text=empty, order_by=request.GET.get("sort"), **options)
    # Rows that tie must keep their order, or one could fall between two pages.
    # They follow the sort's direction, so that one index serves both directions.
    ordered = table.data.data
    keys = ordered.query.order_by or rows.model._meta.ordering
    is_descending = not keys or str(keys[0]).startswith("-")
    table.data.data = ordered.order_by(*keys, "-pk" if is_descending else "pk")
    # This paginator reads one row ahead. To say "of 3,334 pages" would take a count of them all.
    table.paginator = tables.LazyPaginator(table.rows, ROWS_PER_PAGE)
    try:
        table.page = table.paginator.page(request.GET.get("page", "")[:9])
    except InvalidPage:
        table.page = table.paginator.page(1)
    return table


def export_of(
    request: Request, table: tables.Table, title: object, columns: Sequence[Column] = ()
) -> HttpResponse | None:
    """All the rows of a `table_of` as a file, if the URL asks for one. If not, it offers one."""
    if not (suffix := format_asked(request)):
        table.is_exported = True  # type: ignore[attr-defined]
        return None
    table.before_render(request)
    sheet = sheet_of(title, columns or columns_shown(table), table.data.data)
    return cast(HttpResponse, download([sheet], f"{title} {timezone.localdate()}", suffix))


def list_page(
    request: Request,
    rows: QuerySet[Any],
    table_class: type[tables.Table],
    filter_class: type[Search] = Search,
    template: str = "list.html",
    empty: object = "",
    exported: Sequence[Column] = (),
    **context: Any,
) -> HttpResponse:
    """`empty` says what to do next, and `exported` replaces the table's columns in a spreadsheet.

    The context gives the `title`, the route at which to `add` a row, and an `import_url`.
    """
    filters = filter_class(request.GET, queryset=rows, request=request)
    if filters.form.has_changed():
        empty = _("Nothing matches. Try fewer words, or clear the filter.")
    table = table_of(request, filters.qs, table_class, empty)
    if filters.form.is_valid() and (file := export_of(request, table, context["title"], exported)):
        return file
    return render(request, template, {"table": table, "filters": filters.form, **context})
