"""A fit and its advice, in sentences with their figures."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from math import inf

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from certificates.drift.trails import History, Trail, written
from instruments.templatetags.metrology import figure, signed
from uncertainty.drift.fitting import FEWEST_DAYS, YEAR, Fit, Reach
from uncertainty.drift.intervals import LONGEST, Ground
from uncertainty.rounding import result_texts
from uncertainty.units import unit


def headline(history: History) -> str:
    if history.months:
        return _("Suggested interval: %(months)s.") % {"months": _months(history.months)}
    if history.is_outside:
        return _("No interval is suggested: it is outside a limit.")
    if history.deciding and history.deciding.advice.ground == Ground.NO_LIMIT:
        return _("No interval is suggested: no result has a limit.")
    return _("The history is too short to suggest an interval.")


def reasons(trail: Trail) -> list[str]:
    advice = trail.advice
    said = list(_about(advice.fit, trail)) if advice.fit else [_too_short(trail)]
    if trail.is_current:
        forecast = _forecast(advice.reach, trail) if advice.reach else ""
        said += filter(None, [forecast, _ground(trail)])
    else:
        said.append(_("It was not measured last time, so it has no say in the interval."))
    return said


def day_after(trail: Trail, days: float) -> date | None:
    """Of a forecast, which counts from the last calibration."""
    return None if days == inf else trail.entries[-1].day + timedelta(days)


def _too_short(trail: Trail) -> str:
    days = len({entry.day for entry in trail.entries})
    if days >= FEWEST_DAYS:
        return _("Too short to fit a drift: too few results lie between its adjustments.")
    words = {"needed": FEWEST_DAYS, "has": days}
    return (
        _("Too short to fit a drift: that takes %(needed)s calibrations, and it has %(has)s.")
        % words
    )


def _about(fit: Fit, trail: Trail) -> Iterator[str]:
    slope, U = (Decimal(repr(each * YEAR)) for each in (fit.slope, fit.slope_width))
    rate = "({} ± {})".format(*map(signed, result_texts(slope, U))) if U else figure(float(slope))
    words = {"rate": unit(trail.unit).after(rate), "count": len(trail.entries)}
    if fit.is_significant:
        yield _("It drifts by %(rate)s a year, at 95 %%, from %(count)s results.") % words
    else:
        yield _("No drift is shown: %(rate)s a year, at 95 %%, from %(count)s results.") % words
    if len(fit.segments) > 1:
        yield _("Each adjustment starts a new level, and all share one slope.")
    if fit.birge is None:
        yield _("Not every result has a U, so all weigh alike and their scatter gives the band.")
    elif round(fit.birge, 1) > 1:
        yield _(
            "They scatter %(ratio)s times as much as their U explain (the Birge ratio), "
            "so the band is widened."
        ) % {"ratio": f"{fit.birge:.1f}"}


def _forecast(reach: Reach, trail: Trail) -> str:
    days = {"first": reach.earliest, "day": reach.expected, "last": reach.latest}
    dates = {name: day_after(trail, each) for name, each in days.items()}
    words = {name: date_format(day, "YEAR_MONTH_FORMAT") for name, day in dates.items() if day}
    words["limit"] = written(reach.limit, trail.unit)
    if reach.expected == inf:
        said = _("At this rate it will not reach its limit, %(limit)s, in 20 years.")
    elif not reach.expected:
        said = _("The fitted line is already at its limit, %(limit)s.")
    elif reach.latest == inf:
        said = _(
            "At this rate it reaches its limit, %(limit)s, about %(day)s: "
            "at 95 %%, not before %(first)s."
        )
    else:
        said = _(
            "At this rate it reaches its limit, %(limit)s, about %(day)s: "
            "at 95 %%, between %(first)s and %(last)s."
        )
    return said % words


def _ground(trail: Trail) -> str:
    advice, last = trail.advice, trail.entries[-1]
    found = next(
        (e for e in trail.entries if e.day == last.day and e.bounds.margin(e.value) < 0), last
    )
    said = {
        Ground.OUTSIDE: _(
            "At %(value)s it was left outside its limit, %(limit)s. Adjust or repair it first."
        ),
        Ground.AT_LIMIT: _(
            "It may pass its limit within a month. Adjust it, or calibrate it every month."
        ),
        Ground.FOUND_OUTSIDE: _(
            "At %(found)s it was found outside its limit, %(limit)s. So the interval is at most "
            "half the time since the calibration before: %(months)s."
        ),
        Ground.BAND: _("Its band stays inside the limits for %(months)s."),
        Ground.LINE: _("The fitted line stays inside the limits for only %(months)s."),
        Ground.KEPT: _(
            "Its band reaches a limit within %(months)s, but the fitted line does not. "
            "That is no ground to change the interval."
        ),
        Ground.CAPPED: _(
            "Its band stays inside the limits for at least %(months)s. An interval grows by at "
            "most half of what has been tried, and not beyond %(longest)s."
        ),
        Ground.NO_LIMIT: _("It has no limit, so it has no say in the interval."),
        Ground.TOO_SHORT: "",
    }
    words = {"value": last.text, "found": found.text, "limit": last.limit_text}
    words |= {"months": _months(advice.months or 0), "longest": _months(LONGEST)}
    return said[advice.ground] % words


def _months(count: int) -> str:
    return ngettext("%(count)s month", "%(count)s months", count) % {"count": count}
