"""A result over its calibrations, with U, limits and adjustments, and for the lab its drift."""

from collections.abc import Iterator
from math import inf

from django.utils.translation import gettext as _

from certificates.drift.trails import Entry, Trail
from instruments.plots.captions import sentences
from instruments.plots.drawing import Limit, Plot, Point, Series
from instruments.plots.scales import calendar, linear, steps
from uncertainty.drift.fitting import Fit
from uncertainty.drift.intervals import MONTH

STEPS = 12  # along a band's curved edge


def plot_of(trail: Trail, *, advises: bool) -> Plot:
    fit = trail.advice.fit if advises else None
    days = [entry.day.toordinal() for entry in trail.entries]
    end = days[-1] + (_ahead(trail, days[-1] - days[0]) if fit else 0)
    x = calendar(_("Date of calibration"), [*days, end])
    trends = list(_trends(fit, end)) if fit else []
    own = [(e.day.toordinal(), [limit for limit, _side in e.bounds.sides]) for e in trail.entries]
    limits = [Limit(*each) for each in steps(x, own)]
    left, found = ([_point(e) for e in trail.entries if e.as_found is b] for b in (False, True))
    heights = [p.y + side * p.bar for p in (*left, *found) for side in (-1, 1)]
    heights += [*(limit.y for limit in limits), *(p.y for trend in trends for p in trend)]
    series = [Series(_("As left"), left), Series(_("As found"), found)]
    return Plot(
        x=x,
        y=linear(trail.unit, heights),
        series=series if found else series[:1],
        limits=limits,
        trends=trends,
        events=[point.x for point in found],
        alternative=" ".join([f"{trail}.", *map(_in_words, trail.entries)]),
    )


def key_to(trails: list[Trail], *, advises: bool) -> str:
    """Said once for all the plots of a page."""
    entries = [entry for trail in trails for entry in trail.entries]
    notes = {
        _("Bars show ±U."): any(entry.U for entry in entries),
        _("Dashed lines are the limits."): any(entry.bounds.sides for entry in entries),
        _("An upright line is an adjustment."): any(entry.as_found for entry in entries),
        _("The line is the fitted drift, with its 95 % band."): advises
        and any(trail.advice.fit for trail in trails),
    }
    return sentences(note for note, applies in notes.items() if applies)


def _point(entry: Entry) -> Point:
    return Point(entry.day.toordinal(), entry.value, entry.U or 0)


def _ahead(trail: Trail, behind: int) -> float:
    """Through the next interval, and on to the limit unless that is far off."""
    advice = trail.advice
    expected = advice.reach.expected if advice.reach else inf
    interval = max(trail.interval, advice.months or 0) * MONTH
    return max(interval, 1.1 * expected if expected < behind else 0) if trail.is_current else 0


def _trends(fit: Fit, end: float) -> Iterator[list[Point]]:
    for segment in fit.segments:
        last = end if segment is fit.segments[-1] else segment.last
        days = (segment.first + (last - segment.first) * n / STEPS for n in range(STEPS + 1))
        yield [Point(day, *fit.at(day, segment)) for day in days]


def _in_words(entry: Entry) -> str:
    parts = [
        entry.as_found and _("Before adjustment"),
        entry.text,
        entry.U and f"U = {entry.U_text}",
    ]
    return f"{entry.day}: {', '.join(part for part in parts if part)}."
