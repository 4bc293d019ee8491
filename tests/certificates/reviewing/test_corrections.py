import pytest
from django.urls import reverse

from certificates.freezing import snapshot_of
from certificates.printing.filters import in_stages
from certificates.printing.markup import fill
from certificates.reviewing.corrections import changes_since_return
from instruments.actions.records.review import return_session, submit
from instruments.actions.records.rows import insert_rows, remove_row, set_adjusted
from instruments.models import Customer
from instruments.tasks import compute
from tests.bench import complete_draft, edit, with_cell


@pytest.fixture
def returned(verifier, submitted):
    return_session(verifier, submitted, submitted.revision, "look again")
    submitted.refresh_from_db()
    return submitted


def do(action, user, session, *what):
    session.refresh_from_db()
    action(user, session, session.revision, *what)
    session.refresh_from_db()


def test_an_adjustment_overwrites_no_reading(calibrator, returned):
    do(set_adjusted, calibrator, returned, "force", True)
    edit(calibrator, returned, as_found=with_cell(returned.as_found, "force.0.readings.0", "997.3"))

    first, *others = changes_since_return(returned)

    assert first.new == "Adjusted. The readings so far are kept, as found."
    assert [(c.path, c.old, c.new) for c in others if c.old] == [
        ("as_found.force.0.readings.0", "997.1", "997.3")
    ]
    assert not [c for c in others if c.path.startswith("as_found") and not c.old]


def test_rows_that_only_moved_up_or_down_have_not_changed(calibrator, returned):
    lost = returned.items["force"][1]["readings"]
    do(remove_row, calibrator, returned, "items.force", 1)
    do(insert_rows, calibrator, returned, "items.force", 0)

    readings = [(c.old, c.new) for c in changes_since_return(returned) if ".readings." in c.path]

    assert readings == [(each, "") for each in lost]


def test_the_raw_record_strikes_through_what_each_return_corrected(
    lab, calibrator, verifier, returned
):
    for text in ("99", "997.2"):  # on its way, a value is saved half typed
        edit(calibrator, returned, items=with_cell(returned.items, "force.0.readings.0", text))
    do(submit, calibrator, returned)
    do(return_session, verifier, returned, "<once more>")
    edit(calibrator, returned, items=with_cell(returned.items, "force.0.readings.0", "997.4"))

    returned.refresh_from_db()
    snapshot = snapshot_of(returned, lab)

    assert [(c.old.zh, c.new.zh, c.by, c.return_reason) for c in snapshot.corrections] == [
        ("997.1", "997.2", "Calibrator", "look again"),
        ("997.2", "997.4", "Calibrator", "<once more>"),
    ]
    page = fill("print/record.html", dict(snapshot))
    assert '<del><span class="typed">997.1<' in page
    assert "&lt;once more&gt;" in page


def test_a_certificate_says_which_results_are_from_after_an_adjustment(lab, calibrator, draft):
    found = with_cell(draft.items, "force.0.readings.0", "900")["force"]
    draft = edit(calibrator, draft, as_found={"force": found}, decision_rule="simple")

    snapshot = snapshot_of(draft, lab)

    assert snapshot.conformity.zh.startswith(
        "调整后，所校项目符合所列限值的要求。调整前有结果超出所列限值。"
    )
    assert [(table.title.zh[:2], stage) for table, stage, _ in staged(snapshot)] == [
        ("1.", ""),
        ("2.", "调整前"),
        ("2.", "调整后"),
    ]


def test_a_summary_numbers_an_item_alike_before_and_after(lab, calibrator, device):
    session = complete_draft(calibrator, device, "compression-recovery")
    session = edit(calibrator, session, as_found={"time": session.items["time"]})

    found, left = (
        {cells[1].label.en: cells[0].text for cells in table.body if cells[0].heading}
        for table, *_ in staged(snapshot_of(session, lab))
    )

    assert found == {"Time": left["Time"]} == {"Time": "3"}


def staged(snapshot):
    return in_stages(snapshot.tables_as_found, snapshot.tables)


def test_a_returned_record_says_so_and_whose_reason_it_bears(pages, calibrator, returned):
    edit(calibrator, returned, remarks="x")

    assert '">Returned</span>' in pages(calibrator).get("/sessions/").text
    history = pages(calibrator).get(reverse("history", args=["sessions", returned.pk])).text
    assert history.count("Reason for the return or replacement:") == history.count("Reason:") == 1


def test_a_reviewer_reads_what_is_amiss_and_no_order_to_the_calibrator(
    pages, calibrator, verifier, draft
):
    items = with_cell(draft.items, "diameter.0.readings.0", "２０．００")
    hot = draft.environment | {"temperature": "45.5"}
    edit(calibrator, draft, items=items, environment=hot, deviation="A hot day.")
    do(submit, calibrator, draft)
    compute(draft.pk)
    Customer.objects.update(address="")

    page = pages(verifier).get(draft.get_absolute_url()).text

    assert "The customer has no address" in page
    assert "45.5 is outside what the method asks for" in page
    assert "or state a deviation" not in page
    assert "２０．００" not in page
