"""The traceability certificate in a list of standards, and its accuracy."""

from typing import Any

from django.utils.translation import gettext as _

from instruments.methods import check_standard, describe_standard
from instruments.models import Standard, TraceabilityCertificate
from instruments.registers.planning.matching import same
from instruments.registers.planning.plan import Plan, Target, given
from instruments.registers.reading.lines import Line
from instruments.registers.reading.quantities import read_accuracy
from instruments.wording import fault_of
from uncertainty.errors import shown

MEASURES = ("range_from", "range_to", "resolution", "channels")
DATES = ("calibrated_on", "valid_until")
PARTICULARS = ("issuer", "certificate", *DATES)
TABLES = TraceabilityCertificate.TABLES


def data_of(standard: Target) -> dict[str, Any]:
    return Standard(**{key: standard.get(key) or "" for key in MEASURES}).data()


def left_out(line: Line, key: str, example: str) -> None:
    message = _(
        "“%(text)s” cannot be read without guessing, and is left out. Write it as %(like)s."
    )
    line.note(key, "left_out", message % {"text": shown(line.values[key]), "like": example})


def plan_certificate(plan: Plan, line: Line, standard: Target, stored: list[Target]) -> None:
    if not given(line, (*PARTICULARS, "accuracy", "tables")):
        return None
    known = _meant(line, stored)
    if not known and "certificate" not in line.values:
        message = _(
            "A traceability certificate needs its number. Without one, its dates and the accuracy "
            "are left out."
        )
        return line.note("certificate", "no_certificate", message)
    if not plan.date_certificate(line, known, "valid_until"):
        return None
    tables = _tables(line, data_of(standard), known) if standard.get("range_to") else {}
    if known:
        return _correct(plan, line, known, tables)
    plan.add(line, TraceabilityCertificate, given(line, PARTICULARS) | tables, standard=standard)
    if "issuer" not in line.values:
        line.note(
            "issuer", "no_issuer", _("Add who issued the certificate on the standard's page.")
        )
    for key in DATES:
        if key not in line.values:
            message = _("The certificate is kept, but counts only once it has this date.")
            line.note(key, "incomplete", message)
    if not tables:
        message = _(
            "The certificate counts only once it has its accuracy. Add that on the standard's page."
        )
        line.note("accuracy", "no_accuracy", message)
    return None


def _meant(line: Line, stored: list[Target]) -> Target | None:
    """By its number. With other dates throughout it is a new one, as in-house numbers recur."""
    dates = given(line, DATES)
    number = same(line.values.get("certificate"))

    def agreeing(each: Target) -> int:
        return sum(each.get(key) == day for key, day in dates.items())

    alike = [each for each in reversed(stored) if number in ("", same(each.get("certificate")))]
    best = max(alike, key=agreeing, default=None)
    if not best or agreeing(best):
        return best
    differs_throughout = len(dates) == len(DATES) and any(map(best.get, DATES))
    return best if number and not differs_throughout else None


def _correct(plan: Plan, line: Line, known: Target, tables: dict[str, Any]) -> None:
    plan.update(line, known, PARTICULARS)
    if known.get("source") and known.new:
        message = _("This comes from the lab's own certificate, and cannot be changed.")
        line.refuse(next(iter(known.new)), "unchangeable", message)
    if not (known.get("accuracy") or known.get("points")):
        for name, rows in tables.items():
            plan.set(line, known, name, rows)
    elif any(known.get(name) != rows for name, rows in tables.items()):
        # A list's summary must not replace what was typed from the certificate itself.
        message = _("The certificate keeps the accuracy that it has. Correct it on its own page.")
        line.note("accuracy", "kept", message)


def _tables(line: Line, data: dict[str, Any], known: Target | None) -> dict[str, Any]:
    """An export has them in full, and they count unless someone has rewritten the accuracy."""
    text = line.values.get("accuracy", "")
    tables: dict[str, Any] = line.values.get("tables", {})
    if tables and (faults := [fault_of(each) for each in check_standard(data | tables)]):
        if not (known and all(known.get(name) == rows for name, rows in tables.items())):
            line.refuse("tables", faults[0]["code"], faults[0]["message"])
        return {}
    if not text or same(text) == same(describe_standard(data | tables).accuracy):
        return tables
    rows = read_accuracy(text, measures_percent="%" in data["range"]["to"])
    if not rows or check_standard(data | {"accuracy": rows}):
        left_out(line, "accuracy", "±0.02 mm / U = 0.1 % (k = 2)")
        return {}
    return tables | {"accuracy": rows}
