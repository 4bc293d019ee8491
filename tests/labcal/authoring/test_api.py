from instruments.authoring.sources import starter
from tests.bench import PASSWORD, paths_of

STARTER = starter("en")
DRAFTS = "/api/v1/method-drafts/"
METHOD = "/api/v1/methods/new-method/"


def seen(reply):
    return {"If-Match": reply["ETag"]}


def test_a_method_from_its_draft_to_its_retirement(api, calibrator, approver, device):
    author, signer = api(calibrator), api(approver)
    record = {"device": device.pk, "method": "new-method"}
    faulty = author.post(DRAFTS, {"source": "\nformat = "}, format="json")
    url = f"{DRAFTS}{faulty.json()['id']}/"
    assert [fault["line"] for fault in faulty.json()["review"]["faults"]] == [2]

    mended = faulty.json() | {"source": STARTER, "note": "New work"}
    assert author.patch(url, mended, format="json").status_code == 428
    saved = author.patch(url, mended, format="json", headers=seen(faulty))
    assert saved.json()["review"] == {"faults": [], "warnings": []}
    assert author.patch(url, mended, format="json", headers=seen(faulty)).status_code == 412
    assert author.get(METHOD).status_code == 404
    assert paths_of(author.post("/api/v1/sessions/", record, format="json")) == ["method"]

    signed = {"data": {"password": PASSWORD}, "format": "json", "headers": seen(saved)}
    assert author.post(f"{url}approve/", **signed).status_code == 403
    approved = signer.post(f"{url}approve/", **signed)
    assert (approved.json()["state"], approved.json()["version"]) == ("approved", 1)
    assert author.post(f"{url}discard/", headers=seen(approved)).status_code == 409
    [version] = author.get(METHOD).json()["versions"]
    assert (version["approved_by"], version["note"]) == (approver.pk, "New work")
    assert author.get(f"{METHOD}file/?version=1").getvalue() == STARTER.encode()
    assert author.post("/api/v1/sessions/", record, format="json").status_code == 201

    assert signer.post(f"{METHOD}retire/", {"reason": "Old"}, format="json").json()["retired_at"]
    assert paths_of(author.post("/api/v1/sessions/", record, format="json")) == ["method"]


def test_an_example_becomes_a_draft_that_customers_cannot_see(api, calibrator, owner, monkeypatch):
    monkeypatch.setattr("labcal.authoring.api.examples", lambda: {"small": STARTER})
    author = api(calibrator)
    for sent, path in (({}, "source"), ({"example": "large"}, "example")):
        assert paths_of(author.post(DRAFTS, sent, format="json")) == [path]

    draft = author.post(DRAFTS, {"example": "small"}, format="json")

    url = f"{DRAFTS}{draft.json()['id']}/"
    assert draft.json()["source"] == STARTER
    assert (api(owner).get(DRAFTS).json()["results"], api(owner).get(url).status_code) == ([], 404)
    assert author.post(f"{url}discard/", headers=seen(draft)).json()["state"] == "discarded"


def test_the_formats_schema_needs_no_token(client, db):
    assert "items" in client.get("/api/v1/method-schema/").json()["properties"]
