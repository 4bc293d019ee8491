import codecs
import csv
import io

import pytest
from django.core.management import call_command

from certificates.actions import give_up_replacement, void
from certificates.reviewing.history import History
from certificates.tracing.affected import affected_by
from certificates.tracing.findings import close_finding, decide, end_doubt
from instruments.actions.records.review import submit, verify
from instruments.actions.register import save_customer, save_device
from instruments.models import Device, Session
from instruments.spreadsheets import read_sheets
from instruments.tasks import compute
from instruments.upkeep.doubts import findings_on, reached_by
from laboratory.refusals import Forbidden, Invalid, WrongState
from tests.bench import paths_of


def reached(finding):
    """Which must be the same from either end."""
    records = {record.pk for record in Session.objects.all() if finding in findings_on(record)}
    assert records == set(reached_by(finding))
    return set(Session.objects.filter(pk__in=records))


def sign(shop, draft):
    draft.refresh_from_db()
    record = submit(shop.calibrator, draft, draft.revision)
    compute(record.pk)
    return shop.approve(verify(shop.verifier, record, record.revision))


def test_a_finding_reaches_its_days_and_all_that_rests_on_them(shop, parent, working, approver):
    shop.verified(days_ago=11)
    child = shop.issued(days_ago=8, caliper=working)
    second = shop.calibrated_by(child, shop.caliper("GZ-2"))
    grandchild, last, later = shop.draft(0, second), shop.draft(3), shop.draft(2)
    inherited = {parent.session, child.session, grandchild}

    finding = shop.finding(days_ago=10)
    assert reached(finding) == {*inherited, last, later}
    assert reached(end_doubt(approver, finding, shop.day(3), "已修理。")) == {*inherited, last}


def test_once_its_certificate_stands_a_working_standard_serves_again(
    shop, parent, working, approver, pages
):
    child, draft = shop.issued(5, working), shop.draft(0, working)
    finding = shop.finding(days_ago=20)
    assert finding.number in pages(approver).get(working.get_absolute_url()).text

    decide(approver, finding, [parent.session], "stands", "偏差远小于 U。")

    assert finding.number not in pages(approver).get(working.get_absolute_url()).text
    assert shop.issue(sign(shop, draft)).stands
    assert reached(finding) == {parent.session, child.session}


def test_work_in_progress_is_held_at_each_step_until_it_is_released(shop, approver, pages):
    draft, submitted, verified = shop.draft(), shop.draft(), shop.verified()
    submitted = submit(shop.calibrator, submitted, submitted.revision)
    compute(submitted.pk)
    approved, voided = shop.approve(shop.verified()), shop.approve(shop.verified())
    finding = shop.finding(days_ago=1)

    with pytest.raises(Invalid) as refused:
        submit(shop.calibrator, draft, draft.revision)
    assert [problem["code"] for problem in refused.value.problems] == ["held"]
    with pytest.raises(WrongState, match=finding.number):
        verify(shop.verifier, submitted, submitted.revision)
    with pytest.raises(WrongState, match=finding.number):
        shop.approve(verified)
    assert shop.issue(approved).state == "approved"
    for held in (submitted, verified, approved):
        assert "This record is held" in pages(approver).get(held.get_absolute_url()).text
    assert void(approver, voided, "重新测量。").state == "void"

    decide(approver, finding, [draft, verified, approved.session], "stands", "未用到该量程。")
    assert shop.issue(approved).stands
    assert {shop.approve(verified).state, sign(shop, draft).state} == {"approved"}


def test_a_finding_runs_its_course(shop, approver, api):
    kept, replaced, revoked = (shop.issued(days_ago) for days_ago in (9, 8, 7))
    program = api(approver)
    opening = {"standard": shop.reference.pk, "since": shop.day(9), "description": "超差"}
    url = f"/api/v1/findings/{program.post('/api/v1/findings/', opening, 'json').json()['id']}/"
    assert program.post(f"{url}close/").json()["code"] == "still_in_doubt"
    ending = {"until": shop.day(1), "remedy": "已修理并重新校准。"}
    assert program.post(f"{url}end/", ending, "json").status_code == 200
    assert program.post(f"{url}close/").json()["code"] == "undecided"

    for certificate, outcome in ((kept, "stands"), (replaced, "replace"), (revoked, "revoke")):
        decision = {"sessions": [certificate.session_id], "outcome": outcome, "reason": "已评估。"}
        assert program.post(f"{url}decide/", decision, "json").status_code == 200

    assert program.post(f"{url}close/").json()["closed_on"] == str(shop.day(0))
    assert shop.issue(sign(shop, replaced.replacements.get().session)).stands
    assert shop.issued(days_ago=0).stands
    for certificate, state in ((kept, "issued"), (replaced, "replaced"), (revoked, "revoked")):
        certificate.refresh_from_db()
        assert certificate.state == state
    rows = program.get(f"{url}affected/").json()["results"]
    assert [row["decision"]["outcome"] for row in rows] == ["stands", "replace", "revoke", "stands"]
    step = History(approver, kept).steps()[-1]
    assert (step.action, step.who, step.reason) == (
        "Judged after a finding",
        "Approver",
        "已评估。",
    )
    assert [change.new for change in step.changes] == [
        shop.reference.findings.get().number,
        "Stands",
    ]
    call_command("check_integrity")


def test_a_replacement_given_up_leaves_its_certificate_undecided(shop, parent, approver):
    finding = end_doubt(approver, shop.finding(days_ago=20), shop.day(0), "已报废。")
    decide(approver, finding, [parent.session], "replace", "须修正。")

    give_up_replacement(approver, parent, "客户已无此设备。")

    assert [(row.certificate, row.is_undecided) for row in affected_by(finding)] == [(parent, True)]
    with pytest.raises(WrongState, match="every certificate"):
        close_finding(approver, finding)


def test_a_decision_is_taken_whole_or_not_at_all(shop, parent, approver, verifier):
    earlier, draft, finding = shop.draft(25), shop.draft(), shop.finding(days_ago=20)

    for user, records, reason, refusal in (
        (verifier, [parent.session], "理由", Forbidden),
        (approver, [parent.session], " ", Invalid),
        (approver, [parent.session, earlier], "理由", Invalid),
        (approver, [parent.session, draft], "理由", WrongState),
    ):
        with pytest.raises(refusal):
            decide(user, finding, records, "revoke", reason)

    parent.refresh_from_db()
    assert parent.stands
    assert not finding.decisions.exists()


def test_a_doubt_lies_in_the_past_and_ends_after_it_begins(shop, approver):
    with pytest.raises(Invalid) as refused:
        shop.finding(days_ago=-1)
    assert paths_of(refused) == ["since"]
    for days_ago in (6, -1):
        with pytest.raises(Invalid) as refused:
            end_doubt(approver, shop.finding(days_ago=5), shop.day(days_ago), "已修理。")
        assert paths_of(refused) == ["until"]


def test_the_export_opens_in_excel_and_holds_no_formula(shop, admin, customer, pages, api):
    save_customer(admin, customer, {"contact": "=1+1", "phone": "+86 10"})
    device = save_device(admin, Device(customer=customer), {"name": '测试仪,"甲"', "model": "＠A1"})
    certificate, finding = shop.issued(device=device), shop.finding(days_ago=1)

    content = pages(admin).get(f"{finding.get_absolute_url()}csv/").getvalue()

    assert content.startswith(codecs.BOM_UTF8)
    (row,) = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    assert (row["Certificate number"], row["Customer"]) == (certificate.number, "甲检测公司")
    assert (row["Contact person"], row["Telephone"], row["Model"]) == ("'=1+1", "'+86 10", "'＠A1")
    assert row["Device name"] == '测试仪,"甲"'
    assert finding.number in pages(admin).get("/").text
    workbook = api(admin).get(f"/api/v1/findings/{finding.pk}/csv/?format=xlsx").getvalue()
    assert read_sheets(workbook)[0].rows[1].cells[5] == "=1+1"
