import pytest

from instruments.actions.orders import save_order
from instruments.actions.register import save_device
from instruments.models import Device, Order
from laboratory.models import AuditEvent
from tests.bench import complete_draft, edit

FIRST, SECOND = "items.force.0.readings.0", "items.force.0.readings.1"


def events(session):
    return AuditEvent.objects.about(session)


def problems_at(reply, path):
    return [each["code"] for each in reply["outcome"]["problems"] if each["path"] == path]


def test_a_saved_cell_is_audited_with_its_old_and_new_text(editor, draft):
    reply = editor.save({FIRST: "997.10"})
    assert reply["stored"] == {FIRST: "997.10"}
    assert (reply["revision"], reply["stale"]) == (editor.seen["revision"] + 1, False)
    assert events(draft).last().says["changes"] == {FIRST: ["997.1", "997.10"]}


def test_calculating_gives_results_and_stores_nothing(editor, draft):
    before = (editor.stored, events(draft).count())
    results = editor.send("calculate", {FIRST: "1105.2"})["outcome"]["results"]
    assert results["items.force.0.mean"]["text"] == "1033.3"
    assert results["items.force.0.relative_error"]["outside"]
    assert (editor.stored, events(draft).count()) == before


def test_a_save_takes_the_standards_from_the_register_and_not_from_the_form(editor):
    right = editor.seen["outcome"]["results"]
    editor.seen["basis"]["standards"]["caliper"] = [None, "nonsense"]
    assert editor.send("calculate", {})["outcome"]["results"] != right
    assert editor.save({"place": "现场"})["outcome"]["results"] == right


def test_the_largest_uncertainty_follows_the_readings(editor):
    notes = editor.send("calculate", {FIRST: "1105.2"})["outcome"]["notes"]
    assert "<var>U</var> = 72 N" in notes["items.force"]


def test_invalid_text_is_stored_as_typed_with_a_message_at_its_cell(editor):
    for text in ("1,234", "abc", "1e999", "NaN", " 59°75′ ", "<b>", "9" * 1000):
        reply = editor.save({FIRST: text})
        assert editor.stored[FIRST] == text
        assert problems_at(reply, FIRST)
        editor.seen["cells"][FIRST] = text
    editor.reload()


def test_what_cannot_be_stored_is_refused_at_its_cell_and_the_rest_is_saved(editor):
    bad = {
        FIRST: "1\0",
        "items.force.1.setting": "\ud800",
        "items.force.2.setting": "9" * 2001,
        "place": "远" * 201,
        "remarks": "x" * 2001,
        "sampling": "a\0",
        "calibrated_on": "2026-02-30",
        "received_on": "03/04/2026",
        "interval_months": "1.5",
        "decision_rule": "lenient",
        "device": "",
        "order": "9" * 30,
        "standards.caliper": "0",
        "standards.nothing": "1",
        "state": "approved",
        "items.force.0.readings": "1",
        "items.force.99999.setting": "1",
        "items.force.-1.setting": "1",
        "items.\ud800": "1",
    }
    before = editor.stored
    assert "outcome" in editor.send("calculate", bad)
    reply = editor.save(bad | {SECOND: "998.4"})
    assert reply["refused"].keys() == bad.keys()
    assert editor.stored == before | {SECOND: "998.4"}


@pytest.mark.parametrize("text", ["2025/3/4", "20250304", "２０２５年３月４日"])
def test_a_date_is_read_as_people_type_it(editor, text):
    assert editor.save({"received_on": text})["stored"] == {"received_on": "2025-03-04"}


def test_a_request_that_cannot_be_read_is_refused(editor):
    for body in ("", "[]", '{"revision": "x"}', '{"revision": 1, "edits": [1]}', "[" * 5000):
        assert editor.client.post(f"{editor.url}save/", body, "application/json").status_code == 400


def test_two_people_in_different_cells_both_succeed(editor, colleague, draft):
    editor.save({FIRST: "997.2"})
    assert colleague.save({SECOND: "998.4"})["stale"]
    assert (editor.stored[FIRST], editor.stored[SECOND]) == ("997.2", "998.4")
    assert draft.observers.count() == 2


def test_two_people_in_one_cell_get_a_conflict_there_alone(editor, colleague):
    editor.save({FIRST: "997.2", "place": "现场"})
    reply = colleague.save({FIRST: "997.3", "place": "车间", SECOND: "998.4"})
    assert reply["conflicts"] == {FIRST: "997.2", "place": "现场"}
    assert (editor.stored[FIRST], editor.stored[SECOND]) == ("997.2", "998.4")


def test_repeating_a_save_that_arrived_changes_nothing(editor, draft):
    first, count = editor.save({FIRST: "997.2"}), events(draft).count()
    again = editor.save({FIRST: "997.2"})
    assert (again["stored"], again["revision"]) == (first["stored"], first["revision"])
    assert events(draft).count() == count


def test_a_record_that_the_api_left_sparse_can_be_filled_in(open_form, calibrator, device):
    sparse = {"force": [None, {"setting": 20, "reference": None}]}
    session = complete_draft(
        calibrator, device, "compression-recovery", items=sparse, details={"precheck": True}
    )
    editor = open_form(session)
    assert editor.seen["cells"]["details.precheck"] == "pass"
    assert editor.seen["cells"]["items.time.1.setting"] == "45"
    texts = {"items.force.0.reference.4": "4.0", "items.time.1.setting": "46"}
    assert editor.save(texts)["stored"] == texts
    assert editor.stored["items.time.2.setting"] == "75"


def test_an_order_brings_what_it_agreed_and_stays_with_its_customer(
    editor, admin, device, other_customer, yesterday
):
    agreed = {"received_on": yesterday, "decision_rule": "simple", "interval_months": 6}
    order = save_order(admin, Order(), {"customer": device.customer, **agreed})
    editor.save({"order": str(order.pk)})
    assert {name: editor.stored[name] for name in agreed} == {n: str(v) for n, v in agreed.items()}
    other = save_device(admin, Device(), {"customer": other_customer, "name": "另一台"})
    editor.save({"device": str(other.pk)})
    assert (editor.stored["device"], editor.stored["order"]) == (str(other.pk), "")


def test_submitting_signs_only_the_revision_on_the_screen(editor, calibrator, draft):
    edit(calibrator, draft, place="现场")
    assert editor.post("submit").json()["code"] == "stale"
    editor.reload()
    assert editor.post("submit").json() == {"url": draft.get_absolute_url()}
    assert editor.save({FIRST: "1"})["code"] == "wrong_state"
    assert editor.client.get(editor.url).url == draft.get_absolute_url()


def test_only_a_calibrator_works_the_form(editor, pages, verifier, owner):
    before = editor.stored
    for user, page, status in ((verifier, 302, 403), (owner, 404, 404)):
        editor.client = pages(user)
        assert editor.client.get(editor.url).status_code == page
        for action in ("calculate", "save", "rows", "device", "submit"):
            asked = {"change": "remove", "path": "items.force"}
            assert editor.post(action, **asked).status_code == status
    assert editor.stored == before


def test_a_slip_reaches_the_reviewer_and_stops_nothing(editor, pages, verifier, draft):
    editor.save({"items.force.0.readings.1": "99.83"})
    editor.reload()
    assert editor.post("submit").status_code == 200
    assert "Check its decimal point" in pages(verifier).get(draft.get_absolute_url()).text
