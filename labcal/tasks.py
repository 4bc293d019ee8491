import sqlite3
from contextlib import closing
from typing import Any

from celery import shared_task
from celery.signals import worker_ready, worker_shutdown
from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore

from labcal import schema
from labcal.operations import workers
from laboratory.models import Tally


@shared_task
def tidy() -> None:
    Tally.objects.lapsed().delete()
    SessionStore.clear_expired()
    workers.forget_dead()
    schema.refresh_statistics()
    if settings.CELERY_BROKER_URL == settings.EMBEDDED_BROKER_URL:
        _forget_delivered_messages()


def _forget_delivered_messages() -> None:
    """The embedded transport only marks a message as taken, so its file would grow for ever."""
    with closing(sqlite3.connect(settings.QUEUE_FILE, timeout=30)) as queue, queue:
        queue.execute("DELETE FROM kombu_message WHERE NOT visible")


@worker_ready.connect
def begin_rounds(sender: Any, **_: Any) -> None:
    rounds = workers.Rounds(list(sender.app.amqp.queues.consume_from))
    worker_shutdown.connect(rounds.stop, weak=False)
    rounds.start()
