"""The logged scans that lie nearest to the times that are due. Nothing is ever interpolated."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from instruments.loggers.reading.log import Numbers

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

# How far a scan may lie from its due time, as shares of the interval.
NEAR = 0.1  # beyond this it is pointed out
FARTHEST = 0.25  # and beyond this it is no scan of that time


@dataclass(frozen=True)
class Timeline:
    seconds: Numbers  # of each logged scan
    readings: Numbers  # by scan and sensor; NaN where one is missing
    count: int
    interval: float

    @property
    def duration(self) -> float:
        return (self.count - 1) * self.interval

    @cached_property
    def in_order(self) -> Indices:
        """The scans that are later than all before them."""
        latest = np.maximum.accumulate(self.seconds)
        return np.flatnonzero(np.diff(latest, prepend=-np.inf) > 0)

    @cached_property
    def complete(self) -> Indices:
        """Those of them in which every sensor has a reading."""
        return self.in_order[~np.isnan(self.readings[self.in_order]).any(axis=1)]

    def nearest(self, due: Numbers, among: Indices) -> Indices:
        """The earlier of two that are equally near."""
        times = self.seconds[among]
        return among[np.searchsorted((times[:-1] + times[1:]) / 2, due)]

    def due(self, starts: Numbers) -> Numbers:
        """A row of times for each start."""
        return starts[:, None] + np.arange(self.count) * self.interval

    def reaches(self, picked: Indices, due: Numbers) -> Flags:
        return np.abs(self.seconds[picked] - due).round(6) <= FARTHEST * self.interval

    @cached_property
    def setbacks(self) -> Indices:
        """How often the logger's clock had been put back, by each scan."""
        return np.cumsum(np.diff(self.seconds, prepend=self.seconds[0]) < 0)

    def windows(self, most: int) -> Indices:
        """The scans of each window that the log can fill, from at most so many starts."""
        if not len(self.complete):
            return np.empty((0, self.count), np.intp)
        due = self.due(self.seconds[self.complete[:: len(self.complete) // most + 1]])
        picked = self.nearest(due, self.complete)
        unbroken = self.setbacks[picked[:, 0]] == self.setbacks[picked[:, -1]]
        windows: Indices = picked[self.reaches(picked, due).all(axis=1) & unbroken]
        return windows
