from playwright.sync_api import expect

from laboratory.actions.lab import save_lab
from tests.bench import PASSWORD
from tests.browser.checks import assert_accessible
from tests.doors import app_code


def test_an_approver_turns_on_two_step_sign_in_on_a_phone_and_signs_in_with_it(
    browse, admin, lab, approver
):
    def sign_in():
        page.get_by_label("User name").fill("approver")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()

    save_lab(admin, lab, {"approvers_need_second_factor": True})
    page = browse(None, viewport={"width": 375, "height": 740})
    sign_in()
    key = page.locator("code").inner_text()
    assert_accessible(page)
    page.get_by_role("textbox", name="Code").fill(app_code(key))
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Turn on").click()
    expect(page.locator("code")).to_have_count(10)
    recovery_code = page.locator("code").first.inner_text()

    page.context.clear_cookies()
    page.goto("/accounts/me/")
    sign_in()
    page.get_by_label("Code").fill(recovery_code)
    page.get_by_role("button", name="Sign in").click()

    expect(page.get_by_text("Recovery codes left: 9")).to_be_visible()
    assert_accessible(page)
