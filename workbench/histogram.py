"""The Monte Carlo histogram against the first-order curve, with both coverage intervals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from math import exp, lgamma, log1p, pi, sqrt

from django.utils.html import format_html
from django.utils.safestring import SafeString

from instruments.methods.typed import Json
from instruments.plots.drawing import BOTTOM, TOP, Plot, Point
from instruments.plots.scales import Axis, linear

STEPS = 160  # along the curve
# As attributes, since a PDF's drawing has no stylesheet. A dash tells them apart in grey.
TRIALS = SafeString('fill="#c5d9ee" stroke="#17568f" stroke-width="0.6"')
TRIALS_INTERVAL = SafeString('fill="none" stroke="#17568f" stroke-width="1.3"')
CURVE = SafeString('fill="none" stroke="#b45f06" stroke-width="1.3" stroke-dasharray="5 2"')


@dataclass(frozen=True, kw_only=True)
class Histogram(Plot):
    outline: Sequence[Point]
    curve: Sequence[Point]
    interval: tuple[float, float]
    first_order: tuple[float, float]

    def _series(self) -> Iterator[SafeString]:
        for look, path in (
            (TRIALS, self._through(self.outline) + "z"),
            (CURVE, self._through(self.curve)),
            (TRIALS_INTERVAL, self._span(self.interval, TOP + 8)),
            (CURVE, self._span(self.first_order, TOP + 2)),
        ):
            yield format_html('<path {} d="{}"/>', look, path)

    def _through(self, points: Sequence[Point]) -> str:
        return "M" + "L".join(f"{self._across(p.x)} {self._down(p.y)}" for p in points)

    def _span(self, ends: tuple[float, float], height: float) -> str:
        return f"M{self._across(ends[0])} {BOTTOM}V{height}H{self._across(ends[1])}V{BOTTOM}"


def histogram_of(result: Json, symbol: str, unit: str, density: str, says: str) -> Histogram | None:
    """None without trials, or where they are all alike."""
    run = result.get("monte_carlo", {})
    edges = run.get("histogram", {}).get("edges", [])
    if not edges or len(set(edges)) < len(edges):
        return None
    # Ticks such as 50000700 and 50000800 would hide the spread.
    far = abs(result["value"]) > 1000 * (edges[-1] - edges[0])
    origin = float(result["text"]) if far else 0.0
    if far:
        symbol = f"({symbol} {'−' if origin > 0 else '+'} {Decimal(result['text']).copy_abs():f})"
    edges, value = [edge - origin for edge in edges], result["value"] - origin
    outline = [Point(edges[0], 0)]
    for (left, right), count in zip(pairwise(edges), run["histogram"]["counts"], strict=True):
        outline += [Point(x, count / run["trials"] / (right - left)) for x in (left, right)]
    first_order = (value - result["U"], value + result["U"])
    low, high = min(edges[0], first_order[0]), max(edges[-1], first_order[1])
    margin = (high - low) / 15  # also room for the last tick's label
    ticks = [tick for tick in linear("", [low, high]).ticks if low <= tick[0] <= high]
    x = Axis(f"{symbol} / {unit}" if unit else symbol, low - margin, high + margin, ticks)
    along = sorted([value, *(x.low + (x.high - x.low) * n / STEPS for n in range(STEPS + 1))])
    u = result["u"]
    curve = [Point(at, _t((at - value) / u, result["dof"]) / u if u else 0) for at in along]
    y = linear(density, [0, 1.08 * max(point.y for point in (*outline, *curve))])
    return Histogram(
        x,
        Axis(density, 0, y.high, [tick for tick in y.ticks if tick[0] >= 0]),
        (),
        says,
        outline=[*outline, Point(edges[-1], 0)],
        curve=curve,
        interval=(run["low"] - origin, run["high"] - origin),
        first_order=first_order,
    )


def _t(z: float, dof: float | None) -> float:
    """The density that the first-order result stands for (GUM G.4.1)."""
    if dof is None or dof > 1e4:
        return exp(-z * z / 2) / sqrt(2 * pi)
    half = (dof + 1) / 2
    return exp(lgamma(half) - lgamma(dof / 2) - half * log1p(z * z / dof)) / sqrt(dof * pi)
