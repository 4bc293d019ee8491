"""A worker shows that it is alive by touching a file for each of its queues.

That needs neither the database nor the broker, so a fault of one is not taken for another's.
"""

import fcntl
import logging
import os
import socket
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from celery.worker import state
from django.conf import settings
from django.db import close_old_connections

from labcal.operations.sweeping import Sweep

ROUND_SECONDS = 5
SILENCE_SECONDS = 30

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Worker:
    queue: str
    name: str  # its host and its process


class Rounds(threading.Thread):
    """What a worker does beside its tasks. While it is down, nobody sweeps for it."""

    def __init__(self, queues: Collection[str]) -> None:
        super().__init__(daemon=True)
        self.queues, self.sweep = sorted(queues), Sweep(queues)
        name = f"{socket.gethostname()}.{os.getpid()}"
        self.signs = [_folder() / f"{queue}@{name}" for queue in queues]
        self.stopped = threading.Event()

    def run(self) -> None:
        while not self.stopped.is_set():
            for step in (self._show_life, self._sweep_if_idle):
                try:
                    step()
                except Exception as error:  # the disk's, the database's or the broker's
                    logger.warning("A worker's round failed, and will be made again: %r", error)
            self.stopped.wait(ROUND_SECONDS)

    def stop(self, **_: object) -> None:
        self.stopped.set()
        for sign in self.signs:
            sign.unlink(missing_ok=True)

    def _show_life(self) -> None:
        _folder().mkdir(exist_ok=True)
        for sign in self.signs:
            sign.touch()

    def _sweep_if_idle(self) -> None:
        if not state.reserved_requests:
            close_old_connections()
            with _turn_to_sweep(self.queues) as is_ours:
                if is_ours:
                    self.sweep()


@contextmanager
def _turn_to_sweep(queues: Collection[str]) -> Iterator[bool]:
    """Workers that start together would each queue the whole backlog, and render it twice."""
    with ExitStack() as held:
        try:
            lock = held.enter_context((_folder() / f".{'+'.join(queues)}").open("a"))
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            is_ours = not isinstance(error, BlockingIOError)  # a faulty disk must not stop the work
        else:
            is_ours = True
        yield is_ours


def alive() -> list[Worker]:
    signs = (sign for sign in sorted(_folder().glob("*@*")) if not _is_silent(sign))
    return [Worker(*sign.name.split("@", 1)) for sign in signs]


def forget_dead() -> None:
    for sign in filter(_is_silent, _folder().glob("*@*")):
        sign.unlink(missing_ok=True)


def _is_silent(sign: Path) -> bool:
    with suppress(OSError):
        return time.time() - sign.stat().st_mtime > SILENCE_SECONDS
    return True


def _folder() -> Path:
    return Path(settings.DATA_DIR, "workers")
