"""One file: in the signed PDF, in the store, and at both addresses."""

import subprocess
from io import BytesIO
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from pyhanko.pdf_utils.reader import PdfFileReader

from certificates.actions import approve
from certificates.documents import issued_pdf
from certificates.integrity.checking import integrity_faults
from certificates.models import Certificate
from certificates.tasks import issue
from laboratory.models import AuditEvent
from tests.bench import PASSWORD
from tests.certificates.signing.test_signature import pdfsig
from tests.unguarded import lifted

from .checks import assert_says_what_is_printed, checked, find


def test_the_dcc_in_the_signed_pdf_is_the_one_that_is_served(
    approved, api, pages, verifier, owner, outsider, tmp_path
):
    page = f"/certificates/{approved.pk}/dcc/"
    route = f"/api/v1{page}"
    assert api(verifier).get(route).status_code == 409
    assert api(owner).get(route).status_code == 404
    issue(approved.pk)
    issued = Certificate.objects.get()

    response = api(owner).get(route)
    dcc, pdf = response.getvalue(), issued_pdf(issued)
    assert response["Content-Type"] == "application/xml"
    assert f'attachment; filename="{issued.number}.xml"' == response["Content-Disposition"]
    assert pages(owner).get(page).getvalue() == dcc
    assert api(outsider).get(route).status_code == pages(outsider).get(page).status_code == 404
    downloads = AuditEvent.objects.about(issued).filter(action="downloaded", actor=owner)
    assert [event.says["changes"]["document"][1] for event in downloads] == ["dcc", "dcc"]

    report = pdfsig(pdf, tmp_path)
    assert "Signature is Valid" in report
    assert "Total document signed" in report
    subprocess.run(["pdfdetach", "-saveall", "signed.pdf"], cwd=tmp_path, check=True)
    assert (tmp_path / "dcc.xml").read_bytes() == dcc
    (associated,) = (each.get_object() for each in PdfFileReader(BytesIO(pdf)).root["/AF"])
    assert associated["/AFRelationship"] == "/Alternative"
    assert associated["/EF"]["/F"]["/Subtype"].endswith("/xml")

    stored = Path(default_storage.path(issued.dcc))
    stored.write_bytes(dcc.replace(b"997.1", b"999.1"))
    assert integrity_faults() == [f"Certificate {issued}: its DCC {issued.dcc} was changed."]
    assert "dcc_damaged" in api(owner).get(route).text

    with lifted():  # as a certificate from before there were DCCs
        Certificate.objects.update(dcc="")
    assert api(owner).get(route).getvalue() == dcc

    root = checked(dcc)
    assert_says_what_is_printed(root, issued.snapshot)
    assert find(root, "//dcc:uniqueIdentifier/text()") == [issued.number]
    assert len(find(root, "//dcc:measuringEquipment/dcc:certificate")) == 2
    assert find(root, "//dcc:respPerson[dcc:mainSigner]/dcc:person//text()[normalize-space()]") == [
        issued.approver.name
    ]


def test_a_dcc_that_cannot_be_drawn_takes_no_number(approver, verified, monkeypatch):
    monkeypatch.setattr("certificates.dcc.document.version", lambda name: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        approve(approver, verified, verified.revision, PASSWORD)
    assert not Certificate.objects.exists()
