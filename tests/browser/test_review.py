"""The verifier's and the approver's day. The test is the worker, so it sees each page wait."""

from concurrent.futures import ThreadPoolExecutor

from django.db import connections
from playwright.sync_api import expect

from certificates.documents import issued_pdf
from certificates.models import Certificate
from certificates.tasks import issue
from instruments.actions.records.review import submit
from instruments.tasks import compute
from tests.bench import PASSWORD, complete_draft, edit, verified_record, with_cell
from tests.browser.checks import assert_accessible


def issue_aside(certificate):
    """pyHanko starts an event loop, and Playwright has one running in this thread."""
    with ThreadPoolExecutor(1) as thread:
        thread.submit(issue, certificate.pk).result()
        thread.submit(connections.close_all).result()


def test_a_record_is_returned_verified_approved_and_checked_by_its_reader(
    browse, monkeypatch, calibrator, verifier, approver, device
):
    for task in (compute, issue):  # another test's worker must not be quicker
        monkeypatch.setattr(task, "delay", lambda pk: None)
    other = verified_record(calibrator, verifier, device)
    session = complete_draft(calibrator, device)
    submit(calibrator, session, session.revision)

    page = browse(verifier, session.get_absolute_url())
    expect(page.get_by_text("The worker is computing the results.")).to_be_visible()
    page.get_by_text("Return to the calibrator").click()
    page.get_by_label("Reason").fill("Check the first")
    compute(session.pk)
    expect(page.get_by_role("button", name="Verify")).to_be_visible()
    page.keyboard.type(" force.")
    expect(page.get_by_label("Reason")).to_have_value("Check the first force.")
    page.get_by_role("button", name="Return", exact=True).click()
    expect(page.get_by_text("has gone back to its calibrator")).to_be_visible()

    items = with_cell(session.items, "force.0.readings.0", "997.4")
    session = edit(calibrator, session, items=items)
    submit(calibrator, session, session.revision)
    compute(session.pk)
    page.reload()
    expect(page.locator(".changes")).to_contain_text("997.1 → 997.4")
    expect(page.frame_locator("iframe").get_by_text("DRAFT, not a certificate")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Verify").click()
    expect(page.get_by_text("now waits for approval")).to_be_visible()

    page = browse(approver, "/approvals/")
    page.get_by_label("Tick all").check()
    assert_accessible(page)
    page.get_by_label("password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_text("The worker is issuing certificates")).to_be_visible()
    assert {each.session for each in Certificate.objects.all()} == {other, session}

    certificate = session.certificates.get()
    page.goto(certificate.get_absolute_url())
    expect(page.get_by_text("drawing and signing")).to_be_visible()
    issue_aside(certificate)
    page.get_by_role("link", name="Revoke").click()
    page.get_by_label("Reason").fill("The gauge was out of tolerance.")
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_text("It has not been valid since")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="History").click()
    expect(page.get_by_text("Reason: Check the first force.").first).to_be_visible()
    assert_accessible(page)

    certificate.refresh_from_db()
    phone = browse(None, certificate.verification_path, viewport={"width": 360, "height": 740})
    copy = {"name": "copy.pdf", "mimeType": "application/pdf", "buffer": issued_pdf(certificate)}
    phone.get_by_label("The certificate’s PDF").set_input_files(copy)
    phone.get_by_role("button", name="Check the file").click()
    expect(phone.get_by_text("This file is the unchanged original.")).to_be_visible()
    expect(phone.get_by_text("This certificate was revoked.")).to_be_visible()
    assert_accessible(phone)


def test_the_widest_table_shows_its_results_on_a_tablet(browse, calibrator, verifier, device):
    session = complete_draft(calibrator, device, "compression-recovery")
    page = browse(verifier, session.get_absolute_url(), viewport={"width": 768, "height": 1024})

    hidden = "all => all.map((each) => each.scrollWidth - each.clientWidth)"
    assert page.locator(".scrolls:has(.sheet)").evaluate_all(hidden) == [0, 0, 0]
