"""A count of the work that formulas cause, so that none can take a machine's time or memory.

A step is about one operation on one reading. It is counted and not timed, so that what passes on
one machine passes on all.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class ExhaustedError(Exception):
    """No refusal, so that nothing on the way takes it for the fault of one value and goes on."""


@dataclass
class _Allowance:
    left: int


_CURRENT: ContextVar[_Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def allowing(steps: int) -> Iterator[None]:
    """Within another allowance, that one holds."""
    token = _CURRENT.set(_CURRENT.get() or _Allowance(steps))
    try:
        yield
    finally:
        _CURRENT.reset(token)


def spend(steps: int) -> None:
    if allowance := _CURRENT.get():
        allowance.left -= steps
        if allowance.left < 0:
            raise ExhaustedError
