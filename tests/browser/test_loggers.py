from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from playwright.sync_api import expect

from instruments.actions.methods import add_version
from instruments.actions.records.starting import calibrate
from instruments.loggers.actions import add_file
from instruments.methods.format.loading import examples
from instruments.models import LabMethod
from tests.bench import edit
from tests.browser.checks import assert_accessible
from tests.browser.form import cell


def test_a_click_sets_the_window_and_humidity_takes_the_same(browse, calibrator, device):
    with transaction.atomic():
        add_version(None, examples()["climatic-chamber"])
    session = calibrate(calibrator, device, LabMethod.objects.get(code="climatic-chamber"))
    session = edit(calibrator, session, details={"volume": "1"})
    # Each reading tells its minute.
    log = "Time (min),T (℃),H (%RH)\n" + "".join(f"{n},30.{n:02},60.{n:02}\n" for n in range(81))
    file = add_file(calibrator, session, SimpleUploadedFile("chamber.csv", log.encode()))
    page = browse(calibrator, file.get_absolute_url())
    first_scan = page.locator("#import .sheet tbody tr").first

    frame = page.locator("[data-from] .frame").last.bounding_box()
    page.mouse.click(frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2)
    expect(first_scan).to_contain_text("30.40")
    page.get_by_role("button", name="Take these scans").click()
    expect(cell(page, "items.temperature.0.scans.15.0")).to_have_value("30.70")

    page.goto(f"{file.get_absolute_url()}?grid=items.humidity")
    assert_accessible(page)
    page.get_by_role("button", name="Use the same window").click()
    expect(first_scan).to_contain_text("60.40")
    expect(page.get_by_role("button", name="Use the same window")).to_have_count(0)
