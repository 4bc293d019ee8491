"""A customer's decision rule is where its orders and records begin."""

import pytest

from instruments.actions.orders import save_order
from instruments.actions.records.cells import Edit, save_cells
from instruments.actions.records.starting import calibrate
from instruments.actions.register import save_device
from instruments.models import Device, LabMethod, Order
from tests.bench import complete_draft

GIVEN = [({}, "jjf1094"), ({"decision_rule": ""}, ""), ({"decision_rule": "simple"}, "simple")]


@pytest.fixture(autouse=True)
def usual_rule(api, admin, customer, device):
    api(admin).patch(f"/api/v1/customers/{customer.pk}/", {"decision_rule": "jjf1094"})
    customer.refresh_from_db()


@pytest.mark.parametrize(("given", "rule"), GIVEN)
def test_the_api_takes_the_customers_rule_unless_one_is_given(
    api, calibrator, device, today, given, rule
):
    bodies = {
        "orders": {"customer": device.customer_id, "received_on": today},
        "sessions": {"device": device.pk, "method": "delineator-bath"},
    }
    for route, body in bodies.items():
        made = api(calibrator).post(f"/api/v1/{route}/", body | given, format="json")
        assert made.json()["decision_rule"] == rule


@pytest.mark.parametrize(("chosen", "rule"), [("usual", "jjf1094"), ("", "")])
def test_the_counter_offers_the_customers_rule_first(pages, admin, customer, today, chosen, rule):
    sent = {"customer": customer.pk, "received_on": today, "decision_rule": chosen}
    assert '<option value="usual" selected>' in pages(admin).get("/orders/add/").text

    pages(admin).post("/orders/add/", sent | {"lines-TOTAL_FORMS": 0, "lines-INITIAL_FORMS": 0})

    assert Order.objects.get().decision_rule == rule


def test_an_order_comes_before_its_customer(calibrator, device, today):
    values = {"customer": device.customer, "received_on": today, "lines": [{"device": device}]}
    save_order(calibrator, Order(), values | {"decision_rule": ""})

    assert calibrate(calibrator, device, LabMethod.objects.first()).decision_rule == ""


def test_another_customers_device_brings_that_customers_rule(calibrator, device, other_customer):
    theirs = save_device(calibrator, Device(), {"customer": other_customer, "name": "测试仪"})
    draft = complete_draft(calibrator, theirs)

    edit = Edit("device", str(theirs.pk), str(device.pk))
    saved = save_cells(calibrator, draft, draft.revision, 0, [edit])

    assert (draft.decision_rule, saved.session.decision_rule) == ("", "jjf1094")
