"""The one evaluation that the form, the API, the command and the worker all call."""

from dataclasses import dataclass
from decimal import DecimalException

from instruments.methods.evaluation.fields import read_shared
from instruments.methods.evaluation.items import read_rows
from instruments.methods.evaluation.model import Context, Row
from instruments.methods.evaluation.results import Outcome, outcome
from instruments.methods.format.method import Method
from instruments.methods.problems import Place, Problem, Severity, Translate
from instruments.methods.standards.serving import Serving
from instruments.methods.tables import Text
from instruments.methods.typed import MAX_READINGS, Json, as_list, as_mapping, untouched
from uncertainty.decimals import precisely
from uncertainty.errors import gettext_noop
from uncertainty.propagation import too_large

AS_FOUND = Text(zh="调整前", en="As found")
_KEYS = ("method", "environment", "details", "standards", "items", "as_found")

Section = dict[str, list[dict[str, Outcome]]]


@dataclass(frozen=True)
class Evaluation:
    method: str
    items: Section
    as_found: Section
    problems: list[Problem]

    def as_json(self, language: str = "en", translate: Translate = str) -> Json:
        return {
            "method": self.method,
            "items": _section_json(self.items),
            **({"as_found": _section_json(self.as_found)} if self.as_found else {}),
            "problems": [problem.as_json(language, translate) for problem in self.problems],
        }


def _section_json(section: Section) -> Json:
    return {
        item: [{name: result.json for name, result in row.items()} for row in rows]
        for item, rows in section.items()
    }


def conforms(results: Json | None) -> bool | None:
    """Simple acceptance of every limit, as left; None if there is none.

    Limits that are for reference count too, so call it only where a verdict was asked for.
    """
    verdicts = [
        result["within"]
        for rows in as_mapping(as_mapping(results).get("items")).values()
        for row in rows
        for result in row.values()
        if "within" in result
    ]
    return all(verdicts) if verdicts else None


@precisely
def evaluate(method: Method, record: object, *, round_up: bool = False) -> Evaluation:
    """Computes what it can of any JSON, and lists the problems. It never raises."""
    root = Place()
    typed = root.mapping(record, _KEYS)
    if _size(typed) > MAX_READINGS:
        template = gettext_noop("A record may hold at most %(limit)s readings. Split it.")
        root.at("items").report(Severity.UNREADABLE, "too_many", template, limit=MAX_READINGS)
        return Evaluation(method.code, {}, {}, root.problems)
    shared = read_shared(root, method, typed)
    serving = _standards(root.at("standards"), method, typed)
    context = Context(method, root, shared, serving)
    items = _section(context, root.at("items"), typed.get("items"), round_up)
    as_found = _section(context, root.at("as_found", AS_FOUND), typed.get("as_found"), round_up)
    if not any(row for rows in items.values() for row in rows):
        template = gettext_noop("The record has no results yet. Fill in its readings.")
        root.at("items").report(Severity.BLOCKING, "no_results", template)
    distinct = {(p.path, p.template, repr(p.params)): p for p in root.problems}
    return Evaluation(
        method.code,
        items,
        as_found if any(map(any, as_found.values())) else {},
        list(distinct.values()),
    )


def _size(record: Json) -> int:
    """The cells of every series and grid. A grid counts as the rectangle that holds it."""
    size = 0
    for section in ("items", "as_found"):
        for rows in as_mapping(record.get(section)).values():
            for row in as_list(rows):
                for lines in map(as_list, as_mapping(row).values()):
                    size += len(lines) * max([1, *(len(as_list(line)) for line in lines)])
    return size


def _standards(place: Place, method: Method, record: Json) -> dict[str, Serving]:
    typed = place.mapping(record.get("standards"), method.standards)
    serving = {
        role: Serving.read(place, method, role, typed.get(role)) for role in method.standards
    }
    needed = {
        role
        for section in ("items", "as_found")
        for name, item in method.items.items()
        for row in as_list(as_mapping(record.get(section)).get(name))
        if not untouched(item.fields, as_mapping(row))
        for role in item.roles
    }
    for role, standards in serving.items():
        if role in needed and not standards.given:
            template = gettext_noop("No standard is chosen. Choose the one that was used.")
            standards.place.report(Severity.BLOCKING, "standard_missing", template)
    return serving


def _section(context: Context, place: Place, raw: object, round_up: bool) -> Section:
    typed = place.mapping(raw, context.method.items)
    section: Section = {}
    for name, item in context.method.items.items():
        within = place.at(name, item.title)
        rows = read_rows(context, within, item, typed.get(name), whole=place.path == "items")
        # An item that was measured only once, such as a dolly, also serves the readings as found.
        if any(rows) or name not in context.rows:
            context.rows[name] = rows
        if rows:
            section[name] = [_outcomes(row, round_up) if row else {} for row in rows]
    return section


def _outcomes(row: Row, round_up: bool) -> dict[str, Outcome]:
    try:
        outcomes = {name: outcome(row, name, round_up=round_up) for name in row.item.results}
    except (DecimalException, RecursionError):
        row.place.refuse(too_large(), Severity.BLOCKING)
        return {}
    return {name: result for name, result in outcomes.items() if result}
