import pytest
from playwright.sync_api import expect

from instruments.form.cells import cells_of
from tests.bench import METHODS, case, complete_record
from tests.browser.checks import assert_accessible
from tests.browser.form import (
    blank_draft,
    cell,
    enter,
    form_of,
    in_hand,
    paste,
    result,
    spreadsheet_keys,
    stored,
    type_record,
)

TABLET = {"viewport": {"width": 768, "height": 1024}}


@pytest.mark.parametrize("code", METHODS[1:])  # the first is typed on the whole path
def test_a_record_is_typed_with_one_key_between_cells(browse, calibrator, device, code):
    session, record = blank_draft(calibrator, device, code), complete_record(code)
    in_a_spreadsheet = spreadsheet_keys(record, session.record)
    page = browse(calibrator, form_of(session), **TABLET)
    expect(page.locator("#record [data-mark]")).to_have_count(0)
    keys = type_record(page, record)
    assert keys <= in_a_spreadsheet + (code == "oscillating-tube")  # an Enter ends a short series
    assert stored(page, session) == dict(cells_of(record))
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("Waiting for verification")


def test_keys_move_as_in_a_spreadsheet(browse, calibrator, draft):
    page = browse(calibrator, form_of(draft))
    # A click selects the cell, and a correction goes on to the next one, though that is filled.
    before = stored(page, draft)
    cell(page, "environment.temperature").click()
    page.keyboard.type("26\n56")
    cell(page, "items.diameter.0.readings.0").click()
    page.keyboard.type("20.03")
    assert stored(page, draft) == before | {
        "environment.temperature": "26",
        "environment.humidity": "56",
        "items.diameter.0.readings.0": "20.03",
    }

    cell(page, "items.force.0.readings.0").focus()
    for key, reached in (
        ("ArrowDown", "1.readings.0"),
        ("ArrowLeft", "1.resolution"),
        ("Shift+Tab", "1.dolly"),
        ("ArrowUp", "0.dolly"),
        ("Enter", "0.resolution"),
        ("ArrowRight", "0.readings.0"),
        ("Tab", "0.readings.1"),
        ("Shift+Enter", "0.readings.0"),
        ("ArrowRight", "0.readings.1"),
    ):
        page.keyboard.press(key)
        assert in_hand(page) == f"items.force.{reached}"

    page.keyboard.type("5")
    page.keyboard.press("Escape")
    expect(cell(page, "items.force.0.readings.1")).to_have_value("998.3")
    for composing in ({"isComposing": True}, {"keyCode": 229}):
        page.locator(":focus").dispatch_event("keydown", {"key": "Enter", **composing})
    assert in_hand(page) == "items.force.0.readings.1"

    for key in ("ArrowRight", "ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(page.locator("#budget .share").first).to_be_visible()
    expect(page.locator("#budget")).to_contain_text("Row 1 · Relative error")
    assert_accessible(page)
    page.keyboard.press("Escape")

    # What is typed while the server adds the row goes into that row.
    cell(page, "items.force.3.readings.2").focus()
    held = []
    page.route("**/rows/", lambda route: held.append(route), times=1)
    with page.expect_request("**/rows/"):
        page.keyboard.press("Control+Enter")
    page.keyboard.type("12.5\n2\n")
    held[0].continue_()
    expect(cell(page, "items.force.4.unit")).to_have_value("kN")

    page.get_by_label("Remove this row").nth(3).click()
    expect(cell(page, "items.force.1.setting")).to_have_value("15")
    page.keyboard.press("Control+z")
    expect(cell(page, "items.force.1.readings.2")).to_have_value("2497.9")
    page.get_by_label("More readings in this row").first.click()
    expect(cell(page, "items.diameter.0.readings.3")).to_be_focused()
    cells = stored(page, draft)
    assert [cells[f"items.force.{n}.setting"] for n in range(5)] == [
        *("1000", "2.5", "15", "10000", "12.5")
    ]


def test_a_pasted_block_fills_the_grid_and_adds_rows(browse, calibrator, device):
    session = blank_draft(calibrator, device, "delineator-bath")
    cold, hot = case("delineator-bath.complete")["items"]["temperature"]
    page = browse(calibrator, form_of(session), **TABLET)
    paste(page, "items.temperature.0.scans.0.0", cold["scans"])
    paste(page, "items.temperature.1.scans.0.0", zip(*hot["scans"], strict=True))
    expect(result(page, "items.temperature.1.uniformity")).to_contain_text("0.35")
    paste(page, "items.height.0.readings.2", [["210", "211", "212"], ["220", "221"]])
    expect(page.locator("#told")).to_contain_text("left out: 212")
    assert stored(page, session)["items.height.1.readings.3"] == "221"
    assert [row["scans"] for row in session.items["temperature"]] == [cold["scans"], hot["scans"]]
    page.keyboard.press("Control+z")
    assert "items.height.0.readings.2" not in stored(page, session)
    assert_accessible(page)


def test_faults_show_at_their_cells_and_a_refusal_leads_there(browse, calibrator, draft):
    page = browse(calibrator, form_of(draft))
    enter(page, "items.force.2.readings.0", "472.45")
    enter(page, "items.force.1.readings.1", "2,505")
    enter(page, "calibrated_on", "2025-02-30")
    expect(page.locator('.entry[data-mark="advice"] input')).to_have_value("472.45")
    expect(result(page, "items.force.2.relative_error")).to_have_class("result outside")
    expect(page.locator("#saving")).to_have_text("Not saved (1)")
    page.click("#submit")
    expect(cell(page, "calibrated_on")).to_be_focused()
    expect(page.locator("#in-hand")).to_contain_text("not a date")
    enter(page, "calibrated_on", draft.calibrated_on.strftime("%Y%m%d"))
    page.click("#submit")
    expect(cell(page, "items.force.1.readings.1")).to_be_focused()
    expect(page.locator("#in-hand")).to_contain_text("could mean two numbers")

    page.get_by_role("button", name="Change").click()
    page.get_by_text("Add a new device").click()
    page.get_by_label("Device name").fill("新仪器")
    page.get_by_role("button", name="Use this device").click()
    expect(page.locator(".particulars").first).to_contain_text("新仪器")
    assert stored(page, draft)["items.force.1.readings.1"] == "2,505"
