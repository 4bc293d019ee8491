import json

import pytest

from instruments.models import Session
from tests.bench import (
    METHODS,
    assert_matches_case,
    case,
    complete_draft,
    edit,
    if_match,
    paths_of,
    with_cell,
)

SESSIONS = "/api/v1/sessions/"


@pytest.fixture
def url(draft):
    return f"{SESSIONS}{draft.pk}/"


def test_what_a_get_returns_a_post_accepts(api, calibrator, url):
    client = api(calibrator)
    original = client.get(url).json()

    copy = client.post(SESSIONS, original)

    assert copy.status_code == 201
    assert copy.json() | {"id": original["id"], "number": original["number"]} == original


def test_a_write_needs_the_etag_that_was_read(api, calibrator, url):
    client, change = api(calibrator), {"remarks": "x"}
    etag = client.get(url)["ETag"]

    assert client.patch(url, change).status_code == 428
    assert client.patch(url, change, headers={"If-Match": "*"}).status_code == 412
    written = client.patch(url, change, headers={"If-Match": f"W/{etag}"})
    assert (written.status_code, written["ETag"]) == (200, client.get(url)["ETag"])
    assert client.patch(url, change, headers={"If-Match": etag}).status_code == 412


def test_a_json_number_keeps_its_digits(api, calibrator, draft, url):
    body = '{"items": {"diameter": [{"nominal": 20, "readings": [20.00, 2.002e1, 19.90]}]}}'

    reply = api(calibrator).patch(
        url, body, content_type="application/json", headers=if_match(draft)
    )

    assert reply.json()["items"]["diameter"][0]["readings"] == ["20.00", "2.002e1", "19.90"]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        *(("force.1.readings.2", text) for text in ("1,234", "abc", "1e999", "NaN", "\0")),
        ("force.1.unit", "furlong"),
        ("force.1.colour", "red"),
        ("weight", []),
    ],
)
def test_what_cannot_be_read_is_refused_at_its_cell(api, calibrator, draft, url, cell, text):
    body = json.dumps({"items": with_cell(draft.items, cell, text)})

    reply = api(calibrator).patch(
        url, body, content_type="application/json", headers=if_match(draft)
    )

    assert (reply.status_code, paths_of(reply)) == (400, [f"items.{cell}"])
    assert Session.objects.get().items == draft.items


@pytest.mark.parametrize(
    ("body", "path"),
    [
        ({"device": 10**30}, "device"),
        ({"device": True}, "device"),
        ({"method": ["x"]}, "method"),
        ({"method": "delineator-bath"}, "method"),
        ({"calibrated_on": "2026-13-45"}, "calibrated_on"),
        ({"standards": {"caliper": 0}}, "standards.caliper"),
        ({"standards": {"ruler": []}}, "standards.ruler"),
        ({"enviroment": {}}, "enviroment"),
        ({"items": []}, "items"),
        ({"place": "a\0b"}, "place"),
    ],
)
def test_a_faulty_field_is_named(api, calibrator, draft, url, body, path):
    reply = api(calibrator).patch(url, body, headers=if_match(draft))

    assert (reply.status_code, paths_of(reply)) == (400, [path])


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ("{", 400),
        ('{"details": {"a": "\\ud800"}}', 400),
        ("[" * 10_000, 400),
        ('"' + "x" * 2**21 + '"', 413),
    ],
    ids=["broken", "half a character", "deep", "large"],
)
def test_a_body_that_cannot_be_read_gets_the_one_shape_of_errors(api, calibrator, body, status):
    reply = api(calibrator).post(SESSIONS, body, content_type="application/json")

    assert (reply.status_code, set(reply.json())) == (status, {"code", "message", "problems"})


def test_each_step_says_why_it_is_refused(api, calibrator, verifier, draft, url):
    def step(user, name, **headers):
        return api(user).post(f"{url}{name}/", headers=headers).status_code

    assert step(verifier, "submit", **if_match(draft)) == 403
    assert step(verifier, "verify", **if_match(draft)) == 409
    assert step(calibrator, "submit") == 428
    assert step(calibrator, "submit", **if_match(draft)) == 200
    assert step(calibrator, "verify", **if_match(draft)) == 403
    assert step(verifier, "verify", **if_match(draft)) == 409  # no worker has computed it
    assert step(verifier, "return", **if_match(draft)) == 400  # no reason


def test_a_zero_reference_stops_the_submission_at_its_cell(api, calibrator, device):
    draft = complete_draft(calibrator, device, "compression-recovery", deviation="anything")
    draft = edit(calibrator, draft, items=with_cell(draft.items, "force.2.reference.1", "0"))

    reply = api(calibrator).post(f"{SESSIONS}{draft.pk}/submit/", headers=if_match(draft))

    assert (reply.status_code, paths_of(reply)) == (400, ["items.force.2.reference.1"])


@pytest.mark.parametrize("code", METHODS)
def test_evaluate_is_the_twin_of_compute(api, calibrator, code):
    reply = api(calibrator).post(f"/api/v1/methods/{code}/evaluate/", case(f"{code}.complete"))

    assert reply.json()["problems"] == []
    assert_matches_case(reply.json(), f"{code}.complete")


def test_evaluate_takes_no_path_for_a_method(api, calibrator):
    record = case("coating-adhesion.complete") | {"method": "library/coating-adhesion.toml"}

    reply = api(calibrator).post("/api/v1/methods/coating-adhesion/evaluate/", record)

    assert (reply.status_code, paths_of(reply)) == (400, ["method"])
