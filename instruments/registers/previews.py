"""A plan as the page, the API and the command tell it."""

from datetime import date
from typing import Any

from instruments.methods import describe_standard
from instruments.methods.typed import Json
from instruments.models import Customer, DecisionRule, OutsideCalibration, TraceabilityCertificate
from instruments.registers.importing import Reading
from instruments.registers.planning.plan import Plan, Target
from instruments.registers.reading.layout import Layout
from instruments.registers.reading.lines import Line, Remark
from instruments.spreadsheets import column_letter


def summary_of(reading: Reading, plan: Plan) -> Json:
    layout = reading.layout
    keys = {place: key for key, place in layout.places.items()}
    certificates = plan.writes[OutsideCalibration] + plan.writes[TraceabilityCertificate]
    return {
        "sheets": reading.sheets,
        "sheet": layout.sheet.name,
        "columns": [
            {
                "column": column_letter(place),
                "heading": layout.heading(place),
                "example": example,
                "field": keys.get(place),
            }
            for place, example in enumerate(layout.examples)
            if example or layout.heading(place)
        ],
        "questions": layout.questions,
        "counts": plan.counts(),
        "new_customers": _new(plan.writes[Customer]),
        "new_certificates": _new(certificates),
        "notes": plan.notes,
    }


def _new(targets: list[Target]) -> int:
    return sum(not target.stored for target in targets)


def told(line: Line, layout: Layout) -> Json:
    def place(key: str) -> Json:
        is_in_one_cell = key.startswith("range_") and key not in layout.places
        return {"column": layout.letter_of("range" if is_in_one_cell else key), "field": key}

    def remarks(each: tuple[Remark, ...]) -> list[Json]:
        return [place(key) | {"code": code, "message": message} for key, code, message in each]

    return {
        "row": line.number,
        "outcome": line.outcome,
        "values": {key: _text(value) for key, value in line.values.items() if key != "tables"},
        "changes": [
            place(key) | {"old": _text(old, key), "new": _text(new, key)}
            for key, old, new in line.changes
        ],
        "problems": remarks(line.problems),
        "notes": remarks(line.notes),
    }


def _text(value: Any, key: str = "") -> str:
    if key == "decision_rule":
        return str(DecisionRule(value or "").label)
    if key == "accuracy" and value:
        return describe_standard({"accuracy": value}).accuracy or str(value)
    return value.isoformat() if isinstance(value, date) else str(value or "")
