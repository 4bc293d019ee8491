from certificates.reviewing.history import History
from instruments.actions.records.review import submit
from instruments.tasks import compute
from laboratory.models import AuditEvent
from tests.bench import complete_draft, complete_record, edit


def settings_of(editor, section="items"):
    editor.session.refresh_from_db()
    return [row["setting"] for row in getattr(editor.session, section)["force"]]


def turn(editor, part):
    controls = editor.page.context["parts"][part].controls
    return [path.split(".", 2)[2] for path in controls]


def test_rows_are_added_removed_and_put_back(editor):
    editor.rows("insert", "items.force", at=4, count=2)
    editor.rows("remove", "items.force", at=1)
    assert settings_of(editor) == ["1000", "15", "10000", "", ""]
    editor.rows("insert", "items.force", at=1)
    assert settings_of(editor) == ["1000", "", "15", "10000", "", ""]
    assert editor.seen["moves"] == [("items.force.1", None), (None, "items.force.1")]


def test_an_edit_from_before_rows_moved_lands_in_no_row(editor, colleague):
    editor.rows("remove", "items.force", at=0)
    before = editor.stored
    reply = colleague.save({"items.force.1.readings.3": "2500"})
    assert (reply["stale"], reply["stored"]) == (True, {})
    assert editor.stored == before


def test_nor_does_one_from_before_the_api_replaced_them(editor, calibrator, draft):
    edit(calibrator, draft, items=draft.items | {"force": draft.items["force"][1:]})
    assert editor.save({"items.force.1.readings.3": "2500"})["stored"] == {}
    editor.reload()
    assert editor.seen["moves"] == [("items.force", "items.force")]
    assert History(calibrator, draft).told(AuditEvent.objects.about(draft))[-1].changes


def test_a_row_is_removed_only_as_it_was_seen(editor, colleague):
    colleague.save({"items.force.0.readings.0": "997.2"})
    assert editor.rows("remove", "items.force", at=0).json()["code"] == "stale"


def test_a_row_that_others_name_keeps_its_meaning(editor):
    assert editor.rows("remove", "items.diameter", at=1).json()["code"] == "row_in_use"
    results = editor.seen["outcome"]["results"]["items.force.3.set_force"]
    editor.rows("insert", "items.diameter", at=0)
    assert [editor.stored[f"items.force.{n}.dolly"] for n in (2, 3)] == ["2", "3"]
    assert editor.seen["outcome"]["results"]["items.force.3.set_force"] == results
    editor.rows("remove", "items.diameter", at=0)
    assert [editor.stored[f"items.force.{n}.dolly"] for n in (2, 3)] == ["1", "2"]


def test_an_adjustment_keeps_the_readings_as_found_and_asks_for_them_again(
    editor, calibrator, draft
):
    typed = {p: text for p, text in editor.stored.items() if p.startswith("items.force.")}
    editor.rows("adjust", "items.force")
    assert settings_of(editor) == settings_of(editor, "as_found")
    assert editor.stored["as_found.force.0.readings.0"] == "997.1"
    assert "items.force.0.readings.0" not in editor.stored
    editor.save(typed | {"items.force.0.readings.0": "1000.1"})
    editor.reload()
    assert editor.rows("unadjust", "items.force").json()["code"] == "both_measured"
    compute(submit(calibrator, draft, editor.seen["revision"]).pk)
    draft.refresh_from_db()
    means = [draft.results[each]["force"][0]["mean"]["text"] for each in ("as_found", "items")]
    assert means == ["997.3", "998.3"]


def test_an_adjustment_marked_by_mistake_is_taken_back(editor, draft):
    editor.rows("adjust", "items.force")
    editor.rows("unadjust", "items.force")
    draft.refresh_from_db()
    assert (draft.items, draft.as_found) == (complete_record("coating-adhesion")["items"], {})


def test_optional_fields_are_drawn_only_when_asked_for_or_filled_in(editor):
    assert turn(editor, 0)[:3] == ["0.nominal", "0.readings.0", "0.readings.1"]
    editor.reload("?open=items.diameter.study")
    assert turn(editor, 0)[7:9] == ["1.readings.2", "0.study.0"]
    editor.save({"items.diameter.1.tolerance": "0.1"})
    editor.reload()
    assert turn(editor, 0)[:2] == ["0.nominal", "0.tolerance"]


def test_cells_take_turns_as_the_readings_are_taken(open_form, calibrator, device):
    bath = open_form(complete_draft(calibrator, device, "delineator-bath"))
    assert turn(bath, 0)[4:7] == ["0.scans.0.3", "0.scans.0.4", "0.scans.1.0"]
    press = open_form(complete_draft(calibrator, device, "compression-recovery"))
    assert turn(press, 0)[2:5] == ["0.reference.0", "0.indication.0", "0.reference.1"]
