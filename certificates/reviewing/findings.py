"""What a reviewer should know of a record's results: their verdicts, risks and checks."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from math import inf

from django.utils.translation import gettext_lazy as _

from certificates.reviewing.cells import Result, results_in
from instruments.methods import conformity_statement, overall_verdict, verdict_of
from instruments.methods.tables import Text
from instruments.methods.typed import Json
from instruments.models import Session
from uncertainty.decisions import Limits, Verdict

# What a kind of note means, said once for all the results that have it.
NOTES = {
    "few_readings": (
        _("U rests on few readings"),
        _(
            "The calculation is confirmed, but with so few degrees of freedom ±U covers less "
            "than k stands for. More readings or a repeatability study would raise that."
        ),
    ),
    "generous": (
        _("U is on the safe side"),
        _("±U covers more than k stands for. This is usual when one rectangular term dominates."),
    ),
    "too_fine": (_("Not checked"), _("U is too small beside the readings for Monte Carlo.")),
}


@dataclass(frozen=True)
class Judged:
    """A result with limits. Its risk is worked out here, as only a rule has it stored."""

    result: Result

    @property
    def verdict(self) -> Verdict | None:
        return verdict_of(self.result.stored)

    @property
    def ratio(self) -> str:
        """Cut, not rounded: 2.96 must not read as the 3 that JJF 1094 asks for."""
        ratio = self._limits.ratio(self._number("U")) if self.result.U_text else None
        return "" if ratio is None else f"{int(ratio * 10) / 10:.1f}"

    @property
    def probability(self) -> str:
        if not self.result.U_text:
            return ""
        u = self._number("U") / self._number("k")
        dof = self.result.stored.get("dof") or inf
        percent = 100 * self._limits.probability(self._number("value"), u, dof)
        return "> 99.9 %" if percent > 99.9 else "< 0.1 %" if percent < 0.1 else f"{percent:.1f} %"

    @property
    def _limits(self) -> Limits:
        ends = (self.result.stored["limit"][end] for end in ("lower", "upper"))
        return Limits(*(None if end is None else Decimal(str(end)) for end in ends))

    def _number(self, key: str) -> Decimal:
        return Decimal(str(self.result.stored[key]))


@dataclass(frozen=True)
class Checked:
    result: Result
    check: Json

    @property
    def percent(self) -> float | None:
        """What ±U covers, by the figure that the finding rests on."""
        key = "coverage_at_dof" if self.check["finding"] == "few_readings" else "coverage"
        return None if self.check["finding"] == "too_fine" else 100 * self.check[key]


@dataclass(frozen=True)
class Note:
    title: str
    meaning: str
    results: list[Checked]


class Findings:
    """Of a record that has its results."""

    def __init__(self, session: Session) -> None:
        self._stored: Json = session.results or {}
        self._results = list(results_in(session.method, self._stored))
        checks = session.cross_check or {}
        self.checked = [Checked(r, checks[r.path]) for r in self._results if r.path in checks]
        self.judged = [Judged(each) for each in self._results if "limit" in each.stored]

    @property
    def verdict(self) -> Verdict | None:
        return overall_verdict(self._stored)

    @property
    def statement(self) -> Text:
        return conformity_statement(self._stored)

    @cached_property
    def not_passing(self) -> list[Judged]:
        return [each for each in self.judged if each.verdict != "pass"]

    @cached_property
    def outside_scope(self) -> list[Result]:
        return [each for each in self._results if "outside_scope" in each.stored]

    @cached_property
    def warnings(self) -> list[Checked]:
        return [each for each in self.checked if each.check["outcome"] == "warning"]

    @cached_property
    def notes(self) -> list[Note]:
        return [
            Note(str(title), str(meaning), found)
            for finding, (title, meaning) in NOTES.items()
            if (found := self._with(finding))
        ]

    @cached_property
    def agreeing(self) -> list[float]:
        """What ±U covers where Monte Carlo simply agrees, in per cent, from the least."""
        return sorted(100 * each.check["coverage"] for each in self._with("agrees"))

    def _with(self, finding: str) -> list[Checked]:
        return [each for each in self.checked if each.check["finding"] == finding]
