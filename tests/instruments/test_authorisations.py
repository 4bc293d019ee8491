from datetime import timedelta

import pytest

from certificates.actions import approve, approve_several
from certificates.reviewing.history import History
from instruments.actions.records.review import submit, verify
from instruments.authorisations.actions import authorise
from instruments.tasks import compute
from laboratory.actions.people import save_person
from laboratory.refusals import Forbidden
from tests.bench import PASSWORD, paths_of


@pytest.fixture
def allow(admin, today):
    def allow(person, method="coating-adhesion", start=0, end=0):
        days = {"valid_from": today + timedelta(start), "valid_until": today + timedelta(end)}
        terms = {"role": person.roles[0], "method": method} | days
        authorise(admin, person, {"authorisations": [terms]})

    return allow


def test_each_signature_needs_its_method_on_its_day(allow, calibrator, verifier, approver, draft):
    for person, sign in (
        (calibrator, submit),
        (verifier, verify),
        (approver, lambda *signing: approve(*signing, PASSWORD)),
    ):
        for wrong in (
            {"method": "delineator-bath"},
            {"start": 1, "end": 9},
            {"start": -9, "end": -1},
        ):
            allow(person, **wrong)
            with pytest.raises(Forbidden, match="not authorised"):
                sign(person, draft, draft.revision)
        allow(person)
        sign(person, draft, draft.revision)
        compute(draft.pk)
        draft.refresh_from_db()

    assert draft.state == "approved"


def test_a_person_is_offered_only_what_they_may_sign(allow, approver, verified, pages):
    browser, box = pages(approver), f'value="{verified.pk}:{verified.revision}"'
    assert verified.number in browser.get("/").text
    assert box in browser.get("/approvals/").text

    allow(approver, "delineator-bath")

    assert verified.number not in browser.get("/").text
    assert box not in browser.get("/approvals/").text
    (outcome,) = approve_several(approver, [(verified, verified.revision)], PASSWORD)
    assert outcome.refusal.code == "not_authorised"


def test_an_authorisation_comes_and_goes_with_its_role(allow, admin, verifier, today):
    allow(verifier)
    save_person(admin, verifier, {"post": "工程师"})
    save_person(admin, verifier, {"is_verifier": False, "is_approver": True})

    history = History(admin, verifier)
    events = history.told(history.events.filter(action="authorised").reverse())
    method = f"Verifier, {events[1].changes[1].name.split(', ', 1)[1]}"
    assert "adhesion" in method.lower()
    assert [[(c.name, c.old, c.new) for c in event.changes] for event in events] == [
        [("Verifier, All methods", "", f"{today} – …")],
        [("Verifier, All methods", f"{today} – …", ""), (method, "", f"{today} – {today}")],
        [(method, f"{today} – {today}", ""), ("Approver, All methods", "", f"{today} – …")],
    ]


def test_only_an_administrator_authorises_and_a_fault_names_its_row(
    api, admin, verifier, owner, yesterday
):
    url, program = f"/api/v1/people/{verifier.pk}/authorisations/", api(admin)
    before = api(verifier).get(url).json()
    (terms,) = before["authorisations"]

    assert api(verifier).put(url, before, "json").status_code == 403
    assert api(owner).get(url).status_code == 403
    for field, wrong in (("role", "approver"), ("method", "none"), ("valid_until", yesterday)):
        refused = program.put(url, {"authorisations": [terms, terms | {field: wrong}]}, "json")
        assert paths_of(refused) == [f"authorisations.1.{field}"]
    assert program.get(url).json() == before
    assert program.put(url, {"authorisations": []}, "json").json() == {"authorisations": []}
