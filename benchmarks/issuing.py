"""Real workers on Redis issue 200 certificates: one worker, two, and two while 20 people type."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from itertools import cycle, islice, product

import psutil
import requests
from django.conf import settings
from django.db import connection

from benchmarks.lab import copy_of_the_lab, demo_lab, signed_in, using
from benchmarks.measuring import Row

# isort: split
from certificates.actions import approve
from certificates.models import Certificate
from instruments.models import Device, Session
from labcal.demo.register import examples
from labcal.demo.work import Bench
from labcal.running import serving
from laboratory.actions.people import save_person
from laboratory.models import User
from laboratory.work import DOCUMENTS
from tests.bench import PASSWORD, complete_draft
from tests.processes import ROOT, empty_redis, wait_for
from tests.settings import POSTGRES_URL

CERTIFICATES, WARM = 200, 20  # the first few pay for a worker's start, and are not timed
PEOPLE, PAUSE_SECONDS = 20, 0.5
CELLS = list(product(range(8), range(5)))  # each person's scans and sensors
PATIENCE_SECONDS = 900


def approve_all() -> None:
    bench = Bench()
    bench.approver.set_password(PASSWORD)
    for example in islice(cycle(examples().values()), CERTIFICATES):
        session = bench.verified(example, days_ago=1)
        approve(bench.approver, session, session.revision, PASSWORD)


def issued() -> int:
    return Certificate.objects.filter(issued_at__isnull=False).count()


@contextmanager
def running(command: list[str], redis_url: str, **options) -> Iterator[psutil.Process]:
    """With the product's own settings, on the lab that is in use."""
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "labcal.settings",
        "DATABASE_URL": f"{POSTGRES_URL}/{connection.settings_dict['NAME']}",
        "REDIS_URL": redis_url,
        "LABCAL_LOG_LEVEL": "warning",
        "PYTHONWARNINGS": "ignore",
    }
    with subprocess.Popen(
        [sys.executable, "-m", *command],
        env=environment,
        cwd=ROOT,
        stdout=subprocess.DEVNULL,
        **options,
    ) as process:
        try:
            yield psutil.Process(process.pid)
        finally:
            process.terminate()


@contextmanager
def workers(count: int) -> Iterator[tuple[list[psutil.Process], str]]:
    """On a copy of the lab, so that each run finds the same certificates owed."""
    with copy_of_the_lab() as copy, using(copy), empty_redis() as url, ExitStack() as stack:
        command = [*serving.WORKER, f"--queues={DOCUMENTS}"]
        yield [stack.enter_context(running(command, url)) for _ in range(count)], url


def issue_all(count: int) -> tuple[float, dict[int, float]]:
    """The seconds that it took, and the first worker's MB by the number issued so far."""
    memory = {}
    with workers(count) as (processes, _):

        def is_done() -> bool:
            memory[issued()] = processes[0].memory_info().rss / 1e6
            time.sleep(0.2)  # the workers need both cores
            return CERTIFICATES in memory

        wait_for(is_done, PATIENCE_SECONDS)
        times = sorted(Certificate.objects.values_list("issued_at", flat=True))
    return (times[-1] - times[WARM]).total_seconds(), memory


class Typist:
    """One of two people in a bath's record, who each type the scans of one temperature."""

    def __init__(self, number: int, session: Session) -> None:
        values = {"username": f"typist{number}", "name": "Calibrator", "is_calibrator": True}
        person = save_person(User.objects.get(username="admin"), User(), values)
        self.cookies = {name: c.value for name, c in signed_in(person.username).cookies.items()}
        self.session, self.row = session, number % 2
        degrees = (5, 50)[self.row]
        self.typed = {cell: f"{degrees}.{number:02}{n:02}" for n, cell in enumerate(CELLS)}
        self.errors, self.waits = 0, []

    def type(self, server: str) -> None:
        page, revision = f"{server}/sessions/{self.session.pk}/edit/", self.session.revision
        with requests.Session() as browser:
            browser.trust_env = False
            browser.cookies.update(self.cookies)
            browser.get(page, timeout=60).raise_for_status()
            browser.headers["X-CSRFToken"] = browser.cookies[settings.CSRF_COOKIE_NAME]
            for (scan, sensor), new in self.typed.items():
                time.sleep(PAUSE_SECONDS)
                path = f"items.temperature.{self.row}.scans.{scan}.{sensor}"
                edit = {"path": path, "old": self._scans(self.session)[scan][sensor], "new": new}
                message = {"revision": revision, "edits": [edit]}
                reply = browser.post(f"{page}save/", json=message, timeout=60)
                self.waits.append(reply.elapsed.total_seconds())
                if reply.status_code == 200 and reply.json()["stored"] == {path: new}:
                    revision = reply.json()["revision"]
                else:
                    self.errors += 1

    def lost(self) -> int:
        scans = self._scans(Session.objects.get(pk=self.session.pk))
        return sum(scans[scan][sensor] != new for (scan, sensor), new in self.typed.items())

    def _scans(self, session: Session) -> list[list[str]]:
        return session.items["temperature"][self.row]["scans"]


def typing_rows() -> Iterator[Row]:
    calibrator, device = User.objects.get(username="calibrator"), Device.objects.first()
    drafts = [complete_draft(calibrator, device, "delineator-bath") for _ in range(PEOPLE // 2)]
    typists = [Typist(number, drafts[number // 2]) for number in range(PEOPLE)]
    with workers(2) as (_, redis_url), serving.listen(0) as listener:
        command = [*serving.WEB_SERVER, f"--bind=fd://{listener.fileno()}"]
        server = f"http://127.0.0.1:{listener.getsockname()[1]}"
        with running(command, redis_url, pass_fds=[listener.fileno()]):
            before = wait_for(issued)
            with ThreadPoolExecutor(PEOPLE) as pool:
                list(pool.map(lambda typist: typist.type(server), typists))
            meanwhile = issued() - before
        lost = sum(typist.lost() for typist in typists)
        failed = Certificate.objects.exclude(failure="").count()
    work = f"{PEOPLE} people type {PEOPLE * len(CELLS)} readings while two workers issue"
    yield Row(work, sum(typist.errors for typist in typists) + failed, "errors", at_most=0)
    yield Row("Of those readings", lost, "lost", at_most=0)
    yield Row("Issued meanwhile", meanwhile, "certificates", at_least=1)
    waits = [wait for typist in typists for wait in typist.waits]
    yield Row("A save meanwhile, 95th percentile", statistics.quantiles(waits, n=20)[-1], "s")


def rows() -> Iterator[Row]:
    with demo_lab():
        approve_all()
        (one, memory), (two, _) = issue_all(1), issue_all(2)
        yield Row("One worker issues", (CERTIFICATES - WARM - 1) / one, "certificates a second")
        yield Row(f"Two workers on {CERTIFICATES} certificates", one / two, "× one", at_least=1.6)
        yield Row("A worker's memory, at its most", max(memory.values()), "MB", at_most=300)
        second, last = (
            statistics.median(mb for count, mb in memory.items() if start < count <= start + 50)
            for start in (50, 150)
        )
        yield Row("Its growth over 100 certificates", last - second, "MB", at_most=5)
        yield from typing_rows()
