"""A list of standards, which are known by their numbers."""

from collections import defaultdict

from django.utils.translation import gettext as _

from instruments.methods import check_standard
from instruments.models import Standard, TraceabilityCertificate
from instruments.models.imports import Outcome
from instruments.registers.planning.customers import Directory, note_missing_addresses
from instruments.registers.planning.matching import are_told_apart, repeats, same
from instruments.registers.planning.plan import Plan, Target, given, require
from instruments.registers.planning.traceability import (
    MEASURES,
    PARTICULARS,
    TABLES,
    data_of,
    left_out,
    plan_certificate,
)
from instruments.registers.reading.lines import Line
from instruments.registers.reading.quantities import read_range, with_unit
from instruments.wording import fault_of

FIELDS = ("name", "number", "model", "serial", "manufacturer", *MEASURES)


def plan_standards(plan: Plan) -> None:
    stored = list(
        plan.stored(Standard.objects.all(), *FIELDS, "owner", "owner__name", "archived_on")
    )
    # Numbers that differ only in case are two standards, where the lab has both.
    numbered = {same(s.get("number")): s for s in stored} | {s.get("number"): s for s in stored}
    by_serial = {
        (same(each.get("name")), same(each.get(key))): each
        for key in ("serial", "number")
        for each in stored
    }
    certificates = defaultdict(list)
    every = TraceabilityCertificate.objects.all()
    for certificate in plan.stored(every, "standard", "source", *PARTICULARS, *TABLES):
        certificates[certificate.get("standard")].append(certificate)
    directory, firsts = Directory(plan), dict[str, Line]()
    for line in plan.taken():
        if not (require(line, "name") and _number(line, by_serial)):
            continue
        number = line.values["number"]
        first = firsts.get(number) or firsts.setdefault(same(number), line)
        if first is not line and (
            first.values["number"] == number or not are_told_apart(first, line)
        ):
            repeats(line, first, "number")
            continue
        firsts[number] = line
        standard = _plan_standard(plan, line, numbered.get(number) or numbered.get(same(number)))
        _plan_owner(plan, line, standard, directory)
        if line.is_taken:
            plan_certificate(plan, line, standard, certificates[standard.pk])
    note_missing_addresses(plan)


def _number(line: Line, by_serial: dict[tuple[str, str], Target]) -> bool:
    """Without a number it is known by its serial, which a new one takes for its number."""
    if "number" not in line.values and (serial := line.values.get("serial", "")[:60]):
        known = by_serial.get((same(line.values["name"]), same(line.values["serial"])))
        line.values["number"] = known.get("number") if known else serial
        if not known:
            line.note("serial", "numbered", _("It has no number, so its serial serves as one."))
    return require(line, "number")


def _plan_standard(plan: Plan, line: Line, standard: Target | None) -> Target:
    _read_measures(plan, line)
    if standard:
        _keep_spelling(line, standard)
        plan.update(line, standard, FIELDS)
        plan.keep_archived(line, standard)
    else:
        line.outcome = Outcome.ADDED if line.is_taken else line.outcome
        standard = plan.add(line, Standard, given(line, (*FIELDS, "archived_on")))
    if bool(standard.get("range_from")) != bool(standard.get("range_to")):
        require(line, "range_to" if standard.get("range_from") else "range_from")
    for fault in map(fault_of, check_standard(data_of(standard))):
        key = fault["path"].replace(".", "_")
        key = "range" if key.startswith("range") and "range" in line.values else key
        line.refuse(key, fault["code"], fault["message"])
    if not standard.get("range_to"):
        message = _("It has no range, so its accuracy is not read, and it cannot be used yet.")
        line.note("range", "no_range", message)
    return standard


def _read_measures(plan: Plan, line: Line) -> None:
    values, unit_of = line.values, plan.layout.unit_of
    if (text := values.get("range")) and not given(line, ("range_from", "range_to")):
        if ends := read_range(text, unit_of("range")):
            values["range_from"], values["range_to"] = ends
        else:
            left_out(line, "range", "(0～300) mm")
    for key in ("range_from", "range_to", "resolution"):
        if key in values and "id" not in values:
            values[key] = with_unit(values[key], unit_of(key)) or values[key]
    if "resolution" in values and "id" not in values and not with_unit(values["resolution"]):
        left_out(line, "resolution", "0.01 mm")
        del values["resolution"]


def _keep_spelling(line: Line, standard: Target) -> None:
    """0mm is no change from 0 mm."""
    for key, value in given(line, MEASURES[:3]).items():
        if with_unit(value) == with_unit(standard.get(key)) != "":
            line.values[key] = standard.get(key)


def _plan_owner(plan: Plan, line: Line, standard: Target, directory: Directory) -> None:
    if "owner" not in line.values:
        return
    found = directory.namesakes(line, "owner")
    if standard.get("owner") and standard.get("owner") in [each.pk for each in found]:
        return
    if owner := directory.find(line, "owner", found):
        standard.stored = {**standard.stored, "owner": standard.get("owner__name")}  # to be shown
        plan.set(line, standard, "owner", owner)
