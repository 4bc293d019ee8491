"""A method's accredited scope, as its page lists it and as an administrator types it."""

from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from instruments.methods import Method
from instruments.methods.evaluation.scope import quantities_of, usual_point
from instruments.methods.format.items import Item
from instruments.methods.tables import Text
from instruments.models import LabMethod
from instruments.pages.traceability import typed
from instruments.wording import in_language
from laboratory.pages.tabled import Line, TabledForm


def capabilities_of(method: LabMethod) -> Iterator[dict[str, Any]]:
    """Each row with its titles. A name that a new version has dropped stands for itself."""
    for row in method.scope:
        titles: dict[str, Text | None] = {}
        item = method.current.definition.items.get(row["item"])
        if item and (result := item.results.get(row["result"])):
            of = quantities_of(item).get(row.get("of") or usual_point(item, row["result"]))
            titles = {"item": item.title, "result": result.title, "of": of}
        yield row | {key: in_language(title) for key, title in titles.items() if title}


class CapabilityLine(Line):
    """`result` and `of` are chosen together with their item, as in `force.error`."""

    method: Method
    field_order = ["result", "of", "from", "to"]

    result = forms.ChoiceField(label=_("Result"), required=False)
    of = forms.ChoiceField(label=_("Range of"), required=False)
    to = typed(_("To"))
    absolute = typed(_("CMC, absolute"))
    relative = typed(_("CMC, relative"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["from"] = typed(_("From"))  # a word that Python keeps for itself
        self.order_fields(self.field_order)
        items = self.method.items.items()
        results = {name: {key: r.title for key, r in item.results.items()} for name, item in items}
        self._offer("result", "—", results)
        self._offer("of", _("The calibration point"), {n: quantities_of(item) for n, item in items})

    def _offer(self, field: str, blank: Any, by_item: dict[str, dict[str, Text]]) -> None:
        groups = []
        for name, titles in by_item.items():
            item = in_language(self.method.items[name].title)
            label = f"{item}: " if field == "result" else ""  # a closed list hides its groups
            options = [(f"{name}.{key}", label + in_language(t)) for key, t in titles.items()]
            groups.append((item, options))
        self.fields[field].choices = [("", blank), *groups]  # type: ignore[attr-defined]

    @classmethod
    def shown(cls, stored: Mapping[str, Any]) -> Mapping[str, Any]:
        item = cls.method.items.get(stored["item"])
        if item and not stored.get("of") and _must_name_its_point(item):
            stored = {**stored, "of": usual_point(item, stored["result"])}
        named = (key for key in ("result", "of") if stored.get(key))
        return {**stored, **{key: f"{stored['item']}.{stored[key]}" for key in named}}

    def clean(self) -> None:
        result, of = (self.cleaned_data.get(key, "") for key in ("result", "of"))
        if not result and not self.is_blank():
            self.add_error("result", _("Choose one from the list."))
        elif of and of.partition(".")[0] != result.partition(".")[0]:
            self.add_error("of", _("Choose a quantity of the same item as the result."))

    def stored(self) -> dict[str, Any]:
        row = super().stored()
        names = {key: row[key].partition(".")[2] for key in ("result", "of") if key in row}
        name = row["result"].partition(".")[0]
        if "of" not in row and _must_name_its_point(item := self.method.items[name]):
            names["of"] = item.point
        return {"item": name} | row | names


def _must_name_its_point(item: Item) -> bool:
    """A blank in the form stands for the calibration point, and a stored blank may not."""
    return item.point is not None and item.point != usual_point(item, "")


def scope_form(method: Method) -> type[TabledForm[LabMethod]]:
    class ScopeForm(TabledForm[LabMethod]):
        line_classes = {"scope": type("CapabilityLine", (CapabilityLine,), {"method": method})}

        class Meta(TabledForm.Meta):
            model = LabMethod
            fields = ()

    return ScopeForm
