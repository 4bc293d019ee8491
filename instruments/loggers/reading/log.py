"""What a logger's export says."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from instruments.methods.problems import Problem

Numbers = NDArray[np.float64]

AMBIGUOUS = "ambiguous"


@dataclass(frozen=True)
class Channel:
    name: str  # no other channel of the log has it
    unit: str
    readings: Sequence[str | None]  # one for each scan, with the digits as written

    @cached_property
    def numbers(self) -> Numbers:
        return np.array([float(reading or "nan") for reading in self.readings])

    @property
    def missing(self) -> int:
        return self.readings.count(None)


@dataclass(frozen=True)
class Times:
    """When the scans were taken, as far as the file tells."""

    stamps: Sequence[str] = ()  # as written
    seconds: Sequence[float] | None = None  # since the first scan
    date_order: str | None = None
    began: datetime | None = None
    beginnings: Sequence[tuple[str, datetime]] = ()  # by each date order that the file allows


@dataclass(frozen=True)
class Log:
    channels: Sequence[Channel]
    lines: Sequence[int]  # where each scan stands in the file
    times: Times
    problems: Sequence[Problem] = ()

    def as_json(self) -> dict[str, Any]:
        return {
            "channels": [
                {"name": each.name, "unit": each.unit, "readings": each.readings}
                for each in self.channels
            ],
            "seconds": self.times.seconds,
            "date_order": self.times.date_order,
            "problems": [problem.as_json() for problem in self.problems],
        }
