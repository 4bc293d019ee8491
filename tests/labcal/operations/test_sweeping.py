import pytest

from certificates.models import Certificate
from certificates.tasks import issue
from labcal.celery import app, queue_lengths
from labcal.operations.jobs import JOBS
from labcal.operations.sweeping import Sweep
from labcal.operations.workers import Rounds


@pytest.fixture
def take():
    """Empties the real broker's queues, as a worker would, and says what was in `documents`."""

    def take():
        waiting = queue_lengths()["documents"]
        app.control.purge()
        return waiting

    take()
    return take


def test_only_results_wait_in_the_queue_for_results():
    routes = {
        job.name: job.queue for job in JOBS if job.name in ("results", "certificates", "mail")
    }

    assert routes == {"results": "results", "certificates": "documents", "mail": "documents"}


def test_no_message_piles_up_behind_a_backlog(approved, take):
    sweep = Sweep(["documents"])
    for _ in range(5):
        sweep()

    assert take() == 1


def test_a_worker_sweeps_only_its_own_queues(approved, take):
    Sweep(["results", "long"])()

    assert take() == 0


def test_a_job_that_stays_owed_is_sent_less_and_less_often(approved, take, monkeypatch):
    sweep, sent = Sweep(["documents"]), []
    monkeypatch.setattr(issue, "delay", lambda _: sent.append(number))
    for number in range(1, 201):  # noqa: B007
        sweep()
    Certificate.objects.update(state="void")
    sweep()

    assert sent == [1, 2, 4, 8, 16, 32, 64, 128, 192]


@pytest.mark.django_db(transaction=True)
def test_of_two_workers_on_a_queue_one_sweeps_at_a_time():
    first, second, swept = Rounds(["documents"]), Rounds(["documents"]), []
    first._show_life()
    first.sweep = second._sweep_if_idle  # the second's round falls within the first's
    second.sweep = lambda: swept.append(second)

    first._sweep_if_idle()
    assert swept == []

    second._sweep_if_idle()
    assert swept == [second]
    first.stop()
