from datetime import date

import pytest
from django.core.files.storage import default_storage

from certificates.actions import approve, void
from certificates.documents import certificate_in
from certificates.models import Certificate
from certificates.tasks import issue
from instruments.actions.records.review import submit, verify
from instruments.actions.register import save_customer
from instruments.models import Session
from instruments.tasks import compute
from laboratory.actions.lab import save_lab
from laboratory.files import Unwritable
from laboratory.models import AuditEvent, Lab
from laboratory.refusals import Forbidden, Invalid, Stale, WrongState
from tests.bench import PASSWORD, paths_of, verified_record


@pytest.fixture
def next_certificate(calibrator, verifier, approver, device):
    def next_certificate(**values):
        session = verified_record(calibrator, verifier, device, **values)
        return approve(approver, session, session.revision, PASSWORD)

    return next_certificate


def test_approving_asks_for_the_password_again(approver, verified):
    with pytest.raises(Invalid) as refused:
        approve(approver, verified, verified.revision, "not it")

    assert paths_of(refused) == ["password"]
    assert not Certificate.objects.exists()


def test_approving_twice_gives_one_certificate(approver, verified, approved):
    with pytest.raises(WrongState):
        approve(approver, verified, verified.revision, PASSWORD)

    assert list(Certificate.objects.all()) == [approved]


def test_the_approver_signs_the_revision_that_they_saw(approver, verified):
    with pytest.raises(Stale):
        approve(approver, verified, verified.revision - 1, PASSWORD)


def test_whoever_entered_the_readings_does_not_approve(hire, verifier, device):
    both = hire("both", "calibrator", "approver")
    session = verified_record(both, verifier, device)

    with pytest.raises(Forbidden):
        approve(both, session, session.revision, PASSWORD)


def test_the_lab_says_whether_its_verifier_may_approve(admin, lab, hire, calibrator, device):
    both = hire("both", "verifier", "approver")
    session = verified_record(calibrator, both, device)
    with pytest.raises(Forbidden):
        approve(both, session, session.revision, PASSWORD)

    save_lab(admin, lab, {"verifier_may_approve": True})
    assert approve(both, session, session.revision, PASSWORD).approver == both


def test_numbers_follow_the_pattern_from_the_starting_number_and_restart_each_year(
    admin, lab, monkeypatch, next_certificate, today
):
    save_lab(admin, lab, {"number_pattern": "校字{YYYY}/{NNN}", "first_number": 999})
    numbers = [next_certificate().number, next_certificate().number]
    save_lab(admin, lab, {"first_number": 5000})  # too late for a series that has begun
    numbers.append(next_certificate().number)
    monkeypatch.setattr(Lab, "today", lambda lab: date(today.year + 1, 1, 1))
    numbers.append(next_certificate(received_on=today, calibrated_on=today).number)

    year = today.year
    assert numbers == [
        *(f"校字{year}/999", f"校字{year}/1000", f"校字{year}/1001"),
        f"校字{year + 1}/001",
    ]


def test_a_new_pattern_cannot_reuse_a_number(admin, lab, next_certificate):
    save_lab(admin, lab, {"number_pattern": "A{NN}"})
    next_certificate()
    save_lab(admin, lab, {"number_pattern": "A0{N}"})

    with pytest.raises(WrongState, match="A01"):
        next_certificate()


def test_a_character_that_cannot_be_printed_takes_no_number(admin, customer, next_certificate):
    save_customer(admin, customer, {"name": "甲\U0001f9ea公司"})
    with pytest.raises(Invalid) as refused:
        next_certificate()
    assert paths_of(refused) == ["customer.name"]

    save_customer(admin, customer, {"name": "甲公司"})
    assert next_certificate().sequence == 1


def test_renaming_a_customer_changes_no_certificate(admin, customer, approved):
    save_customer(admin, customer, {"name": "改名之后"})

    assert Certificate.objects.get().snapshot.customer.name == "甲检测公司"


def test_a_verdict_and_an_interval_are_stated_only_where_agreed(next_certificate):
    plain = next_certificate().snapshot
    agreed = next_certificate(decision_rule="simple", interval_months=6).snapshot

    assert (plain.conformity, plain.interval_months) == (None, None)
    assert "conform to the limits stated. Decision rule: simple" in agreed.conformity.en
    assert agreed.interval_months == 6


@pytest.mark.parametrize("address", ["", "http://127.0.0.1:8000", "http://localhost"])
def test_without_a_public_address_the_qr_code_is_text(settings, next_certificate, today, address):
    settings.PUBLIC_URL = address
    certificate = next_certificate()

    assert certificate.snapshot.qr_text == f"{certificate.number}\n{today}\nSN-001"


def test_the_qr_code_opens_the_public_page(settings, next_certificate):
    settings.PUBLIC_URL = "https://lab.example.com"
    certificate = next_certificate()

    assert certificate.snapshot.qr_text == f"https://lab.example.com/v/{certificate.token}"


def test_a_task_delivered_again_leaves_the_pdf_as_it_is(issued):
    issue(issued.pk)

    assert certificate_in(default_storage.open(issued.pdf).read()) == issued
    assert len(default_storage.listdir("certificates")[1]) == 1
    assert [event.action for event in AuditEvent.objects.about(issued)] == ["approved", "issued"]


def test_a_failure_is_kept_for_the_page_until_the_work_is_done(settings, tmp_path, approved):
    settings.MEDIA_ROOT = tmp_path / "a file"
    settings.MEDIA_ROOT.touch()
    with pytest.raises(Unwritable):
        issue(approved.pk)
    assert "cannot be written to" in Certificate.objects.owed_pdf().get().failure

    settings.MEDIA_ROOT.unlink()
    issue(approved.pk)
    assert Certificate.objects.get(state="issued").failure == ""


def test_a_void_certificate_keeps_its_number_and_its_record_goes_back(
    calibrator, verifier, approver, approved
):
    void(approver, approved, "签名密钥不可用")
    issue(approved.pk)
    session = Session.objects.get()
    assert (session.state, session.return_reason) == ("draft", "签名密钥不可用")

    session = submit(calibrator, session, session.revision)
    compute(session.pk)
    session = verify(verifier, session, session.revision)
    approve(approver, session, session.revision, PASSWORD)
    states = Certificate.objects.order_by("sequence").values_list("sequence", "state")
    assert list(states) == [(1, "void"), (2, "approved")]


def test_an_issued_certificate_cannot_be_voided(approver, issued):
    with pytest.raises(WrongState):
        void(approver, issued, "too late")
