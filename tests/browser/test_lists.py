from datetime import timedelta

from playwright.sync_api import expect

from instruments.models import Standard
from tests.browser.checks import assert_accessible
from tests.shelves import shelve


def test_a_customer_finds_a_due_date_and_a_certificate_on_a_phone(browse, owner, device, today):
    certificate = shelve(device, today - timedelta(350))
    page = browse(owner, viewport={"width": 375, "height": 700})

    expect(page.locator(".badge")).to_have_text("Due soon")
    assert page.locator(".scrolls").evaluate("list => list.scrollWidth <= list.clientWidth")
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name=certificate.number).click()
    assert download.value.path().read_bytes() == b"%%PDF-%d" % certificate.sequence

    for link in (device.name, "Download certificates as a ZIP"):
        page.goto("/")
        page.get_by_role("link", name=link).click()
        expect(page.get_by_role("heading", level=1)).to_have_text(link)
        assert_accessible(page)


def test_the_registers_pages_are_accessible_on_a_tablet(browse, calibrator, draft, yesterday):
    device, standard = draft.device, Standard.objects.first()
    device.outside_calibrations.create(issuer="计量院", calibrated_on=yesterday, due_on=yesterday)
    page = browse(calibrator, viewport={"width": 768, "height": 1024})

    for url in (
        *("/", "/orders/", "/devices/", "/standards/", "/search/?q=0"),
        *(row.get_absolute_url() for row in (device, device.customer, standard)),
        f"/devices/{device.pk}/outside/add/",
        f"/standards/{standard.pk}/certificates/add/",
    ):
        assert page.goto(url).ok
        assert_accessible(page)
