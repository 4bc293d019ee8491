"""The first window in which the readings have settled.

A window is judged by its own scatter and never by the method's limits, or the proposal would seek
out the half hour in which a poor bath happens to pass.
"""

from dataclasses import dataclass

import numpy as np

from instruments.loggers.reading.log import Numbers
from instruments.loggers.scans.picking import Flags, Timeline

MOST_READINGS = 1_000_000  # in all the windows that are tried
# In usual steps from one scan to the next. Mere noise gives a drift of 0.5 and a range of 3.7.
MOST_DRIFT = 1.5
MOST_RANGE = 6
# As shares of all that the log spans.
NEAR_THE_SETTING = 0.25
SAME_LEVEL = 0.01


@dataclass(frozen=True)
class Proposal:
    start: float
    stable: bool  # if not, no window is, and this is the one that drifts least
    level: float  # the mean of its readings
    drift: float  # of the sensor that drifts most: its second half's mean against its first half's


def first_stable(timeline: Timeline, resolution: float, setting: float | None) -> Proposal | None:
    """A log may hold several settings, and the room's temperature before them."""
    windows = timeline.windows(MOST_READINGS // (timeline.count * timeline.readings.shape[1]))
    if not len(windows):
        return None
    readings = timeline.readings[windows]  # by window, scan and sensor
    levels, drifts = readings.mean(axis=(1, 2)), _drift(readings).max(axis=1)
    stable = settled(readings, resolution) & _has_arrived(readings.mean(axis=2), resolution)
    near = np.full(len(windows), True)
    if setting is not None:
        away, span = np.abs(levels - setting), np.ptp(np.append(levels, setting))
        near = away <= away.min() + max(NEAR_THE_SETTING * span, MOST_RANGE * resolution)
        if (stable := stable & near).any():
            nearest = np.where(stable, away, np.inf).argmin()
            stable &= away <= away[nearest] + max(SAME_LEVEL * span, np.ptp(readings[nearest]))
    best = stable.argmax() if stable.any() else np.where(near, drifts, np.inf).argmin()
    start = timeline.seconds[windows[best, 0]]
    return Proposal(float(start), bool(stable[best]), float(levels[best]), float(drifts[best]))


def settled(readings: Numbers, resolution: float) -> Flags:
    """The sensors' mean is quieter than any of them, so it shows the last of a common approach."""
    return _level(readings, resolution) & _level(readings.mean(axis=2, keepdims=True), resolution)


def _drift(readings: Numbers) -> Numbers:
    half = max(readings.shape[1] // 2, 1)
    drift: Numbers = np.abs(readings[:, -half:].mean(axis=1) - readings[:, :half].mean(axis=1))
    return drift


def _has_arrived(mean: Numbers, resolution: float) -> Flags:
    """The first scan lies among those of the second half, or it would become an extreme."""
    first, later = mean[:, 0], mean[:, mean.shape[1] // 2 :]
    return np.asarray(abs(first - first.clip(later.min(axis=1), later.max(axis=1))) <= resolution)


def _level(readings: Numbers, resolution: float) -> Flags:
    if readings.shape[1] < 2:
        return np.full(len(readings), True)
    steps = np.median(np.abs(np.diff(readings, axis=1)), axis=1)
    # So few steps may by chance all be small, so the other sensors' count too.
    usual = np.maximum(steps, steps.mean(axis=1, keepdims=True)).clip(resolution)
    level = _drift(readings) <= MOST_DRIFT * usual
    return np.asarray((level & (np.ptp(readings, axis=1) <= MOST_RANGE * usual)).all(axis=1))
