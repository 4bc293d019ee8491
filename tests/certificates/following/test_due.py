from datetime import date

import pytest

from certificates.actions import approve, replace, revoke
from certificates.following.due import due_between, not_in_the_lab
from certificates.tasks import issue
from instruments.actions.orders import save_order
from instruments.actions.outside import remove_outside, save_outside
from instruments.actions.records.review import submit, verify
from instruments.actions.register import save_device
from instruments.models import Device, Order, OutsideCalibration
from instruments.tasks import compute
from instruments.validity import last_valid_day
from tests.bench import PASSWORD, edit
from tests.shelves import shelve

MARCH, JUNE = date(2024, 3, 10), date(2024, 6, 1)


def due_on():
    return Device.objects.get().due_on


@pytest.fixture
def elsewhere(admin, device):
    def elsewhere(day, due_on):
        values = {"issuer": "计量院", "calibrated_on": day, "due_on": due_on}
        return save_outside(admin, OutsideCalibration(device=device), values)

    return elsewhere


def test_the_agreed_interval_comes_before_the_methods(device):
    assert due_on() is None
    shelve(device, MARCH)
    assert due_on() == date(2025, 3, 9)
    shelve(device, JUNE, interval_months=3)
    assert due_on() == date(2024, 8, 31)


@pytest.mark.parametrize("state", ["approved", "void", "revoked", "replaced"])
def test_only_a_certificate_that_stands_gives_a_due_date(device, state):
    shelve(device, MARCH)
    shelve(device, JUNE, state)

    assert due_on() == date(2025, 3, 9)


def test_the_latest_calibration_counts_whoever_made_it_and_whenever_it_was_entered(
    device, elsewhere
):
    elsewhere(date(2024, 4, 1), date(2030, 1, 1))
    shelve(device, MARCH)
    assert due_on() == date(2030, 1, 1)
    shelve(device, JUNE)
    assert due_on() == date(2025, 5, 31)


def test_a_device_calibrated_since_is_not_due(device, elsewhere):
    day = date(2025, 3, 9)
    shelve(device, MARCH)
    assert list(due_between(Device.objects.all(), day, day)) == [device]
    elsewhere(JUNE, None)
    assert list(due_between(Device.objects.all(), day, day)) == []
    assert list(due_between(Device.objects.all(), day, date(2025, 5, 31))) == [device]


def test_a_device_in_the_lab_needs_no_recall(admin, device, today):
    assert not_in_the_lab(Device.objects.all()).exists()
    values = {"customer": device.customer, "received_on": today, "lines": [{"device": device}]}
    save_order(admin, Order(), values)
    assert not not_in_the_lab(Device.objects.all()).exists()


def test_of_two_calibrations_on_one_day_ours_and_then_the_later_counts(device, elsewhere):
    elsewhere(MARCH, date(2030, 1, 1))
    shelve(device, MARCH, interval_months=6)
    shelve(device, MARCH, interval_months=1)

    assert due_on() == date(2024, 4, 9)
    assert list(due_between(Device.objects.all(), date(2024, 4, 10), date.max)) == []


def test_the_date_follows_an_outside_calibration_that_is_corrected_or_removed(
    admin, device, elsewhere
):
    shelve(device, MARCH)
    outside = elsewhere(JUNE, date(2030, 1, 1))
    assert due_on() == date(2030, 1, 1)
    save_outside(admin, outside, {"calibrated_on": date(2024, 1, 1)})
    assert due_on() == date(2025, 3, 9)
    save_outside(admin, outside, {"calibrated_on": JUNE, "due_on": date(2031, 1, 1)})
    assert due_on() == date(2031, 1, 1)
    remove_outside(admin, outside)
    assert due_on() == date(2025, 3, 9)


def test_the_date_follows_issue_replacement_and_revocation(
    calibrator, verifier, approver, device, approved, today
):
    shelve(device, MARCH)
    assert due_on() == date(2025, 3, 9)
    issue(approved.pk)
    assert due_on() == last_valid_day(today, 12)

    copy = edit(calibrator, replace(approver, approved, "周期有误").session, interval_months=3)
    copy = submit(calibrator, copy, copy.revision)
    compute(copy.pk)
    copy = verify(verifier, copy, copy.revision)
    successor = approve(approver, copy, copy.revision, PASSWORD)
    assert due_on() == last_valid_day(today, 12)
    issue(successor.pk)
    assert due_on() == last_valid_day(today, 3)

    revoke(approver, successor, "标准器失准")
    assert due_on() == date(2025, 3, 9)


def test_editing_a_device_that_was_read_earlier_keeps_its_date(admin, device):
    shelve(device, MARCH)
    save_device(admin, device, {"name": "新名称"})

    assert due_on() == date(2025, 3, 9)
