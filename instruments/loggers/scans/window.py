"""The scans of the window that was chosen, or why the log cannot fill it."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from instruments.loggers.reading.log import Numbers
from instruments.loggers.scans.mapping import Sensor
from instruments.loggers.scans.picking import Indices, Timeline
from uncertainty.errors import RefusalError, gettext_noop


def duration(seconds: float) -> str:
    hours, rest = divmod(timedelta(seconds=round(seconds)), timedelta(hours=1))
    return f"{hours}:{rest.seconds // 60:02}:{rest.seconds % 60:02}"


def due_from(timeline: Timeline, start: float) -> Numbers:
    """A window begins with a logged scan, so that a logger with the same rhythm is never off."""
    asked = np.array([start])
    first = timeline.nearest(asked, timeline.in_order)
    begins = timeline.seconds[first]
    due: Numbers = timeline.due(begins if abs(begins - start) <= timeline.interval else asked)[0]
    last = timeline.in_order[-1:]
    if due[-1] > timeline.seconds[last] and not timeline.reaches(last, due[-1:]):
        raise RefusalError(
            "too_short",
            gettext_noop(
                "%(count)d scans take %(needed)s, and from this start the log has only %(left)s."
            ),
            count=timeline.count,
            needed=duration(timeline.duration),
            left=duration(max(timeline.seconds[last[0]] - due[0], 0)),
        )
    return due


def nearest_complete(
    timeline: Timeline, due: Numbers, lines: Sequence[int], sensors: Sequence[Sensor]
) -> Indices:
    logged = timeline.nearest(due, timeline.in_order)
    if not (reached := timeline.reaches(logged, due)).all():
        scan = int(reached.argmin())
        raise RefusalError(
            "no_scan",
            gettext_noop(
                "Scan %(number)d is due at %(due)s, and the log's nearest is %(away)g s away. "
                "Choose another start, or log more often."
            ),
            number=scan + 1,
            due=f"{minutes(due[scan])} min",
            away=abs(timeline.seconds[logged[scan]] - due[scan]),
        )
    picked = timeline.nearest(due, timeline.complete) if len(timeline.complete) else logged
    gaps = ~timeline.reaches(picked, due) | np.isnan(timeline.readings[picked]).any(axis=1)
    if gaps.any():
        row = logged[gaps.argmax()]
        raise RefusalError(
            "missing_reading",
            gettext_noop(
                "Line %(line)d has no reading of %(channels)s, nor has a scan near it. "
                "Choose another start."
            ),
            line=lines[row],
            channels=", ".join(
                each.channel.name for each in sensors if not each.channel.readings[row]
            ),
        )
    if timeline.setbacks[picked[0]] != timeline.setbacks[picked[-1]]:
        template = gettext_noop("The logger's clock goes back in this window. Choose another.")
        raise RefusalError("clock_back", template)
    return picked


def minutes(seconds: float) -> str:
    """After the log begins, as the plots count them."""
    return f"{seconds / 60:.1f}".removesuffix(".0")
