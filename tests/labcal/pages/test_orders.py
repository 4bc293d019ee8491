import subprocess

import pytest

from instruments.actions.orders import save_order
from instruments.actions.records.review import submit
from instruments.models import Order
from tests.bench import complete_draft
from tests.shelves import shelve


@pytest.fixture
def order(admin, device, yesterday):
    values = {"customer": device.customer, "received_on": yesterday, "promised_on": yesterday}
    return save_order(
        admin, Order(), values | {"lines": [{"device": device, "accessories": "<b>电源线"}]}
    )


@pytest.fixture
def stages(pages, api, admin, owner, order):
    """What the order's page says, and what the customer is told."""

    def stages():
        (line,) = pages(admin).get(order.get_absolute_url()).context["lines"]
        return line.stage, api(owner).get("/api/v1/due-dates/").json()["results"][0]["stage"]

    return stages


def test_a_device_is_followed_through_its_record(stages, calibrator, device, order):
    assert stages() == ("received", "received")
    draft = complete_draft(calibrator, device, order=order)
    assert stages() == ("draft", "draft")
    submit(calibrator, draft, draft.revision)
    assert stages() == ("submitted", "submitted")


@pytest.mark.parametrize(
    ("state", "stage"), [("approved", "approved"), ("issued", "issued"), ("revoked", "received")]
)
def test_a_device_is_ready_only_while_its_certificate_stands(
    stages, device, order, today, state, stage
):
    shelve(device, today)  # of an earlier visit
    shelve(device, today, state, order=order)

    assert stages() == (stage, stage)


def test_one_click_hands_a_device_back(stages, pages, admin, device, order):
    browser = pages(admin)

    def listed_as():
        found = {s: browser.get(f"/orders/?state={s}").text for s in ("open", "late", "done")}
        return [state for state, page in found.items() if order.number in page]

    assert listed_as() == ["open", "late"]
    browser.post(f"/orders/{order.pk}/hand-back/", {"device": device.pk})
    assert listed_as() == ["done"]
    assert stages() == ("returned", None)


def test_a_refused_intake_keeps_what_was_typed(pages, admin, today):
    form = {"customer_typed": "丙公司", "received_on": today, "lines-0-device_typed": "X<1>"}
    page = pages(admin).post(
        "/orders/add/", form | {"address": "新路", "lines-TOTAL_FORMS": 1, "lines-INITIAL_FORMS": 0}
    )

    assert list(page.context["form"].tables["lines"][0].errors) == ["name"]
    assert 'value="丙公司"' in page.text
    assert 'value="X&lt;1&gt;"' in page.text


def test_the_receipt_lists_what_was_received_and_has_lines_to_sign(api, pages, admin, owner, order):
    url = f"/orders/{order.pk}/receipt/"
    pdf = api(admin).get("/api/v1" + url).getvalue()

    text = subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()
    for words in (order.number, "甲检测公司", "SN-001", "<b>电源线", "送检人签字", "Received by"):
        assert words.replace(" ", "") in text.replace(" ", "")
    assert pages(owner).get(url).status_code == 404
