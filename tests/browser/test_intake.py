from playwright.sync_api import expect

from instruments.models import Order
from tests.browser.checks import assert_accessible
from tests.browser.form import paste


def type_across(page, first, *others):
    page.keyboard.type(first)
    for text in others:
        page.keyboard.press("Tab")
        page.keyboard.type(text)


def test_known_and_new_devices_are_received_by_keyboard(browse, calibrator, device):
    page = browse(calibrator, "/orders/add/")
    keys = page.keyboard

    keys.type("检测")
    expect(page.get_by_role("option", name="甲检测公司")).to_be_visible()
    keys.press("ArrowDown")
    keys.press("Enter")
    expect(page.get_by_label("Address")).to_be_hidden()
    type_across(page, "SN-001")
    expect(page.get_by_role("option", name="SN-001")).to_have_attribute("aria-selected", "true")
    type_across(page, "", "完好", "", "C\n")
    expect(page.get_by_label("Device name").first).to_have_value(device.name)
    keys.type("SN-00\n")  # like the known serial, in a row that the script added
    expect(page.get_by_label("Device name").nth(1)).to_be_focused()
    keys.type("卡尺\n")
    assert_accessible(page)
    page.get_by_label("Customer's reference").press("Enter")

    expect(page.get_by_role("link", name="Print the receipt")).to_be_visible()
    known, new = Order.objects.get().lines.all()
    assert (known.device, known.condition, known.assignee) == (device, "完好", calibrator)
    assert (new.device.serial, new.device.name, new.assignee) == ("SN-00", "卡尺", calibrator)
    assert_accessible(page)

    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    page.get_by_role("button", name="Hand back all").press("Enter")
    assert asked == ["2 of these devices have no certificate yet. Hand them all back?"]
    assert Order.objects.open().exists()
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Hand back all").press("Enter")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Done")


def test_a_new_customer_goes_from_the_counter_to_a_record(browse, calibrator):
    page = browse(calibrator, "/orders/add/", viewport={"width": 768, "height": 1024})

    page.keyboard.type("丙公司")
    paste(page, "id_lines-0-device", [["A1", "测试仪", "M-1"], ["A2", "卡尺"]])
    page.get_by_role("button", name="Save").press("Enter")
    expect(page.get_by_label("Address")).to_be_focused()
    page.keyboard.type("新路 1 号\n")
    assert_accessible(page)
    page.get_by_role("button", name="Save").press("Enter")
    page.get_by_role("button", name="Calibrate").first.press("Enter")
    page.get_by_label("Method").select_option("coating-adhesion")
    page.get_by_role("button", name="Begin").press("Enter")

    page.wait_for_url("**/sessions/*/edit/")
    order = Order.objects.get()
    assert (order.customer.name, order.customer.address) == ("丙公司", "新路 1 号")
    assert order.sessions.get().device.serial == "A1"
    assert list(order.lines.values_list("device__serial", "device__name", "device__model")) == [
        ("A1", "测试仪", "M-1"),
        ("A2", "卡尺", ""),
    ]
