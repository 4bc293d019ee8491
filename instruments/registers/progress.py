"""How far a worker is with an import.

It is kept in a file: the import is one transaction, so nobody would see it in the database, and on
SQLite nothing else can be written meanwhile. The lock on that file ends with a worker that dies.
"""

import fcntl
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from django.conf import settings

AT_ONCE = 500

Report = Callable[[float], None]  # how much of a step is done, from 0 to 1
Item = TypeVar("Item")


def unreported(share: float) -> None:
    pass


def batches(items: Sequence[Item], report: Report = unreported) -> Iterator[Sequence[Item]]:
    for start in range(0, len(items), AT_ONCE):
        report(start / len(items))
        yield items[start : start + AT_ONCE]


@contextmanager
def claimed(import_id: int) -> Iterator[Callable[[int], object] | None]:
    """Gives a function that takes the percent done, or None while another worker is at it."""
    path = _path(import_id)
    path.parent.mkdir(exist_ok=True)
    with os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT, 0o600), "r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            yield None
            return
        try:
            yield lambda percent: os.pwrite(file.fileno(), b"%3d" % percent, 0)
        finally:
            path.unlink(missing_ok=True)


def percent_done(import_id: int) -> int | None:
    """None until a worker has begun."""
    with suppress(OSError, ValueError):
        return int(_path(import_id).read_bytes())
    return None


def _path(import_id: int) -> Path:
    return Path(settings.DATA_DIR, "workers", f"import-{import_id}")
