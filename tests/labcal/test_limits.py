"""Each limit of docs/limits.md, at it and far beyond it, in a process that is short of memory."""

import io
import multiprocessing
import resource
from functools import partial
from itertools import chain, repeat
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import psutil
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.actions.outside import save_outside
from instruments.models import OutsideCalibration
from tests.bench import case

MB = 2**20
SPARE_MEMORY = 300 * MB
FAR = 600  # MB, twice what the process may take


def capped(send):
    """The status and text of a reply, from a child that borrows this test's connection."""

    def child():
        most = psutil.Process().memory_info().vms + SPARE_MEMORY
        resource.setrlimit(resource.RLIMIT_AS, (most, most))
        try:
            reply = send()
            outgoing.send((reply.status_code, reply.content.decode()[:5000]))
        except BaseException as error:
            outgoing.send((None, repr(error)))

    incoming, outgoing = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    outgoing.close()
    with incoming:
        answer = incoming.recv()
    process.join()
    return answer


class Stream(io.RawIOBase):
    """A body that is made as it is read."""

    def __init__(self, parts):
        self.parts, self.rest = parts, memoryview(b"")

    def readable(self):
        return True

    def readinto(self, buffer):
        self.rest = self.rest or memoryview(next(self.parts, b""))
        size = min(len(buffer), len(self.rest))
        buffer[:size], self.rest = self.rest[:size], self.rest[size:]
        return size


def streamed(client, verb, url, kind, head, size, tail):
    """Sends `size` spaces between the head and the tail."""
    parts = chain([head], repeat(b" " * MB, size // MB), filter(None, [b" " * (size % MB), tail]))
    body = {"wsgi.input": io.BufferedReader(Stream(parts))}
    body["CONTENT_LENGTH"] = str(len(head) + size + len(tail))
    return capped(lambda: client.generic(verb, url, head, kind, **body))


@pytest.fixture
def program(api, calibrator):
    client = api(calibrator)
    client.get("/api/v1/methods/")  # so that no child spends its time on imports
    return client


def test_the_cap_is_real():
    assert capped(lambda: bytearray(FAR * MB)) == (None, "MemoryError()")


def test_an_upload_may_have_20_mb(program, calibrator, device, today):
    values = {"issuer": "计量院", "calibrated_on": today}
    outside = save_outside(calibrator, OutsideCalibration(device=device), values)
    url = f"/api/v1/outside-calibrations/{outside.pk}/scan/"
    head = b'--B\r\nContent-Disposition: form-data; name="scan"; filename="a.pdf"\r\n\r\n%PDF-'

    def upload(size):
        kind = "multipart/form-data; boundary=B"
        return streamed(program, "PUT", url, kind, head, size - 5, b"\r\n--B--\r\n")

    assert upload(20 * MB)[0] == 200
    for size in (20 * MB + 1, FAR * MB):
        status, text = upload(size)
        assert (status, '"path":"scan"' in text, "20 MB" in text) == (400, True, True), text


def test_a_body_may_have_2_mb(program, pages, calibrator, draft):
    browser = pages(calibrator)
    json, form = "application/json", "application/x-www-form-urlencoded"
    for client, url, kind, head, tail in (
        (program, "/api/v1/customers/", json, b'{"name": "A"', b"}"),
        (browser, f"/sessions/{draft.pk}/edit/save/", json, b'{"revision": 0', b"}"),
        (browser, "/customers/add/", form, b"name=B&address=", b""),
    ):
        room = 2 * MB - len(head + tail)
        status, text = streamed(client, "POST", url, kind, head, room, tail)
        assert status in (200, 201, 302), (url, text)
        for size in (room + 1, FAR * MB):
            status, text = streamed(client, "POST", url, kind, head, size, tail)
            assert (status, "2 MB" in text) == (413 if client is program else 400, True), (
                url,
                text,
            )


def record(readings=3, reading="5.01"):
    whole = case("coating-adhesion.complete")
    item, rows = next(iter(whole["items"].items()))
    row = rows[0] | {"readings": [reading] * readings}
    return "methods/coating-adhesion/evaluate/", whole | {"items": {item: [row]}}


def budget(model="x", inputs=1, value="1", trials=None):
    names = ["x", *(f"x{n}" for n in range(1, inputs))]
    body = {
        "model": model if inputs == 1 else "+".join(names[:200]),
        "inputs": {name: {"value": value, "distribution": "normal", "u": "0.1"} for name in names},
    }
    return "budgets/evaluate/", body | ({"monte_carlo": {"trials": trials}} if trials else {})


LIMITS = {  # what is sent, the most that passes, what is far too much, and the words that say so
    "readings": (lambda n: record(readings=n), 20_000, 250_000, "20000"),
    "a reading's length": (lambda n: record(reading="5.".ljust(n, "1")), 40, 600_000, "40 char"),
    "a reading's exponent": (lambda n: record(reading=f"1e{n}"), 100, 10**30, "100"),
    "a value's length": (lambda n: budget(value="5.".ljust(n, "1")), 40, 2_000_000, "40 char"),
    "a value's exponent": (lambda n: budget(value=f"1e-{n}"), 100, 10**30, "100"),
    "a formula's length": (lambda n: budget("x".ljust(n - 2) + "+1"), 2000, 2_000_000, "2000"),
    "a formula's depth": (lambda n: budget("-(" * (n - 1) + "x" + ")" * (n - 1)), 50, 660, "50"),
    "inputs": (lambda n: budget(inputs=n), 200, 30_000, "200"),
    "trials": (lambda n: budget(trials=n), 10**7, 10**15, "10000000"),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_what_is_at_a_limit_passes_and_what_is_far_beyond_is_refused_by_name(program, limit):
    request, most, far, words = LIMITS[limit]

    def send(size):
        route, body = request(size)
        return capped(lambda: program.post(f"/api/v1/{route}", body))

    status, text = send(most)
    assert status == 200, text
    status, text = send(far)
    assert (status, words in text.replace(",", "")) == (400, True), text


@pytest.mark.parametrize("number", ["NaN", "Infinity", "-inf"])
def test_a_number_must_be_finite(program, number):
    for route, body in (record(reading=number), budget(value=number)):
        assert program.post(f"/api/v1/{route}", body).status_code == 400


def workbook_of(row, times):
    plain, packed = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(plain)
    with ZipFile(plain) as old, ZipFile(packed, "w", ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            head, tag, tail = old.read(name).partition(b"<sheetData>")
            with new.open(name, "w") as part:
                part.writelines([head, tag, *repeat(row * 1000, times // 1000 * bool(tag)), tail])
    return packed.getvalue()


def test_a_table_is_refused_before_it_fills_the_memory(program, draft):
    cell = b"<c><v>1</v></c>"
    for content, limit in (
        (b"1,2\n" * 4_000_000, "200000"),
        (b"1," * 9_000_000, "1000"),
        (b"<table><tr>" + b"<td>1" * 3_000_000, "1000"),
        (workbook_of(b"<row>" + cell * 5 + b"</row>", 201_000), "200000"),
        (workbook_of(cell, 3_000_000), "1000"),
        (workbook_of(b" " * 1024, 210_000), "200 MB"),
    ):
        sent = {"session": draft.pk, "file": SimpleUploadedFile("log.xls", content)}
        status, text = capped(partial(program.post, "/api/v1/logger-files/", sent, "multipart"))
        assert (status, limit in text) == (400, True), text
