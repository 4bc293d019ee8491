import hmac
import json

import pytest

from instruments.actions.register import save_customer
from laboratory.actions.people import save_person
from laboratory.models import AuditEvent
from laboratory.refusals import Invalid
from tests.bench import PASSWORD


def test_a_change_keeps_who_made_it_and_the_old_value(calibrator, customer):
    save_customer(calibrator, customer, {"address": "新址 2 号", "name": customer.name})

    event = AuditEvent.objects.about(customer).last()
    assert (event.actor, event.action) == (calibrator, "changed")
    assert event.says["changes"] == {"address": ["检测路 18 号", "新址 2 号"]}


def test_each_event_is_sealed_with_the_key_and_names_the_one_before(settings, admin, customer):
    for phone in ("1", "2"):
        save_customer(admin, customer, {"phone": phone})
    key = (settings.KEY_DIR / "audit.key").read_bytes()

    events = list(AuditEvent.objects.about(customer))
    assert [event.sequence for event in events] == [1, 2, 3]
    previous = [json.loads(event.content)["previous"] for event in events]
    assert previous == ["", events[0].hash, events[1].hash]
    for event in events:
        assert event.hash == hmac.new(key, event.content.encode(), "sha256").hexdigest()


def test_only_the_owner_can_read_the_key(settings, customer):
    assert (settings.KEY_DIR / "audit.key").stat().st_mode & 0o777 == 0o600


def test_saving_without_a_change_adds_no_event(admin, customer):
    save_customer(admin, customer, {"name": customer.name})

    assert AuditEvent.objects.about(customer).count() == 1


def test_a_refused_change_leaves_no_trace(admin, customer):
    with pytest.raises(Invalid):
        save_customer(admin, customer, {"phone": "1", "email": "not an address"})

    customer.refresh_from_db()
    assert customer.phone == ""
    assert AuditEvent.objects.about(customer).count() == 1


def test_the_trail_says_that_a_password_was_set_and_holds_nothing_of_it(admin, verifier):
    verifier = save_person(admin, verifier, {"password": PASSWORD + "!"})

    events = AuditEvent.objects.about(verifier)
    assert events.last().action == "password_set"
    trail = "".join(event.content for event in events)
    assert PASSWORD not in trail
    assert verifier.password not in trail
