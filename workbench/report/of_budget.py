"""What the report of a saved budget says. Its figures are the stored result's."""

from django.utils.safestring import SafeString

from instruments.methods.typed import Json
from laboratory.models import Lab
from uncertainty.budgets.inputs import read_input
from uncertainty.budgets.numbers import number as number_at
from uncertainty.formulas import parse
from workbench.histogram import histogram_of
from workbench.maths import (
    Html,
    Setter,
    beside,
    degrees_of_freedom,
    equation,
    figure,
    joined,
    named,
    number,
    with_unit,
)
from workbench.models import Budget
from workbench.report import working
from workbench.report.parts import Component, Line, Meaning, Measurand
from workbench.summary import comparison

# A drawing in a PDF takes nothing from the document's stylesheet.
PLOT_STYLE = (
    "<style>text { font-family: 'LabCal Serif', 'LabCal Song'; font-size: 9px }"
    ".grid { stroke: #ddd; stroke-width: 0.5 }"
    ".frame { fill: none; stroke: #333; stroke-width: 0.6 }"
    "</style></svg>"
)


def contents(budget: Budget, lab: Lab) -> dict[str, object]:
    definition, result, unit = budget.definition, budget.result, budget.unit
    own, inputs = named(budget.symbol), result["contributions"]
    lines = [
        Line(_component(budget, each), each["sensitivity"], each["contribution"], each["share"])
        for each in inputs
    ]
    used = {each["name"] for each in inputs}
    correlations = [
        (named(a), named(b), figure(number_at(r, ""), digits=6))
        for a, b, r in definition.get("correlations") or ()
        if {a, b} <= used
    ]
    covariance = result["u"] ** 2 - sum(line.contribution**2 for line in lines)
    title = joined("", [budget.name])
    measurand = Measurand(
        own,
        title,
        unit,
        lines,
        result["u"],
        result["k"],
        with_unit(number(result["text"]), unit),
        with_unit(result["U_text"], unit),
        covariance if correlations else 0,
    )
    setter = Setter(lambda name: named(name) if name in used else Html("π"))
    meanings = [
        Meaning(of.symbol, of.title, of.unit, _estimate(definition, each))
        for each, of in zip(inputs, (line.component for line in lines), strict=True)
    ]
    p = (definition.get("coverage") or {}).get("p")
    plot = histogram_of(result, budget.symbol, unit, "概率密度 Probability density", "")
    return {
        "lab": lab,
        "specimen": lab.is_demo,
        "number": budget.number,
        "budget": budget,
        "saved_on": lab.day_of(budget.saved_at),
        "round_up": budget.round_up,
        "model": [equation(own, setter.set(parse(definition["model"]).tree))],
        "meanings": [Meaning(own, title, unit, beside(result["value"], result["u"])), *meanings],
        "components": [line.component for line in lines],
        "correlations": correlations,
        "measurands": [measurand],
        "dof": degrees_of_freedom(result["dof"]),
        "p": p and figure(100 * number_at(p, ""), "%", 6),
        "comparison": comparison(result, unit),
        "plot": plot and SafeString(plot.svg().replace("</svg>", PLOT_STYLE)),
    }


def _estimate(definition: Json, line: Json) -> Html:
    if "readings" in definition["inputs"][line["name"]]:
        return beside(line["value"], line["u"])
    return figure(line["value"], digits=15)


def _component(budget: Budget, line: Json) -> Component:
    given, unit = budget.definition["inputs"][line["name"]], budget.units.get(line["name"], "")
    return Component(
        symbol=named(line["name"]),
        title=joined("", [given.get("description", "")]),
        unit=unit,
        u=line["u"],
        dof=line["dof"],
        # A stated u may have come from either kind of evaluation.
        type="A" if "readings" in given else "—" if "u" in given else "B",
        distribution=working.DISTRIBUTIONS[line["distribution"]],
        working=_working(given, line, unit),
    )


def _working(given: Json, line: Json, unit: str) -> working.Working:
    u, readings = line["u"], given.get("readings")
    if "pooled" in given:
        return working.pooled(u, unit, given["readings"], len(given["pooled"]))
    if readings:
        return working.bessel(u, unit, readings, len(readings))
    if "expanded" in given:
        return working.certified(u, unit, number_at(given["k"], ""))
    if "half_width" in given:
        return working.bounded(u, unit, line["distribution"], read_input(given, False).shape)
    return working.stated(u)
