"""How the lab's machinery is doing."""

from dataclasses import dataclass
from typing import Any

from labcal.backup import LastBackup, last_backup
from labcal.celery import queue_lengths
from labcal.operations import workers
from labcal.operations.jobs import JOBS, Job
from laboratory.models import Mail, Role, User
from laboratory.work import QUEUES

FAILURES_SHOWN = 10


@dataclass(frozen=True)
class Queue:
    name: str
    messages: int | None  # None while the broker is down
    workers: list[str]


@dataclass(frozen=True)
class Work:
    name: str
    title: str
    owed: int
    failed: int
    failures: list[Any]  # the oldest of the rows that failed


@dataclass(frozen=True)
class Status:
    queues: list[Queue]
    work: list[Work]
    mail_given_up: int
    last_backup: LastBackup | None

    @property
    def broker_is_up(self) -> bool:
        return broker_is_up(self.queues)

    @property
    def has_failures(self) -> bool:
        return any(work.failed for work in self.work)


def queues() -> list[Queue]:
    """Asks nothing of the database."""
    try:
        lengths = queue_lengths()
    except Exception:  # each transport has errors of its own
        lengths = {}
    alive = workers.alive()
    return [
        Queue(name, lengths.get(name), [worker.name for worker in alive if worker.queue == name])
        for name in QUEUES
    ]


def broker_is_up(queues: list[Queue]) -> bool:
    return all(queue.messages is not None for queue in queues)


def status_for(user: User) -> Status:
    user.require(Role.ADMINISTRATOR)
    given_up = Mail.objects.filter(state=Mail.State.FAILED).count()
    return Status(queues(), [_work_of(job) for job in JOBS], given_up, last_backup())


def _work_of(job: Job) -> Work:
    failed = job.failed()
    oldest = list(failed[:FAILURES_SHOWN])
    return Work(job.name, str(job.title), job.owed().count(), failed.count(), oldest)
