"""The scans that a log gives a grid, and all that should be known before they are taken."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from itertools import islice

import numpy as np

from instruments.loggers.reading.log import AMBIGUOUS, Log, Numbers
from instruments.loggers.scans.mapping import Sensor, mapped
from instruments.loggers.scans.picking import NEAR, Flags, Indices, Timeline
from instruments.loggers.scans.settling import Proposal, first_stable, settled
from instruments.loggers.scans.window import due_from, minutes, nearest_complete
from instruments.methods.problems import Place, Problem, Severity
from uncertainty.errors import RefusalError, gettext_noop
from uncertainty.rounding import places_of

LONGEST = 10**8  # seconds, or three years: of any time that is asked for
PAUSE = 5  # of the log's usual steps


@dataclass(frozen=True)
class Choices:
    """Times are in seconds."""

    channels: Sequence[str]  # by sensor
    interval: float | None
    start: float | None = None  # after the log's first scan; None takes the proposal
    spacing: float | None = None  # between the scans of a log that has no times


@dataclass(frozen=True)
class Scan:
    line: int
    stamp: str
    seconds: float
    late: float  # after its due time, or before it if negative
    logged: list[str]  # by sensor, as the file has them
    readings: list[str]  # and in the grid's unit


@dataclass
class Preview:
    log: Log
    choices: Choices
    place: Place = field(default_factory=Place)
    sensors: Sequence[Sensor] = ()
    seconds: Numbers | None = None
    proposal: Proposal | None = None
    scans: Sequence[Scan] = ()
    displaced: Sequence[int] = ()  # the sensors that may get another probe's corrections

    @property
    def problems(self) -> list[Problem]:
        """But for those of channels that are not used."""
        used = (None, *self.choices.channels)
        told = (each for each in self.log.problems if each.params.get("channel") in used)
        return [*told, *self.place.problems]

    @property
    def obstacles(self) -> list[Problem]:
        return [each for each in self.problems if each.severity is not Severity.NOTE]

    @property
    def notes(self) -> list[Problem]:
        return [each for each in self.problems if each.severity is Severity.NOTE]

    @property
    def is_timed(self) -> bool:
        return self.seconds is not None

    @property
    def start(self) -> float | None:
        return self.scans[0].seconds if self.scans else None

    @property
    def resolution(self) -> float:
        """The last digit of the finest channel, in the grid's unit."""
        return min(
            float(each.conversion.factor) * 10.0 ** -places_of(Decimal(text))
            for each in self.sensors
            for text in islice(filter(None, each.channel.readings), 50)
        )

    def conversions(self, unit: str) -> list[str]:
        formulas = {each.channel.unit: each.conversion.formula for each in self.sensors}
        return [f"{logged} → {unit}: {formula}" for logged, formula in formulas.items() if formula]

    @property
    def days(self) -> list[date]:
        """Of the scans, where the log has dates."""
        began = self.log.times.began
        return [(began + timedelta(seconds=s.seconds)).date() for s in self.scans if began]


def preview_of(log: Log, choices: Choices, unit: str, count: int, setting: float | None) -> Preview:
    preview = Preview(log, choices)
    place = preview.place
    preview.sensors = mapped(place.at("channels"), log, choices.channels, unit)
    if log.times.seconds is not None:
        preview.seconds = np.array(log.times.seconds, float)
    elif log.times.date_order != AMBIGUOUS and choices.spacing:
        preview.seconds = np.arange(len(log.lines), dtype=float) * choices.spacing
    elif log.times.date_order != AMBIGUOUS:
        template = gettext_noop("The file has no times. Say how often the logger scanned.")
        place.at("spacing").report(Severity.BLOCKING, "required", template)
    if not choices.interval:
        template = gettext_noop("The method gives no interval between scans. Enter one.")
        place.at("interval").report(Severity.BLOCKING, "required", template)
    elif preview.seconds is not None and not preview.obstacles:
        columns = [each.conversion.numbers(each.channel.numbers) for each in preview.sensors]
        timeline = Timeline(preview.seconds, np.column_stack(columns), count, choices.interval)
        preview.proposal = first_stable(timeline, preview.resolution, setting)
        _report_pause(place, timeline)
        try:
            _pick(preview, timeline)
        except RefusalError as error:
            place.at("start").refuse(error, Severity.BLOCKING)
    return preview


def _report_pause(place: Place, timeline: Timeline) -> None:
    """The plot draws a line across it."""
    seconds = timeline.seconds[timeline.in_order]
    steps = np.diff(seconds)
    if len(steps) and steps.max() > max(PAUSE * float(np.median(steps)), timeline.interval / 2):
        begins, ends = map(minutes, seconds[steps.argmax() :][:2])
        template = gettext_noop("The log has no scans from %(begins)s min to %(ends)s min.")
        place.at("start").report(Severity.NOTE, "pause", template, begins=begins, ends=ends)


def _pick(preview: Preview, timeline: Timeline) -> None:
    start = preview.choices.start
    if start is None:
        start = preview.proposal.start if preview.proposal else 0
    due = due_from(timeline, start)
    picked = nearest_complete(timeline, due, preview.log.lines, preview.sensors)
    blank = [""] * len(preview.choices.channels)
    logged, readings = [blank[:] for _ in due], [blank[:] for _ in due]
    for sensor in preview.sensors:
        texts = [sensor.channel.readings[row] or "" for row in picked]
        for scan, both in enumerate(zip(texts, sensor.conversion.texts(texts), strict=True)):
            logged[scan][sensor.index], readings[scan][sensor.index] = both
    lines, stamps = preview.log.lines, preview.log.times.stamps
    seconds, late = timeline.seconds[picked], (timeline.seconds[picked] - due).round(3) + 0
    preview.scans = [
        Scan(lines[row], stamps[row] if stamps else "", float(seconds[n]), float(late[n]), *both)
        for n, (row, *both) in enumerate(zip(picked, logged, readings, strict=True))
    ]
    _report_doubts(preview, timeline, picked, due)


def _report_doubts(preview: Preview, timeline: Timeline, picked: Indices, due: Numbers) -> None:
    place, away = preview.place.at("start"), np.abs([scan.late for scan in preview.scans])
    if (far := away > NEAR * timeline.interval).any():
        template = gettext_noop("These scans lie up to %(most)g s from their due times: %(scans)s.")
        place.report(Severity.NOTE, "off_time", template, most=away.max(), scans=_listed(far))
    if (passed := picked != timeline.nearest(due, timeline.in_order)).any():
        template = gettext_noop(
            "A reading was missing when these scans were due, so a neighbour is taken: %(scans)s."
        )
        place.report(Severity.NOTE, "neighbour", template, scans=_listed(passed))
    if not settled(timeline.readings[picked][None], preview.resolution)[0]:
        template = gettext_noop("In this window the readings drift or jump beyond their scatter.")
        place.report(Severity.NOTE, "unsettled", template)


def _listed(scans: Flags) -> str:
    return ", ".join(map(str, np.flatnonzero(scans) + 1))
