"""A session's record as a page draws it: the appendix's tables, each with its budgets."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from instruments.assessment import Objection, evaluation_of, objections_to, register_entry
from instruments.methods import Fact, describe_standard, facts, record_tables
from instruments.methods.format.items import Item
from instruments.methods.tables import Table, Text
from instruments.models import Session
from laboratory.models import Lab


@dataclass(frozen=True)
class Budget:
    path: str
    row: int  # from 1
    title: Text
    result: dict[str, Any]


@dataclass(frozen=True)
class Part:
    """One item of the method."""

    section: str  # "items", or "as_found" before an adjustment
    name: str
    item: Item
    tables: tuple[Table, ...]
    budgets: list[Budget]


@dataclass(frozen=True)
class Sheet:
    facts: list[Fact]
    standards: list[dict[str, Any]]
    parts: list[Part]
    objections: list[Objection]


def sheet_of(session: Session) -> Sheet:
    """A draft shows what it comes to now; a submitted record, only what the worker stored."""
    lab, method, record = Lab.current(), session.method, session.record
    evaluation = evaluation_of(session, lab)
    results = evaluation.as_json() if session.is_draft else session.results
    sections = [section for section in ("as_found", "items") if section in record]
    return Sheet(
        facts=[*facts(method, record, "environment"), *facts(method, record, "details")],
        standards=list(_standards(session, lab)),
        parts=[part for section in sections for part in _parts(session, results, section)],
        objections=objections_to(session, evaluation, lab),
    )


def _standards(session: Session, lab: Lab) -> Iterator[dict[str, Any]]:
    for use in session.uses.all():
        entry = use.frozen or register_entry(use, session.calibrated_on or lab.today())
        yield entry | {"standard": use.standard, "described": describe_standard(entry["data"])}


def _parts(session: Session, results: dict[str, Any] | None, section: str) -> Iterator[Part]:
    tables = record_tables(session.method, session.record, results, section)
    for name, item in session.method.items.items():
        rows = (results or {}).get(section, {}).get(name, [])
        budgets = [
            Budget(f"{section}.{name}.{index}.{key}", index + 1, item.results[key].title, result)
            for index, row in enumerate(rows)
            for key, result in row.items()
            if "budget" in result
        ]
        yield Part(section, name, item, tables[name], budgets)
