from datetime import timedelta

import pytest

from instruments.actions.outside import save_outside
from instruments.actions.records.review import return_session
from instruments.models import OutsideCalibration, Standard
from labcal.demo.register import LAPSING, add_standard
from laboratory.actions.people import save_person
from tests.shelves import shelve


@pytest.fixture
def home(pages):
    def home(user, part="mine"):
        excerpts = pages(user).get("/").context[part]
        return {str(each.title): [row.record for row in each.table.rows] for each in excerpts}

    return home


def test_nobody_is_asked_to_verify_their_own_readings(home, admin, calibrator, verifier, submitted):
    save_person(admin, calibrator, {"is_verifier": True})

    assert home(verifier) == {"Waiting for verification": [submitted]}
    assert home(calibrator) == {}


def test_a_verifier_is_asked_to_approve_only_where_the_lab_allows_it(
    home, admin, lab, verifier, approver, verified
):
    save_person(admin, verifier, {"is_approver": True})
    assert (home(approver), home(verifier)) == ({"Waiting for approval": [verified]}, {})

    lab.verifier_may_approve = True
    lab.save()
    assert home(verifier) == home(approver)


def test_a_returned_record_comes_back_with_its_reason(home, pages, calibrator, verifier, submitted):
    return_session(verifier, submitted, submitted.revision, "再核对一遍")

    assert home(calibrator) == {"Returned to you": [submitted]}
    assert "再核对一遍" in pages(calibrator).get("/").text


@pytest.mark.parametrize(("days_left", "is_shown"), [(-1, True), (30, True), (31, False)])
def test_the_lab_has_thirty_days_notice(home, admin, device, today, days_left, is_shown):
    last_day = today + timedelta(days_left)
    standard = add_standard(admin, LAPSING, today - timedelta(100))
    standard.certificates.update(valid_until=last_day)
    elsewhere = {"issuer": "计量院", "calibrated_on": today - timedelta(100), "due_on": last_day}
    save_outside(admin, OutsideCalibration(device=device), elsewhere)

    shown = {"Standards about to lapse": [standard], "Devices due": [device]}
    assert home(admin, "the_labs") == (shown if is_shown else {})


def test_the_checklist_follows_a_new_lab_to_its_first_certificate(
    request, pages, admin, hire, today
):
    def done():
        return [step.is_done for step in pages(admin).get("/").context["steps"]]

    hire("everything", "calibrator", "verifier", "approver")
    Standard.objects.create(name="no certificate", number="0")
    assert done() == [False] * 6

    Standard.objects.all().delete()
    verified = request.getfixturevalue("verified")
    assert done() == [False, True, True, True, True, False]

    shelve(verified.device, today)
    assert done() == []
