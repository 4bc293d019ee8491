import io
import zipfile

import pytest

from certificates.actions import replace, revoke
from instruments.actions.records.review import return_session, submit, verify
from instruments.actions.standards import save_traceability
from instruments.tasks import compute
from instruments.validity import last_valid_day
from laboratory.models import AuditEvent
from laboratory.refusals import Invalid, WrongState
from tests.bench import paths_of
from tests.certificates.tracing.workshop import SCAN


def test_an_own_certificate_gives_its_number_dates_and_pdf(shop, parent, admin, api):
    standard, program = shop.caliper("GZ-1"), api(admin)
    sent = {"certificate": parent.pk, "accuracy": [{"mpe": {"absolute": "0.02 mm"}}]}

    made = program.post(f"/api/v1/standards/{standard.pk}/own-certificates/", sent, "json").json()

    assert (made["number"], made["issuer"]) == (parent.number, "测试实验室")
    assert made["calibrated_on"] == str(shop.day(10))
    assert made["valid_until"] == str(last_valid_day(shop.day(10), 12))
    url, entry = f"/api/v1/traceability-certificates/{made['id']}/", standard.certificates.get()
    assert program.get(f"{url}scan/").getvalue() == f"%PDF-{parent.number}".encode()
    assert AuditEvent.objects.about(entry).last().action == "downloaded"
    assert program.put(url, made, "json").status_code == 200
    assert paths_of(program.patch(url, {"valid_until": "2099-01-01"}, "json")) == ["valid_until"]


def test_the_chain_goes_through_the_lab_to_the_outside(shop, parent, working, admin, api, pages):
    child = shop.issued(days_ago=5, caliper=working)
    outside = shop.reference.certificates.get()
    save_traceability(admin, outside, {"number": "RETYPED"})

    links = api(admin).get(f"/api/v1/certificates/{child.pk}/chain/").json()["links"]
    assert [(x["place"], x["frozen"]["number"], x["own_certificate"]) for x in links] == [
        ("1", "BZ-006", None),
        ("2", "GZ-1", parent.pk),
        ("2.1", "BZ-006", None),
        ("2.2", "BZ-007", None),
    ]
    page = pages(admin).get(child.get_absolute_url()).text
    assert outside.number in page
    assert "RETYPED" not in page
    assert page.count("The register has been corrected since") == 1
    file = pages(admin).get(f"/certificates/{child.pk}/file/").getvalue()
    with zipfile.ZipFile(io.BytesIO(file)) as archive:
        assert archive.read("standards/2-caliper.pdf") == f"%PDF-{parent.number}".encode()
        assert archive.read("standards/2.2-caliper.pdf") == SCAN
        assert outside.number in archive.read("index.html").decode()


def test_a_customer_sees_no_chain_and_no_finding(shop, parent, owner, api, pages):
    finding = shop.finding(days_ago=20)

    page = pages(owner).get(parent.get_absolute_url()).text

    assert "BZ-007" not in page
    assert finding.number not in page
    assert api(owner).get(f"/api/v1/certificates/{parent.pk}/chain/").status_code == 403
    assert api(owner).get(f"/api/v1/findings/{finding.pk}/affected/").status_code == 404
    assert pages(owner).get(f"{finding.get_absolute_url()}csv/").status_code == 404


def test_a_standard_rests_neither_on_itself_nor_on_another_device(shop, parent, working):
    child = shop.issued(days_ago=5, caliper=working)

    for certificate, standard, cause in (
        (child, working, "itself"),
        (child, shop.reference, "itself"),
        (parent, working, "already has"),
        (parent, shop.caliper("GZ-2", serial="SN-999"), "another serial"),
        (shop.approve(shop.verified()), shop.caliper("GZ-3"), "does not stand"),
    ):
        with pytest.raises(Invalid, match=cause):
            shop.calibrated_by(certificate, standard)


def test_a_revoked_own_certificate_covers_nothing_more(shop, parent, working, approver, pages):
    child, waiting = shop.issued(5, working), shop.verified(4, working)

    revoke(approver, parent, "读数有误。")

    assert "Revoked" in pages(approver).get(child.get_absolute_url()).text
    assert "No longer stands" in pages(approver).get(working.get_absolute_url()).text
    with pytest.raises(WrongState, match="no longer stands"):
        shop.approve(waiting)
    draft = return_session(approver, waiting, waiting.revision, "换用其他卡尺。")
    with pytest.raises(Invalid) as refused:
        submit(shop.calibrator, draft, draft.revision)
    assert "standards.caliper" in paths_of(refused)


def test_a_replaced_own_certificate_gives_way_to_its_successor(shop, parent, working, approver):
    copy = replace(approver, parent, "型号有误。").session
    copy = submit(shop.calibrator, copy, copy.revision)
    compute(copy.pk)
    successor = shop.issue(shop.approve(verify(shop.verifier, copy, copy.revision)))
    assert working.certificate_on(shop.day(0)) is None

    shop.calibrated_by(successor, working)

    assert working.certificate_on(shop.day(0)).number == successor.number
