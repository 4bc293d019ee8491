"""A control chart for each thing that a standard is checked against."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from instruments.models import IntermediateCheck, Standard
from instruments.plots.captions import sentences
from instruments.plots.drawing import Limit, Plot, Point, Series
from instruments.plots.scales import calendar, linear, steps
from instruments.templatetags.metrology import signed
from laboratory.models.base import folded
from uncertainty.decimals import WORKING
from uncertainty.drift.control import FEWEST, Rule, control_of, signals
from uncertainty.errors import ReadingError
from uncertainty.rounding import places_of, result_texts
from uncertainty.units import Unit, unit

PLOTTED = 60  # the latest checks
PATTERNS = {
    Rule.BEYOND: gettext_lazy("A check lies beyond a control limit."),
    Rule.TWO_OF_THREE: gettext_lazy("Two of three checks in a row lie beyond 2σ on one side."),
    Rule.FOUR_OF_FIVE: gettext_lazy("Four of five checks in a row lie beyond 1σ on one side."),
    Rule.ONE_SIDE: gettext_lazy("Nine checks in a row lie on one side of the centre line."),
    Rule.TREND: gettext_lazy("Six checks in a row rise, or fall."),
}


@dataclass(frozen=True)
class Mark:
    """A check, in its chart's unit."""

    check: IntermediateCheck
    difference: float
    limit: float
    rules: list[Rule]


class Chart:
    """Of each value less its reference, so that a new reference value does not break it."""

    def __init__(self, checks: list[IntermediateCheck]) -> None:
        self.compared, self.unit = checks[-1].compared, checks[-1].unit
        differences = [self._scaled(check.difference, check) for check in checks]
        step = min(
            self._scaled(f"1e{-places_of(Decimal(number))}", check)
            for check in checks
            for number in (check.value, check.limit)
        )
        passed = [d for d, check in zip(differences, checks, strict=True) if check.passed]
        self.control = control_of(passed, step)
        broken = signals(differences, self.control, step)
        self.marks = [
            Mark(check, difference, self._scaled(check.limit, check), rules)
            for check, difference, rules in zip(checks, differences, broken, strict=True)
        ]

    def _scaled(self, number: str, check: IntermediateCheck) -> float:
        ratio = WORKING.divide(_unit(check.unit).factor, _unit(self.unit).factor)
        return float(WORKING.multiply(Decimal(number), ratio))

    @property
    def basis(self) -> str:
        if not self.control:
            words = {"needed": FEWEST, "has": sum(mark.check.passed for mark in self.marks)}
            return _("Control limits take %(needed)s passed checks, and it has %(has)s.") % words
        figures = Decimal(repr(self.control.centre)), Decimal(repr(3 * self.control.s))
        centre, width = (_unit(self.unit).after(signed(text)) for text in result_texts(*figures))
        return _(
            "The centre line is %(centre)s, and the control limits lie 3σ = %(width)s from it. "
            "They come from the first %(count)s passed checks."
        ) % {"centre": centre, "width": width, "count": self.control.count}

    @property
    def alarms(self) -> list[str]:
        """The patterns that the latest check completes."""
        return [str(PATTERNS[rule]) for rule in self.marks[-1].rules]

    @property
    def earlier(self) -> list[tuple[date, str]]:
        """When each other pattern was last seen."""
        seen = {rule: mark.check.checked_on for mark in self.marks for rule in mark.rules}
        over = (rule for rule in seen if rule not in self.marks[-1].rules)
        return sorted(((seen[rule], str(PATTERNS[rule])) for rule in over), reverse=True)

    @property
    def plot(self) -> Plot:
        marks = self.marks[-PLOTTED:]
        points = [Point(mark.check.checked_on.toordinal(), mark.difference) for mark in marks]
        x = calendar(_("Date of the check"), (point.x for point in points))
        own = steps(x, [(p.x, (-m.limit, m.limit)) for p, m in zip(points, marks, strict=True)])
        limits = [*(Limit(*each) for each in own), *self._control_lines(x.low, x.high)]
        flagged = [p for p, m in zip(points, marks, strict=True) if m.rules or not m.check.passed]
        series = [Series(_("Difference"), points, joined=True), Series(_("To look at"), flagged)]
        said = (f"{m.check.checked_on}: {m.check.difference} {m.check.unit}." for m in marks)
        dotted = _("Dotted lines are the control limits.") if self.control else ""
        return Plot(
            x=x,
            y=linear(self.unit, [*(p.y for p in points), *(limit.y for limit in limits)]),
            series=series if flagged else series[:1],
            limits=limits,
            alternative=" ".join([f"{self.compared}.", *said]),
            note=sentences([_("Dashed lines are the limits."), dotted]),
        )

    def _control_lines(self, start: float, end: float) -> Iterator[Limit]:
        if self.control:
            yield Limit(start, end, self.control.centre, "centre")
            yield Limit(start, end, self.control.lower, "control")
            yield Limit(start, end, self.control.upper, "control")


def charts_of(standard: Standard) -> list[Chart]:
    """The one checked last comes first."""
    groups: dict[Hashable, list[IntermediateCheck]] = {}
    for check in standard.checks.all():
        words = "".join(folded(check.compared).split())
        groups.setdefault((words, _unit(check.unit).dimension), []).append(check)
    return [Chart(checks[::-1]) for checks in groups.values()]


def _unit(symbol: str) -> Unit:
    """A check's unit is free text. What is none converts only to itself."""
    try:
        return unit(symbol)
    except ReadingError:
        return Unit(symbol, Decimal(1), frozenset({(symbol, Fraction(1))}))
