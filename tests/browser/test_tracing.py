from playwright.sync_api import expect

from tests.browser.checks import assert_accessible
from tests.certificates.tracing.workshop import Workshop, draw_no_pages


def test_from_a_failed_check_to_a_closed_finding(
    browse, hire, calibrator, verifier, device, monkeypatch
):
    draw_no_pages(monkeypatch)
    head = hire("head", "approver", "administrator")
    shop = Workshop(calibrator, verifier, head, device)
    parent, working = shop.issued(days_ago=10), shop.caliper("GZ-1")
    page = browse(head, working.get_absolute_url())

    def press(name, role="link"):
        page.get_by_role(role, name=name, exact=True).first.click()
        page.wait_for_load_state()

    press("Add a traceability certificate")
    press("It was calibrated in this lab")
    page.get_by_label("Certificate number").fill(parent.number)
    page.get_by_label("Absolute").fill("0.02 mm")
    assert_accessible(page)
    press("Save", "button")
    expect(page.get_by_text("Calibrated in this lab")).to_be_visible()
    child, draft = shop.issued(days_ago=5, caliper=working), shop.draft(caliper=working)

    page.goto(shop.reference.get_absolute_url())
    press("Record a check")
    typed = {"compared": "50 mm 量块", "unit": "mm", "reference": "50.00", "limit": "0.02"}
    for name, text in (typed | {"value": "50.05"}).items():
        page.locator(f"[name={name}]").fill(text)
    assert_accessible(page)
    press("Save", "button")
    assert_accessible(page)
    press("Open a finding")
    page.get_by_label("What was found").fill("期间核查超差。")
    assert_accessible(page)
    press("Open a finding", "button")
    expect(page.get_by_text("Still to decide: 2 · Held records: 1")).to_be_visible()
    assert_accessible(page)
    for certificate in (parent, child):
        page.get_by_role("checkbox", name=certificate.number).check()
    page.get_by_label("Decision").select_option("Replace")
    page.get_by_label("Reason").fill("须按新的修正值重新计算。")
    press("Record the decision", "button")
    press("End the doubt")
    page.get_by_label("What was done").fill("已修理。")
    press("Save", "button")
    press("Close the finding", "button")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Closed")
    assert_accessible(page)
    press(child.number)
    assert_accessible(page)
    page.set_viewport_size({"width": 390, "height": 800})
    assert_accessible(page)
    page.set_viewport_size({"width": 1440, "height": 900})

    page.goto("/lab/authorisations/")
    press(verifier.name)
    page.get_by_label("Method").select_option("delineator-bath")
    press("Add a row", "button")
    assert_accessible(page)
    press("Save", "button")
    expect(page.get_by_role("row", name=verifier.name)).not_to_contain_text("All methods")
    assert_accessible(page)
    form = browse(calibrator, draft.get_absolute_url())
    expect(form.get_by_text("This record is held").first).to_be_visible()
