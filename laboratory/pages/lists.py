"""Lists that sort, filter and page, and keep all three in the URL."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from laboratory.models.base import Searched
from laboratory.pages.context import Request

ROWS_PER_PAGE = 30


class Search(django_filters.FilterSet):
    q = django_filters.CharFilter(
        label=_("Search"), method="search", max_length=200, widget=forms.SearchInput
    )

    def search(self, rows: Searched[Any], name: str, query: str) -> Searched[Any]:
        return rows.matching(query)


def list_page(
    request: Request,
    rows: QuerySet[Any],
    table_class: type[tables.Table],
    filter_class: type[Search] = Search,
    template: str = "list.html",
    **context: Any,
) -> HttpResponse:
    """The context gives the `title`, what to say when it is `empty`, and where to `add` a row."""
    filters = filter_class(request.GET, queryset=rows, request=request)
    table = table_class(filters.qs)
    tables.RequestConfig(request, paginate={"per_page": ROWS_PER_PAGE}).configure(table)
    return render(request, template, {"table": table, "filters": filters.form, **context})
