from playwright.sync_api import expect

from instruments.models import Device
from tests.browser.checks import assert_accessible


def test_a_customer_is_picked_by_keyboard_from_any_part_of_its_name(
    browse, calibrator, customer, other_customer
):
    page = browse(calibrator, "/devices/add/")
    page.evaluate("() => addEventListener('change', (e) => (window.changed = e.target.name))")
    box = page.get_by_role("combobox", name="Customer")

    box.press("ArrowDown")
    expect(page.get_by_role("option")).to_have_count(2)
    assert_accessible(page)

    box.fill("nobody")
    expect(page.get_by_text("Nothing matches.")).to_be_visible()
    assert box.evaluate("box => box.validationMessage") == "Choose one from the list."

    box.fill("材料")
    box.press("Enter")  # before the reply has come
    expect(box).to_have_value(other_customer.name)
    assert page.evaluate("() => window.changed") == "customer"

    page.keyboard.press("Tab")
    page.keyboard.type("卡尺\n")
    expect(page.get_by_role("heading", level=1)).to_contain_text("卡尺")
    assert Device.objects.get().customer == other_customer
