"""The one evaluation that the form, the API, the command and the worker all call."""

from dataclasses import dataclass, field, replace
from decimal import DecimalException

from instruments.methods.evaluation.fields import read_shared
from instruments.methods.evaluation.items import read_rows
from instruments.methods.evaluation.model import Context, Row
from instruments.methods.evaluation.results import Outcome, Policy, outcome
from instruments.methods.evaluation.scope import read_scope
from instruments.methods.format.method import Method
from instruments.methods.problems import Place, Problem, Severity, Translate
from instruments.methods.standards.serving import Serving
from instruments.methods.tables import Text
from instruments.methods.typed import MAX_READINGS, Json, as_list, as_mapping, untouched
from instruments.methods.verdicts import DECISION_RULES, overall_verdict
from uncertainty.decimals import precisely
from uncertainty.effort import ExhaustedError, allowing
from uncertainty.errors import gettext_noop, shown
from uncertainty.propagation import too_large

MAX_STEPS = 3_000_000

AS_FOUND = Text(zh="调整前", en="As found")
SCOPE = Text(zh="认可范围", en="Accredited scope")
_KEYS = ("method", "environment", "details", "standards", "items", "as_found")

Section = dict[str, list[dict[str, Outcome]]]


@dataclass(frozen=True)
class Evaluation:
    method: str
    items: Section
    as_found: Section
    problems: list[Problem]
    decision_rule: str | None = None
    checks: dict[str, str] = field(default_factory=dict)  # those that are judged

    @property
    def unreadable(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.severity == Severity.UNREADABLE]

    def as_json(self, language: str = "en", translate: Translate = str) -> Json:
        json = {
            "method": self.method,
            "items": _section_json(self.items),
            **({"as_found": _section_json(self.as_found)} if self.as_found else {}),
            **({"checks": self.checks} if self.checks else {}),
            "problems": [problem.as_json(language, translate) for problem in self.problems],
        }
        if self.decision_rule:
            return json | {"decision_rule": self.decision_rule, "verdict": overall_verdict(json)}
        return json


def _section_json(section: Section) -> Json:
    return {
        item: [{name: result.json for name, result in row.items()} for row in rows]
        for item, rows in section.items()
    }


@precisely
def evaluate(
    method: Method,
    record: object,
    *,
    round_up: bool = False,
    decision_rule: str | None = None,
    scope: object = None,
) -> Evaluation:
    """Computes what it can of any JSON, and lists the problems. It never raises."""
    try:
        with allowing(MAX_STEPS):
            return _evaluated(method, record, round_up, decision_rule, scope)
    except ExhaustedError:
        template = gettext_noop("This takes over %(limit)s steps to compute. Split the record.")
        problem = Problem("items", "too_many", Severity.UNREADABLE, template, {"limit": MAX_STEPS})
        return Evaluation(method.code, {}, {}, [problem])


def _evaluated(
    method: Method, record: object, round_up: bool, decision_rule: str | None, scope: object
) -> Evaluation:
    root = Place()
    typed = root.mapping(record, _KEYS)
    if _size(typed) > MAX_READINGS:
        template = gettext_noop("A record may hold at most %(limit)s readings. Split it.")
        root.at("items").report(Severity.UNREADABLE, "too_many", template, limit=MAX_READINGS)
        return Evaluation(method.code, {}, {}, root.problems)
    policy = _policy(root, method, round_up, decision_rule, scope)
    shared = read_shared(root, method, typed)
    serving = _standards(root.at("standards"), method, typed)
    context = Context(method, root, shared, serving)
    items = _section(context, root.at("items"), typed.get("items"), policy)
    as_found = _section(context, root.at("as_found", AS_FOUND), typed.get("as_found"), policy)
    if not any(row for rows in items.values() for row in rows):
        template = gettext_noop("The record has no results yet. Fill in its readings.")
        root.at("items").report(Severity.BLOCKING, "no_results", template)
    distinct = {(p.path, p.template, repr(p.params)): p for p in root.problems}
    return Evaluation(
        method.code,
        items,
        as_found if any(map(any, as_found.values())) else {},
        list(distinct.values()),
        policy.decision_rule,
        {n: str(shared[n]) for n, spec in method.details.items() if spec.judged and n in shared},
    )


def _policy(root: Place, method: Method, round_up: bool, rule: str | None, scope: object) -> Policy:
    """A scope that cannot be read blocks the record: a U below the CMC must not slip through."""
    if rule and rule not in DECISION_RULES:
        template = gettext_noop("“%(name)s” is not known here. Use one of: %(known)s.")
        names = {"name": shown(rule), "known": ", ".join(DECISION_RULES)}
        root.at("decision_rule").report(Severity.UNREADABLE, "unknown_name", template, **names)
    place = Place("scope", (SCOPE,))
    capabilities = None if scope is None else read_scope(place, method, scope)
    root.problems.extend(replace(each, severity=Severity.BLOCKING) for each in place.problems)
    return Policy(round_up, rule if rule in DECISION_RULES else None, capabilities)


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


def _section(context: Context, place: Place, raw: object, policy: Policy) -> Section:
    typed = place.mapping(raw, context.method.items)
    section: Section = {}
    for name, item in context.method.items.items():
        within = place.at(name, item.title)
        rows = read_rows(context, within, item, typed.get(name), whole=place.path == "items")
        # An item that was measured only once, such as a dolly, also serves the readings as found.
        if any(rows) or name not in context.rows:
            context.rows[name] = rows
        if rows:
            scope = policy.scope and [each for each in policy.scope if each.item == name]
            own = replace(policy, scope=scope) if policy.scope else policy
            section[name] = [_outcomes(row, own) if row else {} for row in rows]
    return section


def _outcomes(row: Row, policy: Policy) -> dict[str, Outcome]:
    try:
        outcomes = {name: outcome(row, name, policy) for name in row.item.results}
    except (DecimalException, RecursionError):
        row.place.refuse(too_large(), Severity.BLOCKING)
        return {}
    return {name: result for name, result in outcomes.items() if result}
