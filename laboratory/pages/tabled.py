"""A form with tables in it, such as an order's lines. A row left blank does not count."""

from collections.abc import Mapping
from typing import Any, ClassVar

from django import forms
from django.forms.formsets import BaseFormSet

from laboratory.models import User
from laboratory.models.base import Row
from laboratory.pages.forms import RowForm
from laboratory.pages.pickers import offer_visible

MOST_ROWS = 1000


class Line(forms.Form):
    """One row of such a table. By default it is stored as its fields, without the blank ones."""

    preset: ClassVar[tuple[str, ...]] = ()  # fields whose value alone does not make a row

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer_visible(self, user)

    @classmethod
    def shown(cls, stored: Mapping[str, Any]) -> Mapping[str, Any]:
        return stored

    def stored(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if value not in ("", None)}

    def is_blank(self) -> bool:
        return not any(field.value() for field in self if field.name not in self.preset)

    def show(self, path: str, message: str) -> None:
        field = next((part for part in reversed(path.split(".")) if part in self.fields), None)
        self.add_error(field, message)


class TabledForm(RowForm[Row]):
    line_classes: ClassVar[dict[str, type[Line]]]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.tables = {name: self._table(name, line) for name, line in self.line_classes.items()}

    def stored_lines(self, name: str) -> list[Any]:
        return list(getattr(self.instance, name))

    def _table(self, name: str, line: type[Line]) -> BaseFormSet[Any]:
        stored = [] if self.is_bound else [line.shown(each) for each in self.stored_lines(name)]
        table = forms.formset_factory(
            line, extra=0 if stored else 1, max_num=MOST_ROWS, validate_max=True
        )
        data = self.data if self.is_bound else None
        return table(data, initial=stored, prefix=name, form_kwargs={"user": self.user})

    def is_valid(self) -> bool:
        return all([super().is_valid(), *(table.is_valid() for table in self.tables.values())])

    def _lines(self, name: str) -> list[Line]:
        return [line for line in self.tables[name] if not line.is_blank()]

    def values(self) -> dict[str, Any]:
        tables = {name: [line.stored() for line in self._lines(name)] for name in self.tables}
        return super().values() | tables

    def show(self, path: str, message: str) -> None:
        name, *within = path.split(".", 2)
        if name not in self.tables:
            super().show(path, message)
        elif within:
            self._lines(name)[int(within[0])].show(path, message)
        else:
            self.tables[name].non_form_errors().append(message)
