from playwright.sync_api import expect

from tests.bench import edit, with_cell


def test_the_verdicts_follow_the_rule_as_it_is_chosen(browse, calibrator, draft):
    edit(calibrator, draft, items=with_cell(draft.items, "force.2.tolerance", "0.4"))
    page = browse(calibrator, f"/sessions/{draft.pk}/edit/")
    result = page.locator('[data-result="items.force.2.relative_error"]')
    overall = page.locator('[data-note="verdict"]')

    page.get_by_label("Decision rule").select_option("jjf1094")
    expect(result).to_have_attribute("data-verdict", "undecided")
    expect(overall).to_contain_text("Undecided")

    page.get_by_label("Decision rule").select_option("")
    expect(overall).to_be_hidden()
    assert result.get_attribute("data-verdict") is None
