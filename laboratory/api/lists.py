from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.pagination import CursorPagination

from laboratory.web.filters import VisibleFilterSet


class Filters(DjangoFilterBackend):
    filterset_base = VisibleFilterSet  # type: ignore[assignment]


class Pages(CursorPagination):
    """Newest first. A cursor costs the same on every page, and skips nothing as rows arrive."""

    ordering = "-id"
    page_size = 50
