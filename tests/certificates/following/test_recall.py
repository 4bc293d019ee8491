"""Reminders and notices, as a real mail server receives them."""

from datetime import timedelta

import pytest

from certificates.actions import revoke
from certificates.tasks import issue, remind
from instruments.actions.orders import save_order
from instruments.actions.outside import save_outside
from instruments.actions.register import save_customer, save_device
from instruments.actions.standards import save_traceability
from instruments.models import Device, Order, OutsideCalibration
from labcal.celery import app
from laboratory.actions.people import save_person


@pytest.fixture
def due_in(admin, customer, today):
    """Adds a device that falls due in so many days."""
    save_customer(admin, customer, {"email": "quality@customer.example"})

    def due_in(days, serial, customer=customer):
        device = save_device(
            admin, Device(), {"customer": customer, "name": "仪器", "serial": serial}
        )
        dates = {"calibrated_on": today - timedelta(300), "due_on": today + timedelta(days)}
        save_outside(admin, OutsideCalibration(), {"device": device, "issuer": "计量院", **dates})
        return device

    return due_in


def texts(mailbox):
    return [message.get_content() for message in mailbox.collect()]


def test_a_customer_gets_one_message_about_their_own_devices_due(mailbox, due_in, other_customer):
    due_in(0, "TODAY"), due_in(30, "SOON"), due_in(31, "LATER")
    due_in(5, "THEIRS", other_customer)

    remind()

    (text,) = texts(mailbox)
    assert mailbox.recipients == ["quality@customer.example"]
    named = [serial for serial in ("TODAY", "SOON", "LATER", "THEIRS") if serial in text]
    assert named == ["TODAY", "SOON"]


def test_a_date_is_reminded_of_once(mailbox, due_in):
    due_in(10, "FIRST")
    remind()
    remind()
    due_in(20, "SECOND")
    remind()

    assert [("FIRST" in text, "SECOND" in text) for text in texts(mailbox)] == [
        (True, False),
        (False, True),
    ]


def test_a_device_that_is_in_the_lab_is_not_recalled(mailbox, due_in, admin, customer, today):
    lines = [{"device": due_in(10, "HERE")}]
    save_order(admin, Order(), {"customer": customer, "received_on": today, "lines": lines})

    remind()

    assert texts(mailbox) == []


def test_a_reminder_waits_until_there_is_a_mail_server(settings, mailbox, due_in):
    due_in(10, "WAITS")
    host, settings.EMAIL_HOST = settings.EMAIL_HOST, ""
    remind()
    settings.EMAIL_HOST = host
    remind()

    (text,) = texts(mailbox)
    assert "WAITS" in text


def test_the_lab_is_reminded_once_of_a_standard_about_to_lapse(mailbox, admin, draft, today):
    save_person(admin, admin, {"email": "admin@lab.example"})
    caliper, gauge = draft.standards["caliper"][0], draft.standards["force_gauge"][0]
    save_traceability(admin, caliper.certificates.get(), {"valid_until": today + timedelta(7)})

    remind()
    remind()

    (text,) = texts(mailbox)
    assert mailbox.recipients == ["admin@lab.example"]
    assert (caliper.number in text, gauge.number in text) == (True, False)


def test_a_customer_is_told_once_of_an_issue_and_of_a_revocation(
    mailbox, admin, approver, owner, outsider, approved
):
    save_person(admin, owner, {"email": "owner@customer.example"})
    save_person(admin, outsider, {"email": "outsider@other.example"})
    assert texts(mailbox) == []

    issue(approved.pk)
    issue(approved.pk)
    revoke(approver, approved, "标准器超差")

    issued, revoked = texts(mailbox)
    assert mailbox.recipients == ["owner@customer.example"] * 2
    assert f"{approved.number} has been issued" in issued
    assert f"https://lab.example.com/certificates/{approved.pk}/" in issued
    assert f"{approved.number} has been revoked" in revoked
    assert "标准器超差" in revoked


def test_beat_asks_for_the_reminders():
    assert remind.name in [entry["task"] for entry in app.conf.beat_schedule.values()]
