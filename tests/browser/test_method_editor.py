from playwright.sync_api import expect

from instruments.authoring.actions import save_draft, start_draft
from instruments.authoring.sources import starter
from instruments.models import LabMethod, MethodDraft
from tests.bench import PASSWORD
from tests.browser.checks import assert_accessible


def test_a_method_is_written_kept_from_a_colleagues_save_and_approved(
    browse, calibrator, verifier, approver
):
    page = browse(calibrator, start_draft(verifier, starter("en")).get_absolute_url())
    page.on("dialog", lambda dialog: dialog.accept())
    source, form = page.get_by_label("Method file"), page.locator("#form")
    expect(form).to_contain_text("0.012")
    good = source.input_value()

    source.fill(good.replace("mean(readings)", "mean(reading)"))
    page.locator("#findings").get_by_role("button").click()
    assert source.evaluate("s => s.value.slice(s.selectionStart)").startswith("formula")
    expect(page.locator("#mirror .faulty")).to_contain_text("mean(reading)")
    expect(form).to_contain_text("0.012")
    assert_accessible(page)
    page.keyboard.press("Control+s")
    expect(page.locator("#saved")).to_be_visible()

    mine = good.replace('en = "Nominal"', 'en = "Block length"')
    source.fill(mine)
    save_draft(verifier, MethodDraft.objects.get(), 2, good + "# theirs\n", "")
    page.reload()
    expect(source).to_have_value(mine)
    page.get_by_role("button", name="Certificate").click()
    expect(page.frame_locator("#certificate").get_by_text("Block length")).to_be_visible()
    page.keyboard.press("Control+s")
    expect(page.locator("#trouble")).to_contain_text("has been changed since")
    with page.expect_navigation():
        page.get_by_role("button", name="Save my text as a new draft").click()
    assert [each.source for each in MethodDraft.objects.all()] == [mine, good + "# theirs\n"]

    page = browse(approver, f"{page.url}approve/")
    page.get_by_label("Why this version is needed").fill("New work")
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Approve this text").click()
    expect(page.get_by_text("New records follow version 1")).to_be_visible()
    assert LabMethod.objects.get(code="new-method").current.source == mine
