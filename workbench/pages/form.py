"""The workbench's form: a row for each name in the model."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from instruments.wording import DISTRIBUTIONS
from laboratory.pages.forms import RowForm
from uncertainty.budgets.reading import MAX_INPUTS
from uncertainty.errors import RefusalError
from uncertainty.formulas import parse
from uncertainty.formulas.program import program_of_formula
from workbench.maths import named
from workbench.models import Budget
from workbench.pages.cells import CELL_OF, SETTINGS, cells_of, definition_of

CHOICES: dict[str, Mapping[str, Any]] = {
    "way": {
        "u": _("Standard, u"),
        "half_width": _("Half-width, a"),
        "expanded": _("Expanded, U"),
        "readings": _("Readings"),
    },
    "distribution": DISTRIBUTIONS,
    "interval": {"symmetric": _("Symmetric"), "shortest": _("Shortest")},
    "coverage_by": {"k": _("Factor k"), "p": _("Probability p")},
}
INPUT = {
    "description": _("Description"),
    "unit": _("Unit"),
    "way": _("Uncertainty from"),
    "value": _("Value"),
    "size": _("u, a or U"),
    "k": "k",
    "distribution": _("Distribution"),
    "shape": _("Shape, 0 to 1"),
    "dof": _("Degrees of freedom"),
    "readings": _("Readings, with spaces between"),
    "pooled": _("Pooled s and n, if any"),
}
CORRELATION = (_("Input"), _("Other input"), _("Correlation coefficient"))
OTHERS = {
    "model": _("Model"),
    "coverage_by": _("Coverage by"),
    "coverage": _("k or p"),
    "monte_carlo.trials": _("Monte Carlo trials"),
    "monte_carlo.interval": _("Interval"),
    "monte_carlo.p": _("Its probability"),
    "monte_carlo.seed": _("Seed"),
    "monte_carlo.digits": _("Digits of u that matter"),
}
PLACEHOLDERS = {"dof": "∞", "pooled": "0.013 25; 0.015 10", "seed": "1", "digits": "2"}
BLANK = {"coverage": "2", "monte_carlo.trials": "1000000"}
SPARE_CORRELATIONS = 2


class BudgetForm(RowForm[Budget]):
    class Meta(RowForm.Meta):
        model = Budget
        fields = ["name", "description", "symbol", "unit"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, use_required_attribute=False, **kwargs)
        self.fields["name"].required = "save" in self.data
        start = cells_of(self.instance) if self.instance.definition else BLANK
        self.initial = {**self.initial, **start}
        cells = self.data if self.is_bound else start
        filled = [path for path in cells if cells[path].strip()]
        typed = _middles(filled, "inputs.", but=("way", "distribution"))
        in_model = _names_in(cells.get("model", ""), "pi" in typed)
        # A row that the model has lost is kept, since a slip in the model must not empty it.
        self.used = typed if in_model is None else in_model
        self.names = list(dict.fromkeys([*self.used, *typed]))[: 2 * MAX_INPUTS]
        rows = _middles(filled, "correlations.")
        self.correlated = sorted({int(n) for n in rows if n.isdecimal() and len(n) < 6})
        following = max(self.correlated, default=-1) + 1
        self.pairs = [*self.correlated, *range(following, following + SPARE_CORRELATIONS)]
        labels: dict[str, Any] = dict(OTHERS)
        labels |= {f"inputs.{n}.{key}": label for n in self.names for key, label in INPUT.items()}
        labels |= {f"correlations.{r}.{n}": CORRELATION[n] for r in self.pairs for n in range(3)}
        self.fields.update({path: _field(path, label) for path, label in labels.items()})

    def _events(self) -> int:
        """A worker's result and a download are no reason to refuse an edit."""
        revisions = Budget.objects.filter(pk=self.instance.pk).values_list("revision", flat=True)
        return revisions.first() or 0

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "name": name,
                "symbol": named(name),
                "used": name in self.used,
                "cells": {key: self[f"inputs.{name}.{key}"] for key in INPUT},
            }
            for name in self.names
        ]

    def correlations(self) -> list[list[forms.BoundField]]:
        return [[self[f"correlations.{row}.{n}"] for n in range(3)] for row in self.pairs]

    def settings(self) -> list[forms.BoundField]:
        paths = ("coverage_by", "coverage", *(f"monte_carlo.{key}" for key in SETTINGS))
        return [self[path] for path in paths]

    def values(self) -> dict[str, Any]:
        cells, names = self.cleaned_data, [name for name in self.names if name in self.used]
        stored = self.instance.definition or {}
        notes = {key: stored[key] for key in ("name", "source", "description") if key in stored}
        return {name: cells[name] for name in self.Meta.fields} | {
            "definition": notes | definition_of(cells, names, self.correlated),
            "units": {name: unit for name in names if (unit := cells[f"inputs.{name}.unit"])},
        }

    def show(self, path: str, message: str) -> None:
        match path.removeprefix("definition.").split("."):
            case ["units", name]:
                path = f"inputs.{name}.unit"
            case ["inputs"]:
                path = "model"
            case ["inputs", name, key, *within]:
                path = f"inputs.{name}.{CELL_OF.get(key, key)}"
                if within:
                    message = _("Entry %(number)d: %(fault)s") % {
                        "number": int(within[0]) + 1,
                        "fault": message,
                    }
            case ["correlations", *within]:
                row, cell = (*within, "2")[:2] if within else ("0", "2")
                path = f"correlations.{self.correlated[int(row)]}.{cell}"
            case ["coverage", *_rest]:
                path = "coverage"
            case ["monte_carlo"]:
                path = "monte_carlo.trials"
            case steps:
                path = ".".join(steps)
        super().show(path, message)


def _names_in(model: str, pi_is_input: bool) -> list[str] | None:
    try:
        return list(program_of_formula(parse(model), pi_is_input=pi_is_input).inputs)
    except RefusalError:
        return None


def _middles(paths: list[str], prefix: str, but: tuple[str, ...] = ()) -> list[str]:
    parts = (path.removeprefix(prefix).rpartition(".") for path in paths if path.startswith(prefix))
    return list(dict.fromkeys(middle for middle, _dot, key in parts if key not in but))


def _field(path: str, label: Any) -> forms.Field:
    key = path.rpartition(".")[2]
    if key in CHOICES:
        return forms.ChoiceField(label=label, choices=list(CHOICES[key].items()), required=False)
    attrs: dict[str, Any] = {"autocomplete": "off", "spellcheck": "false"}
    attrs["placeholder"] = PLACEHOLDERS.get(key, False)
    attrs["list"] = key in ("0", "1") and "input-names"
    if key == "readings":  # a column pasted from a spreadsheet keeps its line breaks
        return forms.CharField(label=label, required=False, widget=forms.Textarea({"rows": 1}))
    return forms.CharField(label=label, required=key == "model", widget=forms.TextInput(attrs))
