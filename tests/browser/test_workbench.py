from playwright.sync_api import expect

from tests.browser.checks import assert_accessible


def test_a_typed_model_gets_its_rows_and_a_long_run_comes_back_from_the_worker(
    browse, worker, calibrator
):
    page = browse(calibrator, "/workbench/", viewport={"width": 1280, "height": 800})
    model = page.get_by_label("Model")
    voltage, current = (page.get_by_role("group", name=name, exact=True) for name in "VI")

    model.fill("V / R")
    voltage.get_by_label("Uncertainty from").select_option("readings")
    voltage.get_by_label("Readings, with").fill("5.007\n4.994\n5.005\n4.990\n4.999")
    model.fill("V / I")
    current.get_by_label("Value").fill("0.02x")
    current.get_by_label("Uncertainty from").select_option("half_width")
    current.get_by_label("u, a or U").fill("0.00005")
    expect(page.locator("fieldset")).to_have_count(2)
    page.get_by_role("button", name="Evaluate").click()

    expect(current.get_by_label("Value")).to_be_focused()
    assert_accessible(page)
    current.get_by_label("Value").fill("0.02")
    page.get_by_label("Monte Carlo trials").fill("5000000")
    page.keyboard.press("Enter")

    expect(page.locator(".stated")).to_have_text("y = 249.95, U = 0.79 (k = 2)")
    page.get_by_label("Name").fill("Resistance")
    page.get_by_role("button", name="Save").click()

    expect(page.get_by_role("img", name="Histogram")).to_be_visible()
    expect(page.get_by_text("5 000 000 trials, seed 1")).to_be_visible()
    page.set_viewport_size({"width": 375, "height": 700})
    assert_accessible(page)
