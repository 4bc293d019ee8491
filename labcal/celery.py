import os
from typing import Any

from celery import Celery, signals
from kombu import Queue

from labcal.running.logs import request_id
from laboratory.work import QUEUES, RESULTS, queue_of

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labcal.settings")

app = Celery("labcal")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.add_defaults(
    lambda: {
        "task_queues": [Queue(name, routing_key=name) for name in QUEUES],
        "task_default_queue": RESULTS,
        "task_routes": [lambda name, *_, **__: {"queue": queue_of(app.tasks[name])}],
    }
)
app.autodiscover_tasks()
app.set_default()  # for every thread of a web server, not only the one that imported this


def queue_lengths() -> dict[str, int]:
    """How many messages wait in each queue. It makes the queues that the broker lacks."""
    with app.pool.acquire(block=True) as connection:
        channel = connection.default_channel  # type: ignore[attr-defined]
        return {name: channel.queue_declare(name).message_count for name in QUEUES}


@signals.setup_logging.connect
def keep_our_logging(**_: Any) -> None:
    """Celery replaces the settings' logging unless this signal has a receiver."""


@signals.before_task_publish.connect
def send_request_id(headers: dict[str, Any], **_: Any) -> None:
    headers["request_id"] = request_id.get()


@signals.task_prerun.connect
def take_request_id(task: Any, **_: Any) -> None:
    request_id.set(task.request.get("request_id", "-"))


@signals.task_postrun.connect
def drop_request_id(**_: Any) -> None:
    request_id.set("-")
