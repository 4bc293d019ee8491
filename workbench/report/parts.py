"""What the reports of a record and of a budget share. templates/print/report/ sets them."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.html import format_html

from instruments.methods.tables import Text
from instruments.methods.typed import Json
from workbench.maths import (
    Html,
    bracketed,
    degrees_of_freedom,
    equation,
    figure,
    fraction,
    joined,
    root,
    squared,
    symbol,
    u_of,
)
from workbench.report.working import Working

LONGEST_SUM = 6  # terms that fit under one root sign


@dataclass(frozen=True)
class Meaning:
    """A line of “式中”."""

    symbol: Html
    title: Html
    unit: str
    value: str = ""


@dataclass(frozen=True)
class Component:
    symbol: Html
    title: Html
    unit: str
    u: float
    dof: float | None
    type: str
    distribution: Text
    working: Working
    dropped_for: Html | None = None  # the u that counts in its place
    index: str = ""  # tells scatter from resolution, where one term has both

    @property
    def name(self) -> Html:
        return u_of(self.symbol, self.index)

    @property
    def size(self) -> Html:
        return figure(self.u, self.unit)

    @property
    def freedom(self) -> Html:
        return degrees_of_freedom(self.dof)

    @property
    def equations(self) -> list[Html]:
        return [*self.working.steps, equation(self.name, *self.working.sides, self.size)]


@dataclass(frozen=True)
class Line:
    component: Component
    c: float | None
    contribution: float
    share: float

    @property
    def cells(self) -> tuple[Html, Html, str]:
        if self.component.dropped_for:
            return figure(self.c), Html("—"), ""
        share = f"{round(100 * self.share, 1) + 0.0:.1f}".replace("-", "−")
        return figure(self.c), figure(self.contribution), share


@dataclass(frozen=True)
class Measurand:
    """One result, from its sensitivities to what is reported."""

    symbol: Html
    title: Html
    unit: str  # of its uncertainty
    lines: Sequence[Line]
    u: float
    k: float
    value_text: Html
    U_text: Html
    covariance: float = 0  # what correlations add to the variance
    raised: bool = False  # to the lab's CMC
    dof: float | None = None  # as k was taken at, where it comes from p

    @property
    def counted(self) -> list[Line]:
        return [line for line in self.lines if not line.component.dropped_for]

    @property
    def sensitivities(self) -> list[Html]:
        def derivative(of: Component, c: float | None) -> Html:
            by = fraction(joined("", ["∂", self.symbol]), joined("", ["∂", of.symbol]))
            name = format_html("<i>c</i>({})", of.symbol)
            return equation(name, by, figure(c, _per(self.unit, of.unit)))

        return [derivative(line.component, line.c) for line in self.counted]

    @property
    def combined(self) -> Html:
        parts = [figure(line.contribution) for line in self.counted if line.contribution]
        total = joined(" + ", (squared(bracketed(p) if "×" in p else p) for p in parts))
        if self.covariance:
            total = joined(
                " + " if self.covariance > 0 else " − ", [total, figure(abs(self.covariance))]
            )
        worked = [root(total)] if 1 < len(parts) <= LONGEST_SUM else []
        return equation(u_of(self.symbol, "c"), *worked, figure(self.u, self.unit, 4))

    @property
    def expanded(self) -> Html:
        return equation(
            symbol("U"),
            joined(" · ", [symbol("k"), symbol("u", "c")]),
            joined(" × ", [figure(self.k, digits=4), figure(self.u, self.unit, 4)]),
            figure(self.k * self.u, self.unit, 4),
        )

    @property
    def freedom(self) -> Html:
        return equation(symbol("ν", "eff"), degrees_of_freedom(self.dof))

    @property
    def factor(self) -> Html:
        return figure(self.k)


def percent(part: float | None, places: int = 1) -> str:
    return "—" if part is None else f"{100 * part:.{places}f}"


def sizes(result: Json) -> tuple[str, int]:
    """The unit of a result's uncertainty, and how many of it make the result's own."""
    return ("′", 60) if result["unit"] == "°" else (result["unit"], 1)


def _per(above: str, below: str) -> str:
    def whole(unit: str) -> str:
        return f"({unit})" if set(unit) & set("/·°′″ ") else unit

    if above == below:
        return ""
    if not below:
        return above
    return f"{whole(above)}/{whole(below)}" if above else f"{whole(below)}⁻¹"
