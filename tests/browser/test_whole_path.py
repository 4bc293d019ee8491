from hashlib import sha256
from pathlib import Path

from playwright.sync_api import expect

from certificates.models import Certificate
from instruments.models import Session
from tests.bench import PASSWORD, assert_matches_case, complete_record, standards_for
from tests.browser.checks import assert_accessible
from tests.browser.form import result, spreadsheet_keys, type_record

CODE = "coating-adhesion"


def test_a_record_goes_from_the_first_keystroke_to_the_customers_download(
    browse, worker, calibrator, verifier, approver, owner, device
):
    standards_for(calibrator, CODE)
    page = browse(calibrator, "/sessions/add/")
    page.get_by_role("combobox", name="Device").first.fill(device.serial)
    page.get_by_role("option", name=device.serial).click()
    page.get_by_label("Method").select_option(CODE)
    page.get_by_role("button", name="Begin").click()
    expect(page.get_by_label("Temperature", exact=True)).to_be_focused()
    assert_accessible(page)
    record, session = complete_record(CODE), Session.objects.get()
    assert type_record(page, record) <= spreadsheet_keys(record, session.record)
    expect(result(page, "items.force.3.relative_error.U")).not_to_be_empty()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("Waiting for verification")

    page = browse(verifier, session.get_absolute_url())
    expect(page.get_by_role("button", name="Verify", exact=True)).to_be_visible()
    page.locator(".result button").first.click()
    expect(page.locator(".budget:popover-open")).to_contain_text("Digital caliper")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Verify", exact=True).click()
    expect(page.locator("main")).to_contain_text("waits for approval")

    page = browse(approver, session.get_absolute_url())
    page.get_by_label("password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="Download the PDF")).to_be_visible()
    certificate = Certificate.objects.get()
    assert_matches_case(certificate.session.results, f"{CODE}.complete")

    page = browse(owner, "/certificates/")
    page.get_by_role("link", name=certificate.number).first.click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    assert sha256(Path(download.value.path()).read_bytes()).hexdigest() == certificate.sha256
