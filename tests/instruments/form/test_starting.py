import pytest

from instruments.actions.orders import save_order
from instruments.actions.standards import save_standard
from instruments.assessment import offers
from instruments.form.cells import cells_of
from instruments.models import Customer, Device, Order, Outage, Session, Standard
from instruments.upkeep.actions import save_outage
from tests.bench import standards_for


@pytest.fixture
def start(pages, calibrator):
    return lambda **fields: pages(calibrator).post("/sessions/add/", fields)


def begun(reply):
    session = Session.objects.first()
    assert reply.url == f"/sessions/{session.pk}/edit/"
    return session


def test_calibrating_again_takes_last_times_points_and_standards_and_no_reading(
    start, submitted, device, today
):
    standards_for(submitted.calibrator, "compression-recovery")  # so that two gauges would fit
    session = begun(start(device=device.pk))
    cells = dict(cells_of(session.record))
    assert cells["items.force.3.setting"] == "10000"
    assert {path.split(".")[3] for path in cells} == {
        *("nominal", "setting", "unit", "dolly", "resolution")
    }
    assert session.standards == submitted.standards
    assert (session.received_on, session.calibrated_on) == (today, today)


def test_a_double_click_leaves_one_draft(start, submitted, device):
    assert start(device=device.pk).url == start(device=device.pk).url
    assert Session.objects.count() == 2


def test_the_devices_open_order_comes_with_what_it_agreed(
    start, admin, submitted, device, yesterday
):
    values = {"customer": device.customer, "received_on": yesterday, "interval_months": 6}
    order = save_order(admin, Order(), values | {"lines": [{"device": device}]})
    save_order(admin, Order(), values | {"lines": [{"device": device, "returned_on": yesterday}]})
    session = begun(start(device=device.pk))
    assert (session.order, session.received_on, session.interval_months) == (order, yesterday, 6)


def test_a_standard_that_may_no_longer_serve_is_not_taken_again(start, admin, submitted, device):
    outage = Outage(standard=submitted.standards["caliper"][0])
    save_outage(admin, outage, {"out_on": submitted.calibrated_on, "reason": "送修"})
    assert list(begun(start(device=device.pk)).standards) == ["force_gauge"]


def test_a_device_never_calibrated_is_asked_only_for_its_method(start, device):
    asked = start(device=device.pk)
    assert asked.status_code == 200
    assert "Choose its method" in asked.text
    assert "Add a new device" not in asked.text
    assert begun(start(device=device.pk, method="delineator-bath")).device == device


def test_a_new_device_and_customer_are_added_only_with_their_record(start):
    new = {"customer_typed": "丙公司", "address": "丙路 3 号", "name": "水浴", "serial": "7"}
    refused = start(**new, method="")
    assert refused.status_code == 400
    assert 'value="丙路 3 号"' in refused.text
    assert not Customer.objects.exists()
    device = begun(start(**new, method="delineator-bath")).device
    assert (device.serial, device.customer.address) == ("7", "丙路 3 号")


def test_a_standard_that_is_not_offered_says_why(admin, draft, device, other_customer, today):
    others = standards_for(admin, "delineator-bath") | standards_for(admin, "compression-recovery")
    save_standard(admin, others["force_sensor"], {"owner": other_customer})
    offered = offers(draft.method, device, today)
    assert list(offered["force_gauge"]) == draft.standards["force_gauge"]
    assert offered["caliper"][Standard.objects.get(number="BZ-007")] == ""
    assert "needs 0.01 mm or finer" in offered["caliper"][others["ruler"]]
    assert others["thermometer"] not in offered["caliper"]


def test_the_method_that_a_device_is_named_for_is_proposed(start, device):
    Device.objects.update(name="涂层附着力测试仪")

    assert 'value="coating-adhesion" selected' in start(device=device.pk).text


def test_a_lapsed_standard_leads_to_its_next_certificate(pages, calibrator, draft):
    Session.objects.update(calibrated_on="2000-01-01")
    standard = draft.uses.first().standard

    page = pages(calibrator).get(f"/sessions/{draft.pk}/edit/").text

    assert f'href="/standards/{standard.pk}/certificates/add/"' in page
    assert 'id="unfit"' not in page  # nothing is folded away
