"""Queues whatever is still owed, so that a lost message costs only time."""

from collections import Counter
from collections.abc import Iterable

from labcal.celery import queue_lengths
from labcal.operations.jobs import JOBS

LONGEST_PAUSE = 64  # sweeps


class Sweep:
    """A queue that holds messages is left alone, so that none pile up behind a backlog.

    A row that stays owed is sent at the 1st, 2nd, 4th… sweep that finds it, and then at every 64th.
    """

    def __init__(self, queues: Iterable[str]) -> None:
        self.jobs = [job for job in JOBS if job.queue in queues]
        self.found = {job.name: Counter[int]() for job in self.jobs}

    def __call__(self) -> None:
        lengths = queue_lengths()
        for job in self.jobs:
            if lengths[job.queue]:
                continue
            before = self.found[job.name]
            self.found[job.name] = found = Counter({pk: before[pk] + 1 for pk in job.due()})
            for pk, times in found.items():
                if times.bit_count() == 1 or times % LONGEST_PAUSE == 0:
                    job.task.delay(pk)
