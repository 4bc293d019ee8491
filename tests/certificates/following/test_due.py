from datetime import date, timedelta

import pytest
from django.db import connection
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.models import F

from certificates.following.due import (
    LastValidDay,
    due_between,
    first_due,
    not_in_the_lab,
    with_due_dates,
)
from instruments.actions.orders import save_order
from instruments.actions.outside import save_outside
from instruments.models import Device, Order, OutsideCalibration, Session
from instruments.validity import last_valid_day
from tests.shelves import shelve

MARCH, JUNE = date(2024, 3, 10), date(2024, 6, 1)


def due_on():
    return with_due_dates(Device.objects.all()).get().due_on


@pytest.fixture
def elsewhere(admin, device):
    def elsewhere(day, due_on):
        values = {"issuer": "计量院", "calibrated_on": day, "due_on": due_on}
        return save_outside(admin, OutsideCalibration(device=device), values)

    return elsewhere


@pytest.mark.django_db
@pytest.mark.parametrize("vendor", ["postgresql", "sqlite"])
def test_each_database_ends_a_validity_on_the_same_day_as_python(vendor):
    in_memory = connection.settings_dict | {"NAME": ":memory:", "OPTIONS": {}}
    database = DatabaseWrapper(in_memory, "other") if vendor == "sqlite" else connection
    cases = [(date(2023, 12, 1) + timedelta(n), m) for n in range(125) for m in (1, 2, 12, 240)]
    due = LastValidDay(F("calibrated_on"), F("interval_months"))
    query = Session.objects.order_by().values_list("calibrated_on", "interval_months", due).query
    sql, _ = query.get_compiler(connection=database).as_sql()

    with database.cursor() as cursor:
        cursor.execute(
            "CREATE TEMP TABLE instruments_session (calibrated_on date, interval_months smallint)"
        )
        cursor.executemany("INSERT INTO instruments_session VALUES (%s, %s)", cases)
        found = {(day, months): str(due) for day, months, due in cursor.execute(sql) or cursor}

    assert found == {case: str(last_valid_day(*case)) for case in cases}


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


def test_the_first_due_are_the_earliest_among_the_devices_asked_about(customer):
    late, early, earliest, left_out = (Device.objects.create(customer=customer) for _ in range(4))
    shelve(late, JUNE), shelve(early, MARCH), shelve(left_out, MARCH)
    earliest.outside_calibrations.create(calibrated_on=MARCH, due_on=JUNE)

    devices = Device.objects.exclude(pk=left_out.pk)
    assert list(first_due(devices, date.min, date.max, most=2)) == [earliest, early]
