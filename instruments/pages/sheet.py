"""A session's record as a page draws it: the appendix's tables, with their budgets."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from instruments.assessment import (
    Objection,
    entry_as_used,
    evaluation_of,
    objections_to,
)
from instruments.form.cells import SECTIONS
from instruments.methods import (
    VERDICTS,
    Fact,
    Method,
    describe_standard,
    each_result,
    facts,
    record_tables,
)
from instruments.methods.format.items import Item
from instruments.methods.layouts.cells import texts_of
from instruments.methods.layouts.documents import OUTSIDE_SCOPE
from instruments.methods.tables import SCOPE_MARK, Table, Text
from instruments.methods.typed import Json
from instruments.models import Session
from instruments.templatetags.metrology import signed
from instruments.wording import in_language
from laboratory.models import Lab

# The messages of these end by telling the calibrator to correct the record or state a deviation.
DEVIATIONS = {"out_of_range", "check_failed", "blank", "too_few", "item_left_out", "too_few_points"}
LAST_SENTENCE = re.compile(r"(?:(?<=\.) |(?<=。))[^.。]+[.。]$")


@dataclass(frozen=True)
class Budget:
    row: int  # from 1
    title: Text
    result: dict[str, Any]
    check: Json | None  # by Monte Carlo, once the worker has made it

    @property
    def texts(self) -> dict[str, str]:
        return texts_of(self.result)


@dataclass(frozen=True)
class Part:
    """One item of the method."""

    section: str  # "items", or "as_found" before an adjustment
    name: str
    item: Item
    adjusted: bool
    tables: tuple[Table, ...]
    results: dict[str, Json]  # by the path of the cell that shows it
    budgets: dict[str, Budget]
    scope_note: str


@dataclass(frozen=True)
class Sheet:
    facts: list[Fact]
    standards: list[dict[str, Any]]
    parts: list[Part]
    objections: list[Objection]
    raised: list[Objection]  # each U that the CMC raised


def sheet_of(session: Session) -> Sheet:
    """A draft shows what it comes to now; a submitted record, only what the worker stored."""
    lab, method, record = Lab.current(), session.method, session.record
    evaluation = evaluation_of(session, lab)
    results = evaluation.as_json() if session.is_draft else session.results
    objections = objections_to(session, evaluation, lab)
    for each in objections:
        if each["code"] in DEVIATIONS and not session.is_draft:
            each["message"] = LAST_SENTENCE.sub("", each["message"])
    return Sheet(
        facts=[*facts(method, record, "environment"), *facts(method, record, "details")],
        standards=list(_standards(session, lab)),
        parts=list(parts_of(method, record, results, session.cross_check)),
        objections=[each for each in objections if each["code"] != "raised_to_cmc"],
        raised=[each for each in objections if each["code"] == "raised_to_cmc"],
    )


def _standards(session: Session, lab: Lab) -> Iterator[dict[str, Any]]:
    for use in session.uses.all():
        entry = entry_as_used(use, session, lab)
        yield entry | {"standard": use.standard, "described": describe_standard(entry["data"])}


def parts_of(
    method: Method,
    record: Json,
    results: Json | None,
    checks: Json | None = None,
    form: bool = False,
) -> Iterator[Part]:
    tables = {
        section: record_tables(method, record, results, section, form=form) for section in SECTIONS
    }
    shown, budgets = result_cells(results), budgets_of(method, results, checks)
    notes = scope_notes(results)
    for name, item in method.items.items():
        adjusted = bool(record.get("as_found", {}).get(name))
        for section in SECTIONS if adjusted else ("items",):
            own = {path: b for path, b in budgets.items() if path.startswith(f"{section}.{name}.")}
            note = notes.get(f"{section}.{name}", "")
            yield Part(section, name, item, adjusted, tables[section][name], shown, own, note)


def result_cells(results: Json | None) -> dict[str, Json]:
    """What each result's cells show: its value with its limit, its U, and which budget opens."""
    cells: dict[str, Json] = {}
    for path, result in each_result(results):
        opens = {"budget": path} if "budget" in result else {}
        mark = f" {SCOPE_MARK}" if "outside_scope" in result else ""
        cells[path] = {"text": signed(result["text"]) + mark, **opens}
        for key, text in texts_of(result).items():
            cells[f"{path}.{key}"] = {"text": text, **(opens if key == "U" else {})}
        if "limit" in result:
            cells[path] |= _judged(result)
    return cells


def _judged(result: Json) -> Json:
    """Under a rule, any verdict but a pass is spelt out: the limit alone does not explain it."""
    limit = result["limit"]
    text = f"({limit['text']})" if limit["reference"] else limit["text"]
    if not (verdict := result.get("verdict")):
        return {"limit": text, "outside": not result["within"]}
    if verdict != "pass":
        text += f" {in_language(VERDICTS[verdict].name)}"
    return {"limit": text, "outside": verdict == "fail", "verdict": verdict}


def scope_notes(results: Json | None) -> dict[str, str]:
    """The footnote of each part that has a result outside the scope, by the part's path."""
    marked = (path for path, result in each_result(results) if "outside_scope" in result)
    return {path.rsplit(".", 2)[0]: in_language(OUTSIDE_SCOPE) for path in marked}


def budgets_of(
    method: Method, results: Json | None, checks: Json | None = None
) -> dict[str, Budget]:
    budgets = {}
    for path, result in each_result(results):
        if "budget" in result:
            _section, item, index, name = path.split(".")
            title = method.items[item].results[name].title
            budgets[path] = Budget(int(index) + 1, title, result, (checks or {}).get(path))
    return budgets
