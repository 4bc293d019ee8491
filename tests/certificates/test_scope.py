"""The accredited scope: who keeps it, what it does to a record, and what a certificate claims."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from certificates.freezing import snapshot_of
from certificates.printing import check_printable, draft_for_the_screen
from instruments.actions.methods import save_method
from instruments.actions.records.review import submit
from instruments.models import LabMethod
from instruments.tasks import compute
from laboratory.actions.lab import save_lab
from laboratory.models import AuditEvent
from tests.bench import assert_matches_case, case, complete_draft, paths_of, verified_record

BATH = "delineator-bath"
API, PAGE = f"/api/v1/methods/{BATH}/", f"/methods/{BATH}/scope/"
UPPER = {"item": "temperature", "result": "upper_deviation", "absolute": "0.3 ℃"}
EVERYWHERE = [
    UPPER,
    UPPER | {"result": "lower_deviation"},
    {"item": "height", "result": "height", "absolute": "0.1 mm"},
]
COLD = [row | {"to": "30 ℃"} for row in EVERYWHERE[:2]]


@pytest.fixture
def accredit(admin):
    return lambda rows: save_method(admin, LabMethod.objects.get(code=BATH), {"scope": rows})


@pytest.fixture
def load_mark(admin, lab):
    image = io.BytesIO()
    Image.new("RGB", (20, 20)).save(image, "PNG")
    mark = SimpleUploadedFile("mark.png", image.getvalue())
    return lambda: save_lab(admin, lab, {"accreditation_mark": mark})


def typed(*rows):
    cells = {f"scope-{n}-{key}": text for n, row in enumerate(rows) for key, text in row.items()}
    return {"scope-TOTAL_FORMS": len(rows), "scope-INITIAL_FORMS": 0} | cells


def test_only_an_administrator_keeps_the_scope_and_the_trail_tells(admin, approver, api, pages):
    assert api(approver).patch(API, {"scope": COLD}, format="json").status_code == 403
    assert pages(approver).post(PAGE, typed()).status_code == 403

    assert api(admin).patch(API, {"scope": COLD}, format="json").json()["scope"] == COLD

    event = AuditEvent.objects.about(LabMethod.objects.get(code=BATH)).last()
    assert event.says["changes"]["scope.1.absolute"] == [None, "0.3 ℃"]
    assert "Temperature: Lower deviation" in pages(approver).get(f"/methods/{BATH}/").text


@pytest.mark.parametrize(
    ("change", "key"),
    [({"absolute": "3 N"}, "absolute"), ({"result": "mass"}, "result"), ({"to": ["1"]}, "to")],
)
def test_a_faulty_row_is_refused_by_its_cell(admin, api, change, key):
    refused = api(admin).patch(API, {"scope": [UPPER, UPPER | change]}, format="json")

    assert paths_of(refused) == [f"scope.1.{key}"]


def test_the_page_stores_rows_and_keeps_what_it_refuses(admin, pages):
    browser = pages(admin)
    row = {"result": "temperature.upper_deviation", "of": "temperature.setting", "to": "30 ℃"}

    for wrong, said in [
        ({"absolute": "3 N"}, "cannot be converted to ℃"),
        ({"of": "height.height"}, "of the same item"),
        ({"result": ""}, "Choose one from the list"),
        ({}, "Give the CMC"),
    ]:
        page = browser.post(PAGE, typed({}, row | wrong))
        assert said in page.text
        assert 'value="30 ℃"' in page.text
    browser.post(PAGE, typed({}, row | {"absolute": "0.3 ℃"}))

    assert LabMethod.objects.get(code=BATH).scope == [COLD[0] | {"of": "setting"}]
    assert 'value="temperature.setting" selected' in browser.get(PAGE).text


def test_a_record_keeps_the_scope_of_its_submission(accredit, calibrator, verifier, device, pages):
    accredit(COLD)
    draft = complete_draft(calibrator, device, BATH)
    session = submit(calibrator, draft, draft.revision)
    accredit([])

    compute(session.pk)

    session.refresh_from_db()
    cold, hot = (row["upper_deviation"] for row in session.results["items"]["temperature"])
    assert (cold["U_text"], hot["U_text"], hot["outside_scope"]) == ("0.30", "0.11", True)
    review = pages(verifier).get(session.get_absolute_url()).text
    assert "2 uncertainties are raised to the lab’s CMC." in review
    assert "It is raised to the lab’s CMC." in review
    assert "5 results are outside the accredited scope" in review
    assert "upper_deviation · 0.3 ℃" in pages(verifier).get(f"/history/sessions/{session.pk}/").text


def test_the_form_applies_the_scope_and_the_rule(accredit, calibrator, device, pages):
    accredit(COLD)
    draft = complete_draft(calibrator, device, BATH, decision_rule="jjf1094")
    browser, form = pages(calibrator), f"/sessions/{draft.pk}/edit/"
    edit = {"path": "items.temperature.0.tolerance", "old": "", "new": "0.7"}
    sent = {"revision": 1, "edits": [edit], "basis": browser.get(form).context["state"]["basis"]}

    outcome = browser.post(f"{form}calculate/", sent, "application/json").json()["outcome"]

    cold, hot = (outcome["results"][f"items.temperature.{n}.upper_deviation"] for n in (0, 1))
    assert (cold["limit"], cold["outside"], hot["text"]) == ("±0.7 ℃ Undecided", False, "0.53 †")
    assert "Undecided" in outcome["notes"]["verdict"]
    assert "marked † are outside" in outcome["notes"]["items.temperature"]


@pytest.mark.parametrize(
    ("scope", "has_mark", "outside", "bears_mark", "marked"),
    [
        ([], False, "none", False, 0),
        (EVERYWHERE, True, "none", True, 0),
        (COLD, True, "some", True, 5),
        (COLD, False, "some", False, 5),
        ([], True, "all", False, 9),
        ([UPPER | {"from": "90 ℃"}], True, "all", False, 9),
    ],
)
def test_a_certificate_claims_no_more_than_the_scope_covers(
    accredit, load_mark, lab, calibrator, device, scope, has_mark, outside, bears_mark, marked
):
    accredit(scope)
    lab = load_mark() if has_mark else lab
    draft = complete_draft(calibrator, device, BATH)

    snapshot = snapshot_of(submit(calibrator, draft, draft.revision), lab)

    check_printable(snapshot)
    printed = draft_for_the_screen(snapshot)
    assert (snapshot.outside_scope, bool(snapshot.lab.accreditation_mark)) == (outside, bears_mark)
    assert printed.count("†</sup>") == marked
    assert ("Results marked † are outside" in printed) == bool(marked)
    assert ("All results in this certificate are outside" in printed) == (outside == "all")


def test_a_mark_loaded_after_the_submission_covers_nothing(load_mark, calibrator, verifier, device):
    session = verified_record(calibrator, verifier, device, BATH)

    snapshot = snapshot_of(session, load_mark())

    assert (snapshot.outside_scope, snapshot.lab.accreditation_mark) == ("all", "")


def test_the_twin_of_compute_knows_no_scope(accredit, admin, api):
    accredit(COLD)

    reply = api(admin).post(f"{API}evaluate/", case(f"{BATH}.complete"), format="json")

    assert_matches_case(reply.json(), f"{BATH}.complete")
