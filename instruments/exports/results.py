"""A line for each result, and a line for each term of each budget, so that both can be filtered."""

from collections.abc import Iterator
from decimal import Decimal, InvalidOperation

from django.utils.translation import gettext as _

from instruments.exports.readings import lines_of, stage_of
from instruments.form.cells import SECTIONS
from instruments.methods import VERDICTS
from instruments.methods.tables import Text
from instruments.methods.typed import Json
from instruments.models import Session
from instruments.wording import DISTRIBUTIONS, in_language
from laboratory.exports import Sheet


def results_sheet(session: Session, results: Json) -> Sheet:
    head = [
        *(*_place_headings(), _("Value"), _("Unit"), "U", "k", "p"),
        *(_("Value, unrounded"), _("U, unrounded"), _("Combined standard uncertainty"), "CMC"),
        *(_("Lower limit"), _("Upper limit"), _("Verdict"), _("Remarks")),
    ]
    rows = ([*place, *_figures(result)] for place, result in _placed(session, results))
    return Sheet(_("Results"), head, rows)


def budgets_sheet(session: Session, results: Json) -> Sheet:
    head = [
        *(*_place_headings(), _("Source of uncertainty"), _("Type"), _("Distribution")),
        *("u", _("Unit"), "c", "|c|·u", _("Unit of the result"), _("Degrees of freedom")),
        *(_("Share") + " / %", _("Remarks")),
    ]
    rows = (
        [*place, *_term(term, result["unit"])]
        for place, result in _placed(session, results)
        for term in result.get("budget", ())
    )
    return Sheet(_("Uncertainty budgets"), head, rows)


def _place_headings() -> list[str]:
    return [_("Calibration item"), _("Adjustment"), _("Row"), _("Calibration point"), _("Result")]


def _placed(session: Session, results: Json) -> Iterator[tuple[list[object], Json]]:
    for name, item in session.method.items.items():
        for section in SECTIONS:
            stage, rows = stage_of(session, section, name), results.get(section, {}).get(name, ())
            for line, row in zip(lines_of(session, section, name), rows, strict=False):
                place = [in_language(item.title), stage, line.number, line.point()]
                for key, result in row.items():
                    yield [*place, in_language(item.results[key].title)], result


def _figures(result: Json) -> list[object]:
    limit, verdict, k = result.get("limit", {}), result.get("verdict"), result.get("k")
    remarks = {
        _("Outside the accredited scope"): result.get("outside_scope"),
        _("U is raised to the CMC"): "U_budget" in result,
        _("The limits are for reference only"): limit.get("reference"),
    }
    return [
        *(_reported(result["text"]), result["unit"], _reported(result.get("U_text", ""))),
        *(_reported(result.get("k_text", "")) or k, result.get("p")),
        *(result["value"], result.get("U"), k and result.get("U_budget", result["U"]) / k),
        *(result.get("cmc"), limit.get("lower"), limit.get("upper")),
        verdict and in_language(VERDICTS[verdict].name),
        "; ".join(words for words, applies in remarks.items() if applies),
    ]


def _reported(text: str) -> Decimal | str:
    """With the certificate's digits. 59°37′ and ±0.5 are no numbers, and stay as they print."""
    try:
        return Decimal(text)
    except InvalidOperation:
        return text


def _term(term: Json, result_unit: str) -> list[object]:
    distribution = DISTRIBUTIONS.get(term["distribution"], term["distribution"])
    return [
        *(in_language(Text(**term["title"])), term["type"], distribution, term["u"], term["unit"]),
        *(term["sensitivity"], term["contribution"], result_unit, term["dof"] or "∞"),
        *(term["share"] * 100, _("Dropped") if term["dropped"] else ""),
    ]
