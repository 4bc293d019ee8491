"""What the report of a record says: for each item its model, one point in full, and all points."""

from math import hypot, isclose

from django.utils.translation import gettext as _

from certificates.freezing import present_snapshot
from certificates.printing.filters import both
from instruments.assessment import evaluation_of, record_with_standards, rounds_up
from instruments.methods import cross_check
from instruments.methods.evaluation.model import Context
from instruments.methods.format.items import Item
from instruments.methods.layouts.cells import size_of_u, texts_of
from instruments.methods.tables import Text
from instruments.methods.typed import Json
from instruments.models import Session
from laboratory.models import Lab
from laboratory.refusals import WrongState
from uncertainty.contributions import budget_of
from uncertainty.decimals import precisely
from uncertainty.propagation import Uncertain
from uncertainty.terms import Term
from uncertainty.units import unit
from workbench.maths import Html, degrees_of_freedom, figure, number, u_of, with_unit
from workbench.report.notation import Notation
from workbench.report.parts import Component, Line, Measurand, percent, sizes
from workbench.report.points import Point, points_of
from workbench.report.terms import read_again, working_of
from workbench.report.working import DISTRIBUTIONS

FINDINGS = {
    "agrees": Text(zh="一致", en="Agrees"),
    "generous": Text(zh="偏保守", en="Generous"),
    "few_readings": Text(zh="自由度小", en="Few readings"),
    "too_fine": Text(zh="未验证", en="Not checked"),
    "too_little": Text(zh="*U* 偏小", en="*U* too small"),
    "outside_domain": Text(zh="存疑", en="Doubtful"),
}


@precisely
def contents(session: Session, lab: Lab) -> dict[str, object]:
    snapshot = present_snapshot(session, lab)
    checks = session.cross_check or cross_check(evaluation_of(session, lab))
    context = read_again(session.method, record_with_standards(session, lab))
    chapters = [
        Chapter(context, name, points, checks)
        for name in session.method.items
        if (points := points_of(context, name, snapshot.results))
    ]
    if not chapters:
        message = _("No result of this record has an uncertainty yet. Fill in its readings.")
        raise WrongState(message, code="no_uncertainty")
    checks = {path: check for path, check in checks.items() if path.startswith("items.")}
    return dict(snapshot) | {
        "number": session.number,
        "certificate_number": snapshot.number,
        "unsubmitted": session.is_draft,
        "round_up": rounds_up(session, lab),
        "chapters": chapters,
        "p": f"{100 * p:g} %" if (p := session.method.p) else "",
        "check": next(iter(checks.values())),
        "expected": percent(next(iter(checks.values()))["expected"], 2),
        "findings": {check["finding"] for check in checks.values()},
    }


class Chapter:
    """One item. The point worked in full has the largest U, of a limited result if there is one."""

    def __init__(self, context: Context, name: str, points: list[Point], checks: Json) -> None:
        self.context, self.name, self.points, self.checks = context, name, points, checks
        self.item: Item = context.method.items[name]
        self.notation = Notation(context.method, name)
        results = [n for n in self.item.results if any(n in point.results for point in points)]
        self.symbols = {result: self.notation.result(result) for result in results}
        leading = next((n for n in results if self.item.results[n].limit), results[0])
        self.leading = self.symbols[leading]
        self.worst = max(points, key=lambda point: size_of_u(point.results.get(leading, {})))
        self._components: dict[Term, Component] = {}
        self.measurands = [self._measurand(result) for result in self.worst.results]
        self.components = list(self._components.values())
        self.values = self.worst.values(self.notation)
        self.tables = [self._table(result) for result in results]

    def _measurand(self, name: str) -> Measurand:
        stored, model = self.worst.results[name], self.worst.row.defined(name)
        again = budget_of(model).lines if isinstance(model, Uncertain) else ()
        if len(again) != len(stored["budget"]):
            raise _not_reproduced()
        own, scale = sizes(stored)
        lines = [
            Line(
                self._component(line.term, kept),
                kept["sensitivity"] * scale,
                kept["contribution"] * scale,
                kept["share"],
            )
            for line, kept in zip(again, stored["budget"], strict=True)
        ]
        title = both(self.item.results[name].title)
        u, raised = _combined(stored) * scale, "U_budget" in stored
        texts = _texts(stored)
        return Measurand(
            self.symbols[name],
            title,
            own,
            lines,
            u,
            stored["k"],
            *texts,
            raised=raised,
            dof=stored.get("dof"),
        )

    def _component(self, term: Term, stored: Json) -> Component:
        source = self.context.sources[term]
        if not isclose(term.u / unit(source.unit).factor, stored["u"], rel_tol=1e-9):
            raise _not_reproduced()
        if term not in self._components:
            name, _, rival = source.name.partition(".")
            item = source.row.place.path.split(".")[1]
            symbol = self.notation.term(name, item)
            has_rival = stored["dropped"] or term.instead_of
            self._components[term] = Component(
                symbol=symbol,
                index=("r" if rival else "s") if has_rival else "",
                title=both(Text(**stored["title"])),
                unit=stored["unit"],
                u=stored["u"],
                dof=stored["dof"],
                type=stored["type"],
                distribution=DISTRIBUTIONS[stored["distribution"]],
                working=working_of(term, source),
                dropped_for=u_of(symbol, "s" if rival else "r") if stored["dropped"] else None,
            )
        return self._components[term]

    def _table(self, name: str) -> Json:
        points = [point for point in self.points if name in point.results]
        largest = max((point.results[name] for point in points), key=size_of_u)
        return {
            "symbol": self.symbols[name],
            "title": self.item.results[name].title,
            "unit": sizes(largest)[0],
            "largest": _texts(largest)[1],
            "k": texts_of(largest)["k"],
            "rows": [self._row(point, name, largest) for point in points],
        }

    def _row(self, point: Point, name: str, largest: Json) -> Json:
        """Its working figures are in the unit of the table's largest U."""
        stored = point.results[name]
        if (check := self.checks.get(f"items.{self.name}.{point.index}.{name}")) is None:
            raise _not_reproduced()
        ratio = float(unit(stored["unit"]).factor / unit(largest["unit"]).factor)
        scale, u = sizes(largest)[1] * ratio, _combined(stored)
        value, expanded = _texts(stored)
        return {
            "point": point.name,
            "value": value,
            "type_A": figure(_combined(stored, "A") * scale or None),
            "type_B": figure(_combined(stored, "B") * scale or None),
            "u": figure(u * scale),
            "U": expanded,
            "k": texts_of(stored)["k"],
            "raised": "U_budget" in stored,
            "dof": ">999" if (check["dof"] or 0) > 999 else degrees_of_freedom(check["dof"]),
            "u_of_trials": figure(check["u"] and check["u"] * scale),
            "coverage": percent(check["coverage"]),
            "finding": FINDINGS[check["finding"]],
        }


def _combined(result: Json, types: str = "AB") -> float:
    counted = (line for line in result["budget"] if not line["dropped"] and line["type"] in types)
    return hypot(*(line["contribution"] for line in counted))


def _texts(result: Json) -> tuple[Html, Html]:
    own = "" if result["unit"] == "°" else result["unit"]  # an angle's texts have their marks
    return with_unit(number(result["text"]), own), with_unit(result["U_text"], own)


def _not_reproduced() -> WrongState:
    message = _(
        "This record's stored budgets no longer follow from its readings, so they cannot be "
        "explained. Ask an administrator to check the lab's integrity."
    )
    return WrongState(message, code="not_reproduced")
