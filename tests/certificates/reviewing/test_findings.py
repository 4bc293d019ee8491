"""The Monte Carlo check and the verdicts, as the reviewer and the certificate give them."""

import hashlib
import json
import re

import pytest
from django.template.loader import render_to_string
from django.utils.translation import override

from certificates.actions import replace
from certificates.freezing import snapshot_of
from certificates.printing import draft_for_the_screen
from certificates.reviewing.corrections import changes_since_return
from instruments.actions.records.review import return_session, submit
from instruments.assessment import evaluation_of
from instruments.methods import cross_check, each_result
from instruments.models import LabMethod, MethodVersion
from instruments.tasks import compute
from laboratory.models import AuditEvent
from tests.bench import case, complete_draft, if_match, verified_record, with_cell

BATH = "delineator-bath"
UPPER = "items.temperature.0.upper_deviation"  # 0.59 ℃, with U = 0.11 ℃


def bath_within(tolerance):
    return with_cell(case(f"{BATH}.complete")["items"], "temperature.0.tolerance", tolerance)


def verdict_beside(snapshot, path):
    rows = (cells for table in snapshot.tables for cells in table.body)
    return next(cells[-1].label for cells in rows if any(cell.result == path for cell in cells))


def test_the_worker_checks_every_u_and_seals_the_check(submitted, lab, api, verifier):
    with_u = {path for path, result in each_result(submitted.results) if "U" in result}
    sealed = AuditEvent.objects.about(submitted).get(action="computed").says["changes"]
    digest = hashlib.sha256(json.dumps(submitted.cross_check).encode()).hexdigest()

    assert submitted.cross_check.keys() == with_u
    assert submitted.cross_check == cross_check(evaluation_of(submitted, lab))
    assert sealed["cross_check_sha256"] == [None, digest]
    served = api(verifier).get(f"/api/v1/sessions/{submitted.pk}/").json()
    assert served["cross_check"] == submitted.cross_check


def test_a_return_clears_the_check_and_the_next_is_no_change(submitted, api, verifier, calibrator):
    url = f"/api/v1/sessions/{submitted.pk}/return/"

    returned = api(verifier).post(url, {"reason": "再核对"}, headers=if_match(submitted))

    assert returned.json()["cross_check"] is None
    submitted.refresh_from_db()
    assert submitted.cross_check is None
    compute(submit(calibrator, submitted, submitted.revision).pk)
    assert changes_since_return(submitted) == []


def test_a_replacement_begins_unchecked_and_its_form_says_what_it_is(
    issued, approver, calibrator, verifier, pages
):
    copy = replace(approver, issued, "编号有误").session
    form = f"/sessions/{copy.pk}/edit/"

    copy.refresh_from_db()
    assert copy.cross_check is None
    assert f"Replaces certificate {issued.number}" in pages(calibrator).get(form).text
    copy = submit(calibrator, copy, copy.revision)
    return_session(verifier, copy, copy.revision, "再核对")
    assert "Last returned because" in pages(calibrator).get(form).text


def test_notes_are_folded_by_finding_and_raise_no_warning(submitted, pages, verifier):
    page = pages(verifier).get(submitted.get_absolute_url()).text

    assert "Monte Carlo raises no warning." in page
    assert "To look at" not in page
    assert page.count("<summary>U rests on few readings") == 1
    assert "Indication, row 3, Error: ±U covers 89.8 %" in page
    assert "Monte Carlo agrees: ±U covers" in page  # in a budget


@pytest.mark.parametrize(
    ("covered", "said"),
    [([97.3], "97.3 %。"), ([97.31, 97.33], "97.3 %。"), ([95, 97.3], "95.0 %～97.3 %。")],
)
def test_one_coverage_is_not_given_as_a_range(covered, said):
    context = {"findings": {"checked": covered, "agreeing": covered}}

    with override("zh-hans"):
        assert f"包含概率为 {said}" in render_to_string(
            "certificates/review/cross_check.html", context
        )


def test_too_little_coverage_stands_out_in_review_and_among_the_approvals(
    calibrator, verifier, approver, device, pages
):
    method = LabMethod.objects.get(code=BATH)
    height = r'(\[items.height.results.height\].*?formula = ")([^"]+)'
    source = re.sub(height, r"\1(\2 - 209.9 mm)**2 / 1 mm", method.current.source, flags=re.S)
    method.versions.create(number=2, source=source, digest=MethodVersion.digest_of(source))

    session = verified_record(calibrator, verifier, device, BATH)

    review = pages(approver).get(session.get_absolute_url()).text
    assert re.search(r"notice error.*Height: </strong>U is too small: ±U covers only \d", review)
    assert "Monte Carlo doubts 1 of 5" in review
    assert "U is too small" in pages(approver).get("/approvals/").text


@pytest.mark.parametrize(
    ("rule", "tolerance", "verdict", "statement"),
    [
        ("simple", "0.65", "Pass", "The results conform"),
        ("guard_band", "0.65", "Fail", "do not conform"),
        ("four_outcomes", "0.65", "Conditional pass", "pass only conditionally"),
        ("four_outcomes", "0.55", "Conditional fail", "fail conditionally"),
        ("jjf1094", "0.65", "Pass", "The results conform"),
    ],
)
def test_the_certificate_gives_the_verdicts_of_the_agreed_rule(
    calibrator, device, lab, rule, tolerance, verdict, statement
):
    draft = complete_draft(
        calibrator, device, BATH, decision_rule=rule, items=bath_within(tolerance)
    )

    snapshot = snapshot_of(draft, lab)

    assert verdict_beside(snapshot, UPPER).en == verdict
    assert statement in snapshot.conformity.en
    assert ("judged by simple acceptance" in snapshot.conformity.en) == (rule != "simple")


def test_undecided_is_never_called_outside(calibrator, verifier, approver, device, lab, pages):
    items = with_cell(case("coating-adhesion.complete")["items"], "force.2.tolerance", "0.4")
    session = verified_record(calibrator, verifier, device, decision_rule="jjf1094", items=items)

    snapshot = snapshot_of(session, lab)

    assert verdict_beside(snapshot, "items.force.2.relative_error").zh == "待定；合格"
    assert "too near the limits stated for a decision" in snapshot.conformity.en
    assert "verdicts are, in order, for: Relative error; Rep" in draft_for_the_screen(snapshot)
    review = pages(approver).get(session.get_absolute_url()).text
    assert "−0.16 % lies within U = 0.48 % of its limit, ±0.4 %." in review
    listed = pages(approver).get("/approvals/").text
    assert "Undecided" in listed
    assert "Outside the limits" not in listed


def test_without_a_rule_only_the_reviewer_sees_the_risk(calibrator, verifier, device, lab, pages):
    items = with_cell(case("coating-adhesion.complete")["items"], "force.2.tolerance", "0.4")
    session = verified_record(calibrator, verifier, device, items=items)

    findings = pages(verifier).get(session.get_absolute_url()).context["findings"]

    risks = {each.result.path: (each.ratio, each.probability) for each in findings.judged}
    # 0.4/0.48, and Φ(0.24/0.24) − Φ(−0.56/0.24)
    assert risks["items.force.2.relative_error"] == ("0.8", "83.0 %")
    assert risks["items.force.2.repeatability"] == ("", "")
    assert "verdict" not in session.results
    assert "Verdict" not in draft_for_the_screen(snapshot_of(session, lab))
