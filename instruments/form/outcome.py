"""What a draft comes to, as the few texts that the form puts in place while one types."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Prefetch, prefetch_related_objects
from django.template.loader import render_to_string
from django.utils.html import escape

from instruments.assessment import (
    Objection,
    objections_to_head,
    objections_to_readings,
    scope_of,
    standards_data,
    stopping,
)
from instruments.form.cells import SECTIONS
from instruments.methods import VERDICTS, Method, Severity, evaluate
from instruments.methods.layouts.columns import largest_notes
from instruments.methods.typed import Json
from instruments.models import Session, StandardUse
from instruments.pages.sheet import budgets_of, result_cells, scope_notes
from instruments.templatetags.metrology import said, verdict_badge
from laboratory.models import Lab

# These only say that the work is not done yet, which nobody needs to be told at its start.
LACKS = {
    *("blank", "required", "too_few", "too_few_points", "item_left_out", "row_left_out"),
    *("no_results", "no_uncertainty", "deviation_needed"),
}


@dataclass(frozen=True)
class Basis:
    """What a calculation needs from the register and the lab.

    Each save reads it afresh, and the form sends it back with the keystrokes in between, which
    spares them its queries. Nothing that is calculated from the form's copy is stored.
    """

    standards: dict[str, Any]
    round_up: bool
    scope: list[dict[str, Any]] | None
    objections: list[tuple[str, str, str, Severity]]


def basis_of(session: Session) -> Basis:
    uses = Prefetch("uses", StandardUse.objects.select_related("standard"))
    prefetch_related_objects([session], uses, "uses__standard__certificates")
    lab = Lab.current()
    objections = objections_to_head(session, lab)
    flat = [(each["path"], each["code"], each["message"], each["severity"]) for each in objections]
    return Basis(standards_data(session, lab), lab.round_up, scope_of(session, lab), flat)


def outcome_of(session: Session, basis: Basis, budget: str = "") -> dict[str, Any]:
    """`budget` is the path of the result whose budget is open."""
    record = session.record | {"standards": basis.standards}
    evaluation = evaluate(
        session.method,
        record,
        round_up=basis.round_up,
        decision_rule=session.decision_rule,
        scope=basis.scope,
    )
    results = evaluation.as_json()
    objections = [
        Objection(path=path, code=code, message=message, severity=severity)
        for path, code, message, severity in basis.objections
    ]
    objections += objections_to_readings(session, evaluation)
    stops = stopping(objections, session.deviation)
    objections += [stop for stop in stops if stop["code"] == "deviation_needed"]
    outcome: dict[str, Any] = {
        "results": result_cells(results),
        "notes": dict(_notes(session.method, results)),
        "problems": [
            {**each, "stops": each in stops, "lack": each["code"] in LACKS} for each in objections
        ],
    }
    if budget and (opened := budgets_of(session.method, results).get(budget)):
        outcome["budget"] = render_to_string("instruments/sheet/budget.html", {"budget": opened})
    return outcome


def _notes(method: Method, results: Json) -> Iterator[tuple[str, str]]:
    """As HTML: what stands under each part's tables, and the record's verdict."""
    footnotes = scope_notes(results)
    for section in SECTIONS:
        for name, rows in results.get(section, {}).items():
            item, path = method.items[name], f"{section}.{name}"
            notes = (n for each in item.record for n in largest_notes(item, each, rows))
            footnote = [escape(footnotes[path])] if path in footnotes else []
            yield path, "<br>".join([*map(said, notes), *footnote])
    if verdict := results.get("verdict"):
        yield "verdict", f"{verdict_badge(verdict)} {said(VERDICTS[verdict].statement)}"
