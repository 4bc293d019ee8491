"""Work for the workers. The row is the job: a message only says that now is a good time."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ParamSpec

from celery import Task, shared_task
from django.db import transaction
from django.db.models import QuerySet

from laboratory.files import NO_ROOM, Unwritable
from laboratory.refusals import Refusal

# Slow work has queues of its own. A task names its queue: `@task_in(LONG)`.
RESULTS = "results"  # what is done in a moment, while a person waits; the default
DOCUMENTS = "documents"  # PDFs and mail
LONG = "long"  # what may take minutes
QUEUES = (RESULTS, DOCUMENTS, LONG)

Takes = ParamSpec("Takes")

logger = logging.getLogger(__name__)


def task_in(queue: str) -> Callable[[Callable[Takes, None]], "Task[Takes, None]"]:
    """`shared_task`, routed by `queue_of`: Celery's own `queue=` is deprecated."""
    return shared_task(waits_in=queue)  # type: ignore[call-overload, no-any-return]


def queue_of(task: object) -> str:
    return getattr(task, "waits_in", RESULTS)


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
    except Exception as error:
        owed.update(failure=_cause_of(error))
        raise


def _cause_of(error: Exception) -> str:
    if isinstance(error, OSError) and error.errno in NO_ROOM:  # rendering writes temporary files
        error = Unwritable.because(error)
    if isinstance(error, Refusal):
        return error.message
    return f"{type(error).__name__}: {error}".replace("\0", "")
