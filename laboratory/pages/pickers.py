"""Choosing one row among thousands, by typing any part of it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import JsonResponse
from django.urls import reverse

from laboratory.models import User
from laboratory.models.base import Row, Searched
from laboratory.pages.context import Request

MOST_OPTIONS = 10


class Picker(forms.Widget):
    """The widget of a ModelChoiceField whose model names its `options_route`.

    The id is in a hidden input of the field's name, which fires `change`. `within` names another
    field of the form, whose value narrows the options. With `anew`, what was `typed` may also be
    that attribute of a row that is not there yet.
    """

    template_name = "parts/forms/picker.html"
    choices: Any  # given by the field

    def __init__(
        self, attrs: dict[str, Any] | None = None, *, within: str = "", anew: str = ""
    ) -> None:
        super().__init__(attrs)
        self.within, self.anew, self.typed = within, anew, ""

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        self.typed = str(data.get(f"{name}_typed", "")).strip()
        return data.get(name)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        field, row = self.choices.field, None
        with suppress(ValidationError):
            row = field.to_python(value)
        context = super().get_context(name, row.pk if row else None, attrs)
        context["widget"] |= {
            "url": reverse(field.queryset.model.options_route),
            "text": self.typed if row is None else getattr(row, self.anew) if self.anew else row,
            "within": self.within,
            "anew": self.anew,
        }
        return context


def offer_visible(form: forms.BaseForm, user: User) -> None:
    """Each choice of a row is among those that the user may see. A long list gets a picker."""
    for field in form.fields.values():
        if isinstance(field, forms.ModelChoiceField):
            rows: Any = field.queryset
            if hasattr(rows.model, "options_route") and isinstance(field.widget, forms.Select):
                field.widget = Picker()
            field.queryset = rows.visible_to(user)


def options(
    request: Request, rows: Searched[Row], about: Callable[[Row], list[object]], *fields: str
) -> JsonResponse:
    """What a picker offers for `?q=`: each row's name, what tells it apart, and these fields."""
    query = request.GET.get("q", "").replace("\0", "")[:200]
    found = list(rows.matching(query)[: MOST_OPTIONS + 1])
    offered = [
        {
            "id": row.pk,
            "label": str(row),
            "about": " · ".join(str(part) for part in about(row) if part),
            "fields": {name: getattr(row, name) for name in fields},
        }
        for row in found[:MOST_OPTIONS]
    ]
    return JsonResponse({"options": offered, "more": len(found) > MOST_OPTIONS})
