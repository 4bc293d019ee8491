"""The largest form, the bath with its 160 readings: recalculating it, saving it, and its weight."""

import gzip
import re
from collections.abc import Iterator
from dataclasses import asdict
from itertools import count
from urllib.parse import urljoin

from django.test import Client

from benchmarks.lab import EMPTY_REQUEST, demo_lab, signed_in
from benchmarks.measuring import Row, time_ratio
from instruments.form.outcome import basis_of
from instruments.models import Device, Session
from laboratory.models import User
from tests.bench import complete_draft

CELL = "items.temperature.0.scans.7.2"
REFERENCE = re.compile(r'(?:src|href)="(/static/[^"]+)"|(?:from|import) "(\.[^"]+)"')


class Typist:
    """Types a new reading into one cell, again and again."""

    def __init__(self, client: Client, session: Session) -> None:
        self.client, self.page = client, f"/sessions/{session.pk}/edit/"
        self.revision, self.old = session.revision, session.items["temperature"][0]["scans"][7][2]
        self.basis = asdict(basis_of(session))
        self.readings = (f"5.{n % 30 + 20}" for n in count())

    def send(self, action: str) -> dict:
        edit = {"path": CELL, "old": self.old, "new": next(self.readings)}
        message = {"revision": self.revision, "edits": [edit], "basis": self.basis}
        reply = self.client.post(f"{self.page}{action}/", message, "application/json").json()
        assert "items.temperature.1.upper_deviation.U" in reply["outcome"]["results"]
        return reply

    def save(self) -> None:
        reply = self.send("save")
        assert reply["revision"] == self.revision + 1
        self.revision, self.old = reply["revision"], reply["stored"][CELL]


def weight(client: Client, url: str, seen: set[str]) -> int:
    """The bytes sent for a page and all that it loads."""
    seen.add(url)
    response = client.get(url)
    assert response.status_code == 200, url
    sent = response.getvalue()
    text = (gzip.decompress(sent) if response.get("Content-Encoding") else sent).decode()
    loaded = (urljoin(url, "".join(found)) for found in REFERENCE.findall(text))
    return len(sent) + sum(weight(client, each, seen) for each in loaded if each not in seen)


def rows() -> Iterator[Row]:
    with demo_lab():
        client, calibrator = signed_in("calibrator"), User.objects.get(username="calibrator")
        session = complete_draft(calibrator, Device.objects.first(), "delineator-bath")
        typist, unit = Typist(client, session), "× an empty signed-in request"

        def empty() -> None:
            assert client.get(EMPTY_REQUEST).status_code == 200

        ratio = time_ratio(lambda: typist.send("calculate"), empty, calls=10)
        yield Row("Recalculating the bath's form", ratio, unit, at_most=5)
        ratio = time_ratio(typist.save, empty, calls=10)
        yield Row("Saving a cell of the bath's form, with its results", ratio, unit, at_most=10)
        size = weight(client, typist.page, set()) / 1000
        yield Row("The bath's form, with its scripts and styles", size, "KB", at_most=200)
