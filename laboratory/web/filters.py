from typing import Any

import django_filters
from django import forms


class VisibleFilterSet(django_filters.FilterSet):
    """Filters that offer, and admit the existence of, only the rows that the user may see."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)  # type: ignore[no-untyped-call]
        for field in self.form.fields.values():
            if isinstance(field, forms.ModelChoiceField):
                rows: Any = field.queryset
                field.queryset = rows.model.objects.visible_to(self.request.user)
