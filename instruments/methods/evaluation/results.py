"""A result with its U, its budget and its limit, as it is stored and printed."""

from dataclasses import dataclass
from decimal import Decimal
from math import inf

from instruments.methods.evaluation.limits import is_stated, limits_of, shortened
from instruments.methods.evaluation.model import Row
from instruments.methods.evaluation.scope import Capability, capability
from instruments.methods.format import items
from instruments.methods.problems import Severity
from instruments.methods.tables import Text
from instruments.methods.typed import Json
from uncertainty.budgets import coverage
from uncertainty.contributions import Budget, Line, budget_of
from uncertainty.decimals import ZERO, settle
from uncertainty.decisions import Limits, decide
from uncertainty.effort import spend
from uncertainty.errors import DomainError, gettext_noop
from uncertainty.formulas import MissingError
from uncertainty.formulas.program import program_of_result
from uncertainty.propagation import Scalar, Uncertain, value_of
from uncertainty.rounding import places_of, plain_text, result_texts, value_text
from uncertainty.units import Unit, unit

MAX_TERMS = 200
LEAST_U = Decimal("1e-300")  # a smaller one would be stored as zero
FEWEST_DOF = 0.5  # the range of two readings has 0.9


@dataclass(frozen=True)
class Outcome:
    """`model` keeps the result in its terms alone, in coherent SI units."""

    model: Scalar
    json: Json


@dataclass(frozen=True)
class Policy:
    """What the lab and the customer decide, and the method does not."""

    round_up: bool
    decision_rule: str | None
    scope: list[Capability] | None  # None where the lab states none


def outcome(row: Row, name: str, policy: Policy) -> Outcome | None:
    spec, model = row.item.results[name], row.defined(name)
    if not isinstance(model, Scalar):
        return None
    spend(10)
    own = _unit(row, spec)
    value = value_of(model) / own.factor
    json: Json = {"value": _float(value), "unit": own.symbol}
    json["text"] = value_text(value, _places(row, spec, value), own.symbol)
    has_u, cmc, expanded = spec.uncertainty and isinstance(model, Uncertain), None, None
    if policy.scope is not None:
        cmc = capability(policy.scope, row, name, has_u=has_u)
        json |= {"outside_scope": True} if cmc is None else {}
    if has_u and isinstance(model, Uncertain):
        expanded = _add_uncertainty(json, row, name, model, cmc, policy.round_up)
    if spec.plus_minus:
        json["text"] = "±" + json["text"]
    if spec.limit and (limits := _add_limit(json, row, spec.limit, own, policy.decision_rule)):
        json |= _judgement(value_of(model), limits, expanded, json, policy.decision_rule)
    return Outcome(model, json)


def _unit(row: Row, spec: items.Result) -> Unit:
    return unit(str(row.reader.values.get(spec.unit_from or "") or spec.unit))


def _float(value: Decimal) -> float:
    return float(settle(value)) + 0.0  # the sum turns −0.0 into 0.0


def _places(row: Row, spec: items.Result, value: Decimal) -> int:
    """Without U: the places of the readings, two for a percentage, and else six digits."""
    if spec.places is not None:
        return spec.places
    if spec.unit in ("%", "°"):
        return 2 if spec.unit == "%" else 0
    same = ("", spec.unit_from) if spec.unit_from else (spec.unit, None)
    typed = [
        places_of(number)
        for name, field in row.item.fields.items()
        if (field.unit, field.unit_from) == same and not (field.point or field.optional)
        for number in row.reader.numbers[name]
    ]
    return max(0, *typed or [5 - value.adjusted() if value else 0])


def _add_uncertainty(
    json: Json, row: Row, name: str, model: Uncertain, cmc: Decimal | None, round_up: bool
) -> Decimal | None:
    """Gives the U that is stated, which is never below the CMC (ILAC P14)."""
    spec = row.item.results[name]
    own, context = _unit(row, spec), row.context
    known = all(term in context.sources for term in model.sensitivities)
    if not known or (budget := budget_of(model)).u / own.factor < LEAST_U:
        # Never silently: a certificate must not go out with a U missing.
        if not any(
            p.severity in (Severity.UNREADABLE, Severity.BLOCKING) for p in row.place.problems
        ):
            row.place.report(
                Severity.BLOCKING,
                "no_uncertainty",
                gettext_noop("“%(result)s” has no uncertainty. Fill in what its budget needs."),
                result=spec.title,
            )
        return None
    if len(model.sensitivities) > MAX_TERMS:
        template = gettext_noop("“%(result)s” has over %(limit)s terms. Use fewer.")
        row.place.report(
            Severity.BLOCKING, "too_many", template, result=spec.title, limit=MAX_TERMS
        )
        return None
    # What its Monte Carlo check will take is counted now, while the record can still be refused.
    spend(100 + 20 * len(budget.lines) + 5 * len(program_of_result(model).steps))
    if not (covered := _coverage(row, spec, budget)):
        return None
    evaluated = Decimal(str(covered["k"])) * budget.u
    expanded = cmc if cmc and settle(cmc) > settle(evaluated) else evaluated
    value, least = model.value / own.factor, cmc and cmc / own.factor
    text, expanded_text = result_texts(
        value, expanded / own.factor, own.symbol, round_up=round_up, least=least
    )
    json |= {
        "text": text,
        "U": _float(expanded / own.factor),
        "U_text": expanded_text,
        **covered,
        "budget": [_line(row, line, own) for line in budget.lines],
    }
    if least:
        json["cmc"] = _float(least)
    if expanded is not evaluated:
        json["U_budget"] = _float(evaluated / own.factor)
        own_text = result_texts(value, evaluated / own.factor, own.symbol, round_up=round_up)[1]
        symbol = unit("" if own.symbol == "°" else own.symbol)  # an angle's U has its own mark
        row.place.report(
            Severity.NOTE,
            "raised_to_cmc",
            gettext_noop("U of “%(result)s” is raised from %(own)s to the lab's CMC, %(cmc)s."),
            result=spec.title,
            own=symbol.after(own_text),
            cmc=symbol.after(expanded_text),
        )
    return expanded


def _coverage(row: Row, spec: items.Result, budget: Budget) -> Json | None:
    """The method's k, or else the k that gives its p at this budget's degrees of freedom."""
    method = row.context.method
    if not method.p:
        return {"k": int(method.k) if method.k % 1 == 0 else method.k}
    if (dof := coverage.whole(budget.dof)) < FEWEST_DOF:
        template = gettext_noop("“%(result)s” has too few degrees of freedom. Add readings.")
        row.place.report(Severity.BLOCKING, "no_uncertainty", template, result=spec.title)
        return None
    k = coverage.factor(method.p, dof)
    return {"k": k, "k_text": f"{k:.2f}", "p": method.p, "dof": None if dof == inf else dof}


def _line(row: Row, line: Line, result_unit: Unit) -> Json:
    term, source = line.term, row.context.sources[line.term]
    name, title, factor = source.name, source.title, unit(source.unit).factor
    if source.row is not row:
        other = source.row.item.title
        name = f"{source.row.place.path.partition('.')[2]}.{name}"
        title = Text(zh=f"{other.zh}：{title.zh}", en=f"{other.en}: {title.en}")
    return {
        "name": name,
        "title": {"zh": title.zh, "en": title.en},
        "type": term.type,
        "distribution": term.distribution,
        "u": _float(term.u / factor),
        "unit": source.unit,
        "sensitivity": _float(line.sensitivity * factor / result_unit.factor),
        "contribution": _float(line.contribution / result_unit.factor),
        "share": _float(line.share),
        "dof": None if term.dof is None else _float(term.dof),
        "dropped": line.dropped,
    }


def _add_limit(
    json: Json, row: Row, limit: items.Limit, own: Unit, rule: str | None
) -> Limits | None:
    replacement = limit.replaced_by
    typed = row.reader.values.keys() | row.reader.faulty
    if replacement and not replacement.names & row.item.fields.keys() <= typed:
        replacement = None
    try:
        bound = row.number(replacement or limit.bound)
        centre = row.number(limit.about) if limit.about else ZERO
    except MissingError:
        return None
    except DomainError as error:
        row.place.refuse(error, Severity.BLOCKING)
        return None
    if limit.within and bound < 0:  # nothing lies within it, so a good device would fail
        template = gettext_noop(
            "The limit comes out negative, as %(limit)s. Check this row, or have the method's "
            "formula use abs()."
        )
        written = plain_text(bound / own.factor, own.symbol)
        row.place.report(Severity.BLOCKING, "negative_limit", template, limit=written)
        return None
    limits, printed = limits_of(limit, centre, bound), bound / own.factor
    if not is_stated(row.item, (replacement or limit.bound).tree):
        printed = shortened(limit, centre / own.factor, printed, json, rule)
    lower, upper = limits.lower, limits.upper
    json["limit"] = {
        "lower": None if lower is None else _float(lower / own.factor),
        "upper": None if upper is None else _float(upper / own.factor),
        "text": (limit.sign if bound else "") + plain_text(printed, own.symbol),
        "reference": limit.reference and not replacement,
    }
    return limits


def _judgement(
    value: Decimal, limits: Limits, expanded: Decimal | None, json: Json, rule: str | None
) -> Json:
    judgement: Json = {"within": min(limits.margins(value)) >= 0}
    if rule:
        judgement["verdict"], judgement["judged_by"] = decide(rule, value, limits, expanded)
    if rule and expanded:
        if (ratio := limits.ratio(expanded)) is not None:
            judgement["tur"] = _float(ratio)
        u = expanded / Decimal(json["k"])
        judgement["conformity_probability"] = limits.probability(value, u, json.get("dof") or inf)
    return judgement
