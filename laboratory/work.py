"""Work for the workers. The row is the job: a message only says that now is a good time."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from laboratory.refusals import Refusal

logger = logging.getLogger(__name__)


def queue(send: Callable[[int], object], row_id: int) -> None:
    """Sends a task's message after the commit. If that fails, the sweep sends it later."""

    def send_now() -> None:
        try:
            send(row_id)
        except Exception as error:  # each transport has errors of its own
            logger.warning("The broker took no message, so the sweep will send it: %r", error)

    transaction.on_commit(send_now)


@contextmanager
def noting_failure(owed: QuerySet[Any]) -> Iterator[None]:
    """Keeps the cause of a failure on the row that is still owed, where its page shows it."""
    try:
        yield
    except Refusal as refusal:
        owed.update(failure=refusal.message)
        raise
    except Exception as error:
        owed.update(failure=f"{type(error).__name__}: {error}")
        raise
