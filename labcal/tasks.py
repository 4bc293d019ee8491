import sqlite3
from contextlib import closing
from typing import Any

from celery import shared_task
from celery.signals import worker_ready
from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore

from certificates.models import Certificate
from certificates.tasks import issue
from instruments.models import Session
from instruments.tasks import compute
from laboratory.mail import deliver
from laboratory.models import Mail, Tally


@shared_task
def sweep() -> None:
    """Queues whatever is still owed, so that a lost message costs only time."""
    for pk in Session.objects.owed_results().order_by("pk").values_list("pk", flat=True):
        compute.delay(pk)
    for pk in Certificate.objects.owed_pdf().order_by("pk").values_list("pk", flat=True):
        issue.delay(pk)
    for pk in Mail.objects.owed().order_by("pk").values_list("pk", flat=True):
        deliver.delay(pk)
    Tally.objects.lapsed().delete()
    SessionStore.clear_expired()
    if settings.CELERY_BROKER_URL == settings.EMBEDDED_BROKER_URL:
        _forget_delivered_messages()


def _forget_delivered_messages() -> None:
    """The embedded transport only marks a message as taken, so its file would grow for ever."""
    with closing(sqlite3.connect(settings.QUEUE_FILE, timeout=30)) as queue, queue:
        queue.execute("DELETE FROM kombu_message WHERE NOT visible")


@worker_ready.connect
def sweep_at_start(**_: Any) -> None:
    sweep.delay()
