from decimal import Decimal
from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from instruments.pages.sessions import visible_session
from instruments.wording import DISTRIBUTIONS
from laboratory.exports import Column
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on
from laboratory.pages.lists import list_page
from workbench.actions import keep, run_again, tried
from workbench.histogram import histogram_of
from workbench.maths import Html, beside, degrees_of_freedom, figure, named, number, with_unit
from workbench.models import Budget
from workbench.pages.example import end_gauge
from workbench.pages.form import BudgetForm
from workbench.report import budget_report, record_report
from workbench.summary import comparison


class BudgetTable(tables.Table):
    name = tables.Column(linkify=True)
    number = tables.Column(verbose_name=_("Number"), order_by="id")
    result = tables.Column(verbose_name=_("Expanded uncertainty"), orderable=False)
    saved_by = tables.Column(order_by="saved_by__name")
    saved_at = tables.DateTimeColumn()

    def render_result(self, record: Budget) -> Html:
        return with_unit(record.result["U_text"], record.unit)


BUDGET_COLUMNS = [
    Column(_("Number"), "number"),
    Column(_("Name"), "name"),
    Column(_("Measurand"), "symbol"),
    Column(_("Result"), lambda budget: Decimal(budget.result["text"])),
    Column(_("Expanded uncertainty"), lambda budget: Decimal(budget.result["U_text"])),
    Column(_("Unit"), "unit"),
    Column("k", lambda budget: budget.result["k"]),
    Column(_("Saved by"), "saved_by"),
    Column(_("Saved"), "saved_at"),
]


def _budget(request: Request, pk: int) -> Budget:
    return get_object_or_404(Budget.objects.visible_to(request.user), pk=pk)


def workbench(request: Request, pk: int | None = None) -> HttpResponse:
    budget = _budget(request, pk) if pk else end_gauge() if "example" in request.GET else Budget()
    request.user.require_staff()
    form = BudgetForm(**posted(request), instance=budget, user=request.user)
    context: dict[str, Any] = {
        "title": budget.name if pk else _("Uncertainty workbench"),
        "budget": budget,
    }
    if form.is_valid():
        with refusals_shown_on(form):
            trial = tried(request.user, budget, form.values())
            if "save" not in request.POST:
                context |= {"form": form, **_shown(trial)}
                return render(request, "workbench/workbench.html", context)
            with transaction.atomic():
                form.refuse_if_stale()
                saved = keep(request.user, budget, trial)
            messages.success(request, _("Saved."))
            return redirect(saved)
    return form_page(request, form, "workbench/workbench.html", **context)


@require_POST
def inputs(request: Request) -> HttpResponse:
    """The rows that the model asks for, while it is being typed."""
    request.user.require_staff()
    form = BudgetForm(request.POST, instance=Budget(), user=request.user)
    return render(request, "workbench/inputs.html", {"form": form})


def budgets(request: Request) -> HttpResponse:
    request.user.require_staff()
    return list_page(
        request,
        Budget.objects.visible_to(request.user).select_related("saved_by"),
        BudgetTable,
        exported=BUDGET_COLUMNS,
        title=_("Saved budgets"),
        empty=_("No budgets yet. Work one out on the workbench, and save it."),
        add="workbench",
        add_label=_("New budget"),
    )


def detail(request: Request, pk: int) -> HttpResponse:
    budget = _budget(request, pk)
    if "HX-Request" not in request.headers:
        context = {"title": budget.name, "budget": budget, **_shown(budget)}
        return render(request, "workbench/budget.html", context)
    if not budget.is_running:
        return HttpResponseClientRefresh()
    return render(request, "workbench/progress.html", {"budget": budget})


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    return redirect(run_again(request.user, _budget(request, pk)))


def report(request: Request, pk: int) -> FileResponse:
    return budget_report(request.user, _budget(request, pk))


def session_report(request: Request, pk: int) -> FileResponse:
    return record_report(request.user, visible_session(request, pk))


def _shown(budget: Budget) -> dict[str, Any]:
    result, unit = budget.result, budget.unit
    says = _("Histogram of the Monte Carlo trials, with the first-order curve and both intervals")
    return {
        "evaluated": budget,
        "symbol": named(budget.symbol),
        "value": with_unit(number(result["text"]), unit),
        "U": with_unit(result["U_text"], unit),
        "u": figure(result["u"], unit),
        "k": figure(result["k"]),
        "dof": degrees_of_freedom(result["dof"]),
        "lines": [_line(budget, line) for line in result["contributions"]],
        "comparison": comparison(result, unit),
        "plot": histogram_of(result, budget.symbol, unit, str(_("Probability density")), str(says)),
    }


def _line(budget: Budget, line: dict[str, Any]) -> dict[str, Any]:
    given, unit = budget.definition["inputs"][line["name"]], budget.units.get(line["name"], "")
    share = round(100 * line["share"], 1) + 0.0
    return {
        "symbol": named(line["name"]),
        "description": given.get("description", ""),
        "distribution": DISTRIBUTIONS[line["distribution"]],
        "figures": [
            beside(line["value"], line["u"], unit)
            if "readings" in given
            else figure(line["value"], unit, 15),
            figure(line["u"], unit),
            degrees_of_freedom(line["dof"]),
            figure(line["sensitivity"]),
            figure(line["contribution"], budget.unit),
        ],
        "share": number(f"{share:.1f}"),
        "bar": round(min(abs(share), 100)),
    }
