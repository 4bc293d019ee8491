import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from certificates.actions import approve, give_up_replacement, replace, revoke, void
from certificates.documents import issued_pdf
from certificates.integrity.checking import integrity_faults
from certificates.models import Certificate
from certificates.signing import stated_reason
from certificates.tasks import issue
from instruments.actions.records.review import submit, verify
from instruments.actions.register import save_customer
from instruments.actions.standards import save_traceability
from instruments.tasks import compute
from laboratory.actions.people import save_person
from laboratory.models import AuditEvent
from laboratory.refusals import Forbidden, Invalid, WrongState
from tests.bench import PASSWORD, edit, paths_of, with_cell
from tests.certificates.printing.samples import pages as pages_of


@pytest.fixture
def review(calibrator, verifier, approver):
    def review(session):
        session.refresh_from_db()
        session = submit(calibrator, session, session.revision)
        compute(session.pk)
        session = verify(verifier, session, session.revision)
        return approve(approver, session, session.revision, PASSWORD)

    return review


def state_of(certificate):
    return Certificate.objects.get(pk=certificate.pk).state


def test_a_replacement_prints_what_changed_and_ends_the_original_only_once_it_is_issued(
    api, client, tmp_path, admin, calibrator, approver, review, issued
):
    original_pdf, url = issued_pdf(issued), f"/api/v1/certificates/{issued.pk}/"
    assert api(approver).post(url + "replace/", {"reason": "读数誊写错误"}).status_code == 201
    copy = issued.replacements.get().session
    assert (copy.state, copy.items, copy.results) == ("draft", issued.session.items, None)
    edit(calibrator, copy, items=with_cell(copy.items, "diameter.0.readings.0", "20.08"))
    save_customer(admin, issued.customer, {"address": "检测路 81 号"})
    new = review(copy)
    assert state_of(issued) == "issued"

    issue(new.pk)

    new.refresh_from_db()
    changed = [(each.old.en, each.new.en) for each in new.snapshot.replaces.amendments]
    assert changed[:2] == [("检测路 18 号", "检测路 81 号"), ("20.02", "20.08")]
    rows = {each.label.en.split(", ")[1] for each in new.snapshot.replaces.amendments[1:]}
    assert rows == {"row 1", "row 3"}  # the dolly, and the pressure that is set on its area
    assert "U = " in changed[2][1]
    printed = "".join("".join(pages_of(issued_pdf(new))).split())
    for words in (f"本证书替代编号为{issued.number}的证书", "读数誊写错误", "20.0220.08"):
        assert words in printed
    said = api(approver).get(url).json()
    assert (said["state"], said["replaced_by"]) == ("replaced", new.pk)
    listed = api(approver).get("/api/v1/certificates/").json()["results"]
    assert {row["id"]: row["replaced_by"] for row in listed} == {issued.pk: new.pk, new.pk: None}
    assert api(approver).get(f"/api/v1/certificates/{new.pk}/").json()["replaces"] == issued.pk
    assert b"".join(api(approver).get(url + "pdf/")) == original_pdf
    assert f"Ask for its replacement, {new.number}." in client.get(issued.verification_path).text
    (file := tmp_path / "original.pdf").write_bytes(original_pdf)
    with pytest.raises(CommandError, match=f"replaced. Its replacement is {new.number}"):
        call_command("verify", file)
    assert integrity_faults() == []


def test_one_replacement_is_pursued_at_a_time(approver, review, issued):
    with pytest.raises(Invalid) as refused:
        replace(approver, issued, "a test tube \U0001f9ea")
    assert paths_of(refused) == ["reason"]
    first = replace(approver, issued, "first")
    with pytest.raises(WrongState, match=first.session.number):
        replace(approver, issued, "second")

    give_up_replacement(approver, issued, "opened by mistake")
    second = replace(approver, issued, "second")

    with pytest.raises(WrongState, match="given up"):
        review(first.session)
    unissued = review(second.session)
    with pytest.raises(WrongState):
        give_up_replacement(approver, issued, "too late")
    void(approver, unissued, "no key")
    assert state_of(issued) == "issued"
    assert integrity_faults() == []


def test_whoever_entered_the_originals_readings_does_not_sign_its_replacement(
    admin, hire, calibrator, approver, issued
):
    copy = replace(approver, issued, "a wrong address").session
    copy = submit(hire("colleague", "calibrator"), copy, copy.revision)
    compute(copy.pk)

    with pytest.raises(Forbidden, match="a colleague must sign"):
        verify(save_person(admin, calibrator, {"is_verifier": True}), copy, copy.revision)


def test_an_approver_revokes_once_and_for_a_reason_that_the_public_does_not_see(
    api, pages, client, verifier, approver, owner, issued
):
    def attempt(user, act="revoke", reason="标准器超差"):
        url = f"/api/v1/certificates/{issued.pk}/{act}/"
        return api(user).post(url, {"reason": reason}).status_code

    assert {attempt(u, act) for u in (verifier, owner) for act in ("revoke", "replace")} == {403}
    assert attempt(approver, reason=" ") == 400
    assert [attempt(approver), attempt(approver), attempt(approver, "replace")] == [200, 409, 409]

    public = client.get(issued.verification_path).text
    assert "This certificate was revoked." in public
    assert "标准器超差" not in public
    assert "标准器超差" in pages(owner).get(issued.get_absolute_url()).text


def test_a_certificate_revoked_while_being_replaced_stays_revoked(approver, review, issued):
    new = review(replace(approver, issued, "a wrong force").session)
    revoke(approver, issued, "not to be used meanwhile")

    issue(new.pk)

    assert (state_of(issued), state_of(new), issued.successor) == ("revoked", "issued", new)


def test_the_public_page_tells_the_original_from_any_other_file(client, issued):
    def answer(content, url=issued.verification_path):
        return client.post(url, {"file": SimpleUploadedFile("copy.pdf", content)}).text

    pdf = issued_pdf(issued)
    for page in (answer(pdf), answer(pdf, "/v/")):
        assert "This file is the unchanged original." in page
        assert "This certificate stands." in page
    assert "This file is not an original" in answer(pdf + b"\n")
    assert "This certificate stands." not in answer(pdf + b"\n")
    assert "This file is not a PDF." in answer(b"a photograph")
    assert "empty" in answer(b"")


def test_an_assessor_gets_the_whole_file_and_every_download_is_logged(
    pages, verifier, owner, issued
):
    scan = SimpleUploadedFile("scan.pdf", b"%PDF-1.7 a scan")
    save_traceability(verifier, issued.session.uses.first().certificate, {"scan": scan})
    url = issued.get_absolute_url()
    assert pages(owner).get(url + "file/").status_code == 403
    pdf = b"".join(pages(owner).get(url + "pdf/"))

    archive = zipfile.ZipFile(io.BytesIO(b"".join(pages(verifier).get(url + "file/"))))

    (scan_name,) = (name for name in archive.namelist() if name.startswith("standards/"))
    assert archive.read(scan_name) == b"%PDF-1.7 a scan"
    assert archive.read("certificate.pdf") == pdf
    assert "997.1" in "".join(pages_of(archive.read("raw-record.pdf")))
    assert "Repeatability" in archive.read("budgets.html").decode()
    assert "No scan is stored." in archive.read("index.html").decode()
    assert "Verifier" in archive.read("history.html").decode()
    approval = AuditEvent.objects.about(issued.session).last()
    assert approval.hash in archive.read("history.jsonl").decode()
    assert stated_reason(pdf).endswith(f"audit hash {approval.hash}")
    downloads = AuditEvent.objects.about(issued).filter(action="downloaded")
    logged = [(event.actor, event.says["changes"]["document"][1]) for event in downloads]
    assert logged == [(owner, "certificate"), (verifier, "file")]


def test_a_changed_rule_is_listed_by_its_name_and_its_verdict(calibrator, approver, review, issued):
    copy = replace(approver, issued, "客户要求符合性声明").session
    edit(calibrator, copy, decision_rule="jjf1094")

    (amendment,) = review(copy).snapshot.replaces.amendments

    # At 10000 psi the error is 0.48 % and U is 0.54 %, against a limit of 1 %.
    assert (amendment.old.en, amendment.new.en) == ("", "Undecided (JJF 1094)")
