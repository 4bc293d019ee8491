"""The steps of an import, which the page, the API, the worker and the command all take."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from instruments.actions.due import settle_due_dates
from instruments.models import (
    Customer,
    Device,
    OutsideCalibration,
    Standard,
    TraceabilityCertificate,
)
from instruments.models.imports import Outcome
from instruments.registers.planning.customers import plan_customers
from instruments.registers.planning.devices import plan_devices
from instruments.registers.planning.plan import RENAMED, Plan, Target
from instruments.registers.planning.standards import plan_standards
from instruments.registers.progress import Report, batches, unreported
from instruments.registers.reading.columns import COLUMNS
from instruments.registers.reading.layout import Answers, Layout, layout_of
from instruments.registers.reading.lines import Line, customer_above, date_order_of, lines_of
from instruments.spreadsheets import TableError, read_sheets
from instruments.wording import refusal_at
from laboratory import audit
from laboratory.models import Lab, User
from laboratory.models.base import locked

PLANNERS = {"customers": plan_customers, "devices": plan_devices, "standards": plan_standards}
# Each after those that it refers to.
WRITTEN = (Customer, Device, OutsideCalibration, Standard, TraceabilityCertificate)


@dataclass
class Reading:
    """A file, as far as it can be read without looking at the lab. It serves for one plan."""

    register: str
    sheets: list[str]
    layout: Layout
    lines: list[Line]
    notes: list[str]


def read(register: str, content: bytes, answers: Answers, report: Report = unreported) -> Reading:
    try:
        sheets = read_sheets(content)
    except TableError as error:
        raise refusal_at("file", error) from error
    layout = layout_of(COLUMNS[register], sheets, answers)
    order = date_order_of(layout, answers)
    customer = (answers.get("customer") or customer_above(layout)) if register == "devices" else ""
    if register == "devices" and not (customer or "customer" in layout.places or layout.missing):
        message = _("No column names the customer. Say which one does, or whose devices these are.")
        layout.ask("columns", "no_customer", message)
    reading = Reading(register, [sheet.name for sheet in sheets], layout, [], [])
    if not layout.questions:
        rows = (row for batch in batches(layout.body, report) for row in batch)
        reading.lines = list(lines_of(layout, rows, order, customer))
        if all(line.outcome == Outcome.SKIPPED for line in reading.lines):
            layout.ask("file", "no_rows", _("The sheet has no rows under its header."))
    if layout.preamble:
        message = _("The header is taken to be in row %(row)d. What is above it is not imported.")
        reading.notes.append(message % {"row": layout.header[0].number})
    if others := [name for name in reading.sheets if name != layout.sheet.name]:
        reading.notes.append(
            _("Sheets that are not read: %(names)s.") % {"names": ", ".join(others)}
        )
    layout.forget_rows()
    return reading


def plan_for(reading: Reading, is_locking: bool = False) -> Plan:
    plan = Plan(reading.layout, reading.lines, is_locking)
    plan.notes += reading.notes
    PLANNERS[reading.register](plan)
    return plan


@transaction.atomic
def carry_out(
    actor: User | None,
    reading: Reading,
    name: str,
    previewed: str | None = None,
    report: Report = unreported,
) -> tuple[Plan, bool]:
    """Writes all or nothing, and says which: nothing unless it is the plan that was `previewed`."""
    locked(Lab.current())  # as at the counter, so that nothing is added twice
    plan = plan_for(reading, is_locking=True)
    if not plan.is_sound or (previewed and previewed != plan.digest()):
        return plan, False
    reason = _("Imported from %(file)s") % {"file": name}
    done, total = 0, sum(map(len, plan.writes.values()))
    for model in WRITTEN:
        for targets in batches(plan.writes[model]):
            _write(actor, model, targets, reason)
            report((done := done + len(targets)) / total)
    return plan, True


def _write(actor: User | None, model: Any, targets: Sequence[Target], reason: str) -> None:
    stored = model.objects.in_bulk([target.pk for target in targets if target.pk])
    rows = [stored[target.pk] if target.pk else model() for target in targets]
    values = [dict(map(_field, target.new.items())) for target in targets]
    audit.write_all(actor, list(zip(rows, values, strict=True)), reason)
    for target, row in zip(targets, rows, strict=True):
        target.pk = row.pk
    if model is OutsideCalibration:
        settle_due_dates(Device.objects.filter(pk__in=[row.device_id for row in rows]))


def _field(item: tuple[str, Any]) -> tuple[str, Any]:
    key, value = item
    return (f"{key}_id", value.pk) if isinstance(value, Target) else (RENAMED.get(key, key), value)
