from django.contrib.sessions.models import Session as Login
from playwright.sync_api import expect

from laboratory.models import AuditEvent
from tests.bench import PASSWORD
from tests.browser.form import cell, enter, form_of, in_hand, result, stored

FIRST, SECOND, THIRD = (f"items.force.0.readings.{n}" for n in range(3))


def test_a_late_reply_overwrites_nothing_and_keystrokes_are_not_audited(browse, calibrator, draft):
    page, held = browse(calibrator, form_of(draft)), []
    page.clock.install()  # so that typing never pauses, however slow the machine
    page.clock.pause_at(page.evaluate("() => Date.now() / 1000 + 60"))
    events = AuditEvent.objects.about(draft).count()
    page.route("**/calculate/", lambda route: held.append(route), times=1)
    cell(page, FIRST).focus()
    page.keyboard.type("10")
    with page.expect_request("**/calculate/"):
        page.clock.run_for(200)
    page.keyboard.type("00.1")
    with page.expect_request_finished():
        page.clock.run_for(200)
    with page.expect_request_finished():
        held[0].continue_()
    assert AuditEvent.objects.about(draft).count() == events
    page.clock.run_for(100)
    expect(result(page, "items.force.0.mean").locator("button")).to_have_text("998.3")
    assert in_hand(page) == FIRST
    page.clock.resume()
    assert stored(page, draft)[FIRST] == "1000.1"
    assert AuditEvent.objects.about(draft).count() == events + 1


def test_entries_outlast_the_connection_a_reload_and_the_login(browse, calibrator, draft):
    page = browse(calibrator, form_of(draft))
    page.on("dialog", lambda dialog: dialog.accept())
    page.context.set_offline(True)
    enter(page, FIRST, "abc")
    expect(page.locator("#trouble")).to_contain_text("No connection")
    expect(result(page, "items.force.0.mean").locator("button")).to_be_hidden()
    page.context.set_offline(False)
    assert stored(page, draft)[FIRST] == "abc"

    # The server stores the cell and goes down before it replies.
    page.route("**/save/", lambda route: route.abort())
    page.route("**/save/", lambda route: route.fetch() and route.abort(), times=1)
    enter(page, SECOND, "998")
    expect(page.locator("#saving")).to_have_text("Not saved (1)")
    enter(page, SECOND, "998.4")
    page.reload()
    expect(cell(page, SECOND)).to_have_value("998.4")
    page.unroute("**/save/")
    assert stored(page, draft)[SECOND] == "998.4"

    Login.objects.all().delete()
    enter(page, THIRD, "996.6")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Sign in, in a new tab").click()
    opened.value.get_by_label("User name").fill(calibrator.username)
    opened.value.get_by_label("Password").fill(PASSWORD)
    opened.value.keyboard.press("Enter")
    assert stored(page, draft)[THIRD] == "996.6"
    assert page.evaluate("() => localStorage.length") == 0


def test_two_editors_settle_a_conflict_cell_by_cell(browse, calibrator, hire, draft):
    one, two = (browse(user, form_of(draft)) for user in (calibrator, hire("two", "calibrator")))
    two.context.set_offline(True)
    for page, digit in ((one, 1), (two, 2)):
        enter(page, "items.force.2.readings.0", f"4724.{digit}")
        enter(page, "items.force.2.readings.1", f"4704.{digit}")
    enter(two, "items.force.3.readings.0", "5438.2")
    enter(two, FIRST, "997.2")
    one.get_by_label("Remove this row").nth(2).click()
    expect(cell(one, "items.force.0.setting")).to_have_value("2.5")

    two.context.set_offline(False)
    expect(two.locator("#decisions")).to_contain_text("You had typed: 997.2")
    two.get_by_role("button", name="Keep mine: 4724.2").click()
    two.get_by_role("button", name="Take theirs: 4704.1").click()
    two.get_by_role("button", name="Discard it").click()
    cells = stored(two, draft)
    assert [cells[f"items.force.1.readings.{n}"] for n in (0, 1)] == ["4724.2", "4704.1"]
    assert cells["items.force.2.readings.0"] == "5438.2"
    expect(cell(two, "items.force.1.readings.1")).to_have_value("4704.1")

    one.click("#submit")
    expect(one.locator("#told")).to_contain_text("Someone else has just changed this record")
    expect(cell(one, "items.force.1.readings.0")).to_have_value("4724.2")
