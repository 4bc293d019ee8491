"""Checks each U of a record by Monte Carlo, from the formulas and terms that gave it.

Terms are drawn as their budget describes them, so Type A terms are normal. A scaled t (JCGM 101
§6.4.9) has no variance with three readings, and would fault nearly every result that its
specification prescribes. What few readings cost is worked out beside the trials instead, from
the effective degrees of freedom (GUM G.4). A k that comes from p has allowed for them already.
"""

from collections.abc import Iterator
from math import inf, isfinite
from typing import TYPE_CHECKING

from instruments.methods.evaluation.record import Evaluation
from instruments.methods.evaluation.results import Outcome
from instruments.methods.problems import Translate
from instruments.methods.typed import Json
from uncertainty.budgets.coverage import probability
from uncertainty.errors import gettext_noop
from uncertainty.propagation import Uncertain
from uncertainty.units import unit

if TYPE_CHECKING:
    from uncertainty.monte_carlo.results import TermDraws

TRIALS = 100_000  # a coverage near 95 % is then known to 0.07 %

# Each finding's outcome and sentence.
_FINDINGS = {
    "agrees": ("agrees", gettext_noop("Monte Carlo agrees: ±U covers %(coverage)s %%.")),
    "generous": (
        "note",
        gettext_noop(
            "U is on the safe side: ±U covers %(coverage)s %%, where k = %(k)s stands for "
            "%(expected)s %%. This is usual when one rectangular term dominates."
        ),
    ),
    "few_readings": (
        "note",
        gettext_noop(
            "Monte Carlo confirms the calculation, but U rests on few readings: with %(dof)s "
            "effective degrees of freedom, ±U covers about %(coverage_at_dof)s %%. More readings "
            "or a repeatability study would raise that."
        ),
    ),
    "too_fine": (
        "note",
        gettext_noop("U is too small beside the readings for Monte Carlo, so it was not checked."),
    ),
    "too_little": (
        "warning",
        gettext_noop(
            "U is too small: ±U covers only %(coverage)s %%, where k = %(k)s stands for "
            "%(expected)s %%. Check the readings and the budget."
        ),
    ),
    "outside_domain": (
        "warning",
        gettext_noop(
            "The formula has no value in some Monte Carlo trials, so U is doubtful. Check the "
            "readings and the budget."
        ),
    ),
}
_FROM_P = gettext_noop(
    "%(finding)s The trials draw Type A terms as normals, while k = %(k)s gives p = %(p)s %% at "
    "%(dof)s effective degrees of freedom."
)


def cross_check(evaluation: Evaluation, seed: int = 1) -> dict[str, Json]:
    """Plain JSON for each result with a U, by its path. The same seed gives the same again."""
    from uncertainty.monte_carlo.results import TermDraws

    draws = TermDraws(seed, TRIALS)
    return {path: _check(draws, result, model) for path, result, model in _with_u(evaluation)}


def check_message(check: Json, translate: Translate = str) -> str:
    """The sentence for one stored check."""
    percents = ("coverage", "expected", "coverage_at_dof")
    params = {key: f"{100 * check[key]:.1f}" for key in percents if check[key] is not None}
    params |= {"k": f"{check['k']:g}", "dof": f"{check['dof'] or inf:.1f}"}
    if "p" in check:
        params |= {"k": f"{check['k']:.2f}", "p": f"{100 * check['p']:g}"}
    finding = translate(_FINDINGS[check["finding"]][1]) % params
    if "p" in check and check["coverage"] and check["expected"] - check["p"] > 0.001:
        return translate(_FROM_P) % (params | {"finding": finding})
    return finding


def _with_u(evaluation: Evaluation) -> Iterator[tuple[str, Outcome, Uncertain]]:
    for section in ("items", "as_found"):
        for item, rows in getattr(evaluation, section).items():
            for index, row in enumerate(rows):
                for name, result in row.items():
                    if "U" in result.json:
                        yield f"{section}.{item}.{index}.{name}", result, result.model


def _check(draws: "TermDraws", result: Outcome, model: Uncertain) -> Json:
    json = result.json
    expected = probability(json["k"])
    weight = sum(line["share"] ** 2 / line["dof"] for line in json["budget"] if line["dof"])
    dof = 1 / weight if weight > 0 and isfinite(1 / weight) else None
    raised = json["U"] / json.get("U_budget", json["U"])
    size = float(unit(json["unit"]).factor)
    figures, resolved = draws.simulate(model, size, json["U"], json.get("p", expected))
    check = figures | {
        **({"p": json["p"]} if "p" in json else {}),
        "k": json["k"],
        "expected": expected,
        "dof": dof,
        "coverage_at_dof": probability(json["k"] * raised, dof or inf),
    }
    finding = _finding(check, raised > 1) if resolved else "too_fine"
    return check | {"outcome": _FINDINGS[finding][0], "finding": finding}


def _finding(check: Json, raised: bool) -> str:
    """Judged by how often ±U misses, so any k will do. The figures beside are those for k = 2."""
    if check["coverage"] is None:
        return "outside_domain"
    allowed, missed = 1 - check["expected"], 1 - check["coverage"]
    if missed > 1.25 * allowed + 0.003:  # below 94.0 %, which chance never reaches
        return "too_little"
    if "p" not in check and 1 - check["coverage_at_dof"] > 2 * allowed + 0.003:  # below 90.6 %
        return "few_readings"
    # A CMC is meant to cover more than the budget needs.
    return "generous" if missed < allowed / 2 - 0.001 and not raised else "agrees"  # above 97.8 %
