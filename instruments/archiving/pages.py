from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from instruments.actions.register import set_archived
from laboratory.pages.context import Request
from laboratory.pages.lists import Search


class InUse(Search):
    """A list leaves out what is archived, unless it is searched or asked for."""

    show = django_filters.ChoiceFilter(
        label=_("Show"),
        choices=[("archived", _("Archived"))],
        empty_label=_("In use"),
        method="archived",
    )

    def archived(self, rows: Any, name: str, value: str) -> Any:
        return rows.exclude(pk__in=rows.model.objects.in_use().values("pk"))

    def filter_queryset(self, queryset: Any) -> QuerySet[Any]:
        asked = self.form.cleaned_data
        rows = queryset if asked.get("q") or asked.get("show") else queryset.in_use()
        return super().filter_queryset(rows)  # type: ignore[no-any-return,no-untyped-call]


@require_POST
def archive(request: Request, pk: int, model: Any) -> HttpResponse:
    row = get_object_or_404(model.objects.visible_to(request.user), pk=pk)
    return redirect(set_archived(request.user, row, "back" not in request.POST))
