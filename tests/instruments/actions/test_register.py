from datetime import timedelta

import pytest

from instruments.actions.methods import seed_library
from instruments.actions.orders import save_order
from instruments.actions.records.drafts import start_session
from instruments.actions.register import save_device
from instruments.models import Device, LabMethod, MethodVersion, Order
from laboratory.models import AuditEvent
from laboratory.refusals import Forbidden, Invalid
from tests.bench import METHODS, paths_of


@pytest.fixture
def receive(calibrator, customer, device, yesterday):
    usual = {"customer": customer, "received_on": yesterday, "lines": [{"device": device}]}
    return lambda **values: save_order(calibrator, Order(), usual | values)


def test_a_customer_cannot_write_to_the_register(owner, device):
    with pytest.raises(Forbidden):
        save_device(owner, device, {"serial": "mine"})


def test_a_device_with_records_stays_with_its_customer(admin, draft, other_customer):
    with pytest.raises(Invalid) as refused:
        save_device(admin, draft.device, {"customer": other_customer})

    assert paths_of(refused) == ["customer"]


def test_a_device_is_found_whatever_the_case_or_the_characters_width(device):
    for query in ("ｓｎ－００", "n-001", "测试", "甲检 SN"):
        assert list(Device.objects.matching(query)) == [device]
    assert not Device.objects.matching("%")


def test_an_order_holds_only_its_customers_devices(receive, other_customer):
    with pytest.raises(Invalid) as refused:
        receive(customer=other_customer)

    assert paths_of(refused) == ["lines.0.device"]


def test_an_orders_dates_must_be_possible(receive, today):
    with pytest.raises(Invalid) as refused:
        receive(received_on=today + timedelta(2), promised_on=today)

    assert paths_of(refused) == ["received_on", "promised_on"]


def test_a_change_to_a_line_is_audited_by_its_cell(receive, calibrator, device):
    order = receive()
    save_order(calibrator, order, {"lines": [{"device": device, "accessories": "电源线"}]})

    changes = AuditEvent.objects.about(order).last().says["changes"]
    assert changes == {"lines.0.accessories": [None, "电源线"]}


def test_what_an_order_agreed_carries_into_its_record(receive, calibrator, device, yesterday):
    order = receive(decision_rule="simple", interval_months=6)

    session = start_session(
        calibrator, LabMethod.objects.first(), {"device": device, "order": order}
    )

    agreed = (session.decision_rule, session.interval_months, session.received_on)
    assert agreed == ("simple", 6, yesterday)


def test_seeding_again_stores_nothing_new(lab):
    seed_library()

    assert sorted(MethodVersion.objects.values_list("method__code", flat=True)) == METHODS
