"""Series, error bars and limits as SVG. A shape and a dash tell series apart, so grey will do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.html import format_html
from django.utils.safestring import SafeString

from instruments.plots.scales import Axis

WIDTH, HEIGHT = 440, 230
TOP, RIGHT, BOTTOM = 24, 432, 188
DIGIT = 6.5  # the width of a tick's character
MARKS = (
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "m-3-3h6v6h-6z",
    "m0-4l4 7h-8z",
    "m0-4.5l4 4.5l-4 4.5l-4-4.5z",
    "m0 4l4-7h-8z",
)


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    bar: float = 0  # reaches this far above and below


@dataclass(frozen=True)
class Series:
    name: str
    points: Sequence[Point]
    joined: bool = False
    marked: bool = True


@dataclass(frozen=True)
class Limit:
    start: float
    end: float
    y: float
    look: str = "limit"  # or "centre" or "control"


@dataclass(frozen=True)
class Plot:
    """templates/instruments/plots.html shows them. `alternative` says in words what it shows."""

    x: Axis
    y: Axis
    series: Sequence[Series]
    alternative: str
    limits: Sequence[Limit] = ()
    note: str = ""
    bands: Sequence[tuple[float, float]] = ()  # shaded, from one x to another
    trends: Sequence[Sequence[Point]] = ()  # lines, whose bars make a band about them
    events: Sequence[float] = ()  # upright lines

    def svg(self) -> SafeString:
        behind = [*self._bands(), *self._trends()]
        return format_html(
            '<svg viewBox="0 0 {} {}" role="img" aria-label="{}">{}</svg>',
            WIDTH,
            HEIGHT,
            self.alternative,
            SafeString("".join([*behind, *self._axes(), *self._limits(), *self._series()])),
        )

    def legend(self) -> Iterator[tuple[SafeString, str]]:
        for index, series in enumerate(self.series if len(self.series) > 1 else ()):
            key = _drawn(index, "M0 6h28" if series.joined else "", "", ["14 6"] * series.marked)
            yield (
                format_html('<svg viewBox="0 0 28 12" aria-hidden="true">{}</svg>', key),
                series.name,
            )

    def _across(self, x: float) -> float:
        left = 14 + DIGIT * max(len(label) for _, label in self.y.ticks)
        return round(left + self.x.share(x) * (RIGHT - left), 1)

    def _down(self, y: float) -> float:
        return round(BOTTOM - self.y.share(y) * (BOTTOM - TOP), 1)

    def _bands(self) -> Iterator[SafeString]:
        for band in self.bands:
            start, end = map(self._across, band)
            yield _path("band", f"M{start} {TOP}H{end}V{BOTTOM}H{start}z")

    def _axes(self) -> Iterator[SafeString]:
        left = self._across(self.x.low)
        for value, label in self.y.ticks:
            yield _path("grid" if value else "frame", f"M{left} {self._down(value)}H{RIGHT}")
            yield _text(left - 6, self._down(value) + 4, "end", label)
        for value, label in self.x.ticks:
            yield _path("frame", f"M{self._across(value)} {BOTTOM}v4")
            yield _text(self._across(value), BOTTOM + 17, "middle", label)
        yield _path("frame", f"M{left} {TOP}V{BOTTOM}H{RIGHT}")
        yield _text(0, 12, "start", self.y.title, "title")
        yield _text((left + RIGHT) / 2, HEIGHT - 6, "middle", self.x.title)

    def _limits(self) -> Iterator[SafeString]:
        for limit in self.limits:
            start, end = self._across(limit.start), self._across(limit.end)
            yield _path(limit.look, f"M{start} {self._down(limit.y)}H{end}")
        yield _path("event", "".join(f"M{self._across(x)} {TOP}V{BOTTOM}" for x in self.events))

    def _trends(self) -> Iterator[SafeString]:
        for trend in self.trends:
            above, below = (self._edge(trend, side) for side in (1, -1))
            yield _path("spread", "M" + "L".join([*above, *reversed(below)]) + "z")
            yield _path("trend", "M" + "L".join(self._edge(trend, 0)))

    def _edge(self, trend: Sequence[Point], side: int) -> list[str]:
        """Cut off at the frame: a wide band must not flatten the results."""
        heights = (min(max(self._down(p.y + side * p.bar), TOP), BOTTOM) for p in trend)
        return [f"{self._across(p.x)} {y}" for p, y in zip(trend, heights, strict=True)]

    def _series(self) -> Iterator[SafeString]:
        for index, series in enumerate(self.series):
            spots = [f"{self._across(p.x)} {self._down(p.y)}" for p in series.points]
            line = "M" + "L".join(spots) if series.joined and spots else ""
            bars = "".join(map(self._bar, series.points))
            yield _drawn(index, line, bars, spots if series.marked else [])

    def _bar(self, point: Point) -> str:
        top, bottom = self._down(point.y + point.bar), self._down(point.y - point.bar)
        return f"M{self._across(point.x)} {top}h-4h8h-4V{bottom}h-4h8" if point.bar else ""


def _drawn(index: int, line: str, bars: str, spots: Sequence[str]) -> SafeString:
    # Five shapes, filled and then hollow.
    look, fill = index % len(MARKS), "hollow" if index // len(MARKS) % 2 else "solid"
    marks = "".join(f"M{spot}{MARKS[look]}" for spot in spots)
    paths = (_path("line", line), _path("bars", bars), _path(fill, marks))
    return format_html('<g class="series-{}">{}{}{}</g>', look, *paths)


def _path(look: str, path: str) -> SafeString:
    return format_html('<path class="{}" d="{}"/>', look, path) if path else SafeString()


def _text(x: float, y: float, anchor: str, words: str, look: str = "label") -> SafeString:
    shape = '<text class="{}" x="{}" y="{}" text-anchor="{}">{}</text>'
    return format_html(shape, look, round(x, 1), round(y, 1), anchor, words)
