from datetime import timedelta

import pytest

from instruments.actions.records.drafts import edit_session
from instruments.actions.records.review import return_session, submit, verify
from instruments.actions.standards import save_standard, save_traceability
from instruments.models import Outage, Session
from instruments.tasks import compute
from instruments.upkeep.actions import save_outage
from laboratory.actions.lab import save_lab
from laboratory.models import AuditEvent
from laboratory.refusals import Forbidden, Invalid, Stale, WrongState
from tests.bench import assert_matches_case, complete_draft, edit, paths_of, with_cell


def refusal_to_submit(calibrator, session):
    session.refresh_from_db()
    with pytest.raises(Invalid) as refused:
        submit(calibrator, session, session.revision)
    session.refresh_from_db()
    assert session.is_draft
    assert not session.uses.filter(frozen__isnull=False)
    return {problem["path"]: problem["message"] for problem in refused.value.problems}


@pytest.fixture
def caliper(draft):
    return draft.standards["caliper"][0]


def test_every_step_is_in_the_records_history(calibrator, verifier, verified):
    events = AuditEvent.objects.about(verified)

    assert [(event.action, event.actor) for event in events] == [
        ("created", calibrator),
        ("submitted", calibrator),
        ("computed", None),
        ("verified", verifier),
    ]


def test_a_standard_that_had_lapsed_stops_the_submission(calibrator, draft, caliper, yesterday):
    save_traceability(calibrator, caliper.certificates.get(), {"valid_until": yesterday})

    assert (
        "no traceability certificate" in refusal_to_submit(calibrator, draft)["standards.caliper"]
    )


def test_validity_is_judged_on_the_day_of_the_calibration(calibrator, draft, caliper, yesterday):
    save_traceability(calibrator, caliper.certificates.get(), {"valid_until": yesterday})
    draft = edit(calibrator, draft, received_on=yesterday, calibrated_on=yesterday)

    assert submit(calibrator, draft, draft.revision).state == "submitted"


@pytest.mark.parametrize("cause", ["out of service", "resolution"])
def test_an_unfit_standard_stops_the_submission(calibrator, draft, caliper, today, cause):
    if cause == "resolution":
        save_standard(calibrator, caliper, {"resolution": "0.1 mm"})
    else:
        save_outage(calibrator, Outage(standard=caliper), {"out_on": today, "reason": "送修"})
    draft = edit(calibrator, draft, deviation="A deviation does not excuse a standard.")

    assert cause in " ".join(refusal_to_submit(calibrator, draft).values())


def test_too_few_readings_need_a_written_deviation(calibrator, draft):
    draft = edit(calibrator, draft, items=with_cell(draft.items, "force.0.readings.2", ""))
    assert {"items.force.0.readings.2", "deviation"} == set(refusal_to_submit(calibrator, draft))

    draft = edit(calibrator, draft, deviation="第 3 次加载时锭子脱落。")
    assert submit(calibrator, draft, draft.revision).state == "submitted"


def test_a_record_needs_its_dates_in_order(calibrator, draft, yesterday):
    edit(calibrator, draft, calibrated_on=yesterday)
    assert list(refusal_to_submit(calibrator, draft)) == ["calibrated_on"]

    edit(calibrator, draft, received_on=None)
    assert list(refusal_to_submit(calibrator, draft)) == ["received_on"]


def test_a_date_in_the_future_is_refused(calibrator, draft, today):
    with pytest.raises(Invalid) as refused:
        edit(calibrator, draft, calibrated_on=today + timedelta(1))

    assert paths_of(refused) == ["calibrated_on"]


def test_results_use_the_standards_and_the_rounding_of_the_submission(
    admin, lab, calibrator, draft, caliper
):
    submit(calibrator, draft, draft.revision)
    worse = [{"mpe": {"absolute": "0.5 mm"}}]
    save_traceability(calibrator, caliper.certificates.get(), {"accuracy": worse})
    save_lab(admin, lab, {"round_up": True})

    compute(draft.pk)

    assert_matches_case(Session.objects.get().results, "coating-adhesion.complete")


def test_a_lab_may_round_u_up(admin, lab, calibrator, draft):
    save_lab(admin, lab, {"round_up": True})
    submit(calibrator, draft, draft.revision)
    compute(draft.pk)

    assert Session.objects.get().results["items"]["force"][2]["error"]["U_text"] == "23"  # 22.47


def test_a_workers_results_raise_no_revision_and_are_stored_once(calibrator, draft):
    revision = submit(calibrator, draft, draft.revision).revision
    compute(draft.pk)
    compute(draft.pk)

    assert Session.objects.get().revision == revision
    assert AuditEvent.objects.about(draft).filter(action="computed").count() == 1


def test_nobody_verifies_before_the_results_are_there(calibrator, verifier, draft):
    session = submit(calibrator, draft, draft.revision)

    with pytest.raises(WrongState) as refused:
        verify(verifier, session, session.revision)
    assert refused.value.code == "results_pending"


def test_whoever_changed_a_reading_does_not_verify(hire, calibrator, draft):
    colleague = hire("colleague", "calibrator", "verifier")
    draft = edit(colleague, draft, items=with_cell(draft.items, "force.0.readings.0", "997.2"))
    session = submit(calibrator, draft, draft.revision)
    compute(session.pk)

    with pytest.raises(Forbidden) as refused:
        verify(colleague, session, session.revision)
    assert refused.value.code == "own_readings"


def test_a_signer_signs_the_revision_that_they_saw(calibrator, verifier, submitted):
    seen = submitted.revision
    draft = return_session(verifier, submitted, seen, "再核对一遍")
    submit(calibrator, draft, draft.revision)
    compute(draft.pk)

    with pytest.raises(Stale):
        verify(verifier, submitted, seen)


def test_the_second_editor_does_not_overwrite_the_first(calibrator, draft):
    seen = draft.revision
    edit_session(calibrator, draft, seen, {"remarks": "first"})

    with pytest.raises(Stale):
        edit_session(calibrator, draft, seen, {"remarks": "second"})
    assert Session.objects.get().remarks == "first"


def test_a_submitted_record_cannot_be_changed(calibrator, submitted):
    with pytest.raises(WrongState):
        edit(calibrator, submitted, remarks="later")


def test_a_return_needs_a_reason(verifier, submitted):
    with pytest.raises(Invalid) as refused:
        return_session(verifier, submitted, submitted.revision, "  ")

    assert paths_of(refused) == ["reason"]


def test_a_return_undoes_the_signatures_and_the_results(approver, verified):
    return_session(approver, verified, verified.revision, "第 1 行有误")

    session = Session.objects.get()
    assert (session.state, session.verifier, session.results) == ("draft", None, None)


def test_a_reading_changed_after_a_return_keeps_its_old_value_and_the_reason(
    calibrator, verifier, submitted
):
    draft = return_session(verifier, submitted, submitted.revision, "第 1 行有误")
    edit(calibrator, draft, items=with_cell(draft.items, "force.0.readings.0", "997.20"))

    says = AuditEvent.objects.about(draft).last().says
    assert says["changes"] == {"items.force.0.readings.0": ["997.1", "997.20"]}
    assert says["reason"] == "第 1 行有误"


def test_only_a_calibrator_begins_a_record(verifier, device):
    with pytest.raises(Forbidden):
        complete_draft(verifier, device)
