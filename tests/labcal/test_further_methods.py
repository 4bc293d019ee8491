"""Each method that is a file only, from its approval and the register to a signed certificate."""

import json
from io import StringIO

import pytest
from django.core.management import call_command

from certificates.actions import approve
from certificates.printing.markup import fill
from certificates.tasks import issue
from instruments.actions.records.review import submit, verify
from instruments.authoring.actions import start_draft
from instruments.methods import examples, load_method
from instruments.models import Session
from instruments.tasks import compute
from labcal.authoring.approval import approve_draft
from tests.bench import PASSWORD
from tests.certificates.dcc.checks import assert_says_what_is_printed, checked
from tests.certificates.printing.samples import misplaced_words, pages
from tests.instruments.methods.cases import FURTHER, further
from tests.labcal.running.test_whole_path import assert_signed
from tests.workbench.test_report import plain
from workbench.report import of_record

# What the certificate and the uncertainty report must say, without spaces.
CERTIFIED = {
    "standard-resistor": ["10000.053 Ω", "0.020 Ω"],
    "climatic-chamber": ["−0.15 ℃", "−0.6 %RH"],
    "pressure-gauge": [],
    "balance": ["100 g"],
}
SAYS = {
    "standard-resistor": ("1000010000.1780.017", "x2(x1)=10000.053Ω"),
    "climatic-chamber": ("0.56℃0.20℃", "=0.8,−0.6,−0.4%RH"),
    "pressure-gauge": ("0.5−0.01000.00740.01000.0074", "r23=0.01MPa23=0.00289MPa"),
    "balance": ("包含概率p=95.45%", "∑ui=0.025mg+0.012mg+0.013mg=0.05mg"),
}


def created(reply):
    assert reply.status_code == 201, reply.json()
    return reply.json()["id"]


def registered(program, number, data, day):
    """A standard of a worked example, entered as the lab's own."""
    standard = {"name": "标准器", "number": number, "channels": data.get("channels", 1)}
    standard |= {f"range_{end}": text for end, text in data["range"].items()}
    standard["resolution"] = data.get("resolution", "")
    pk = created(program.post("/api/v1/standards/", standard, format="json"))
    certificate = {"standard": pk, "issuer": "计量院", "number": number, "calibrated_on": day}
    certificate |= {key: data[key] for key in ("accuracy", "points", "drift") if key in data}
    created(program.post("/api/v1/traceability-certificates/", certificate, format="json"))
    return pk


def begun(program, method, device, day):
    record = method.examples[0].record
    standards = {
        role: [
            registered(program, f"{role}-{n}", data, day)
            for n, data in enumerate(each if isinstance(each, list) else [each], 1)
        ]
        for role, each in record["standards"].items()
    }
    head = {"method": method.code, "device": device.pk, "received_on": day, "calibrated_on": day}
    sent = record | head | {"standards": standards, "decision_rule": "simple"}
    return Session.objects.get(pk=created(program.post("/api/v1/sessions/", sent, format="json")))


@pytest.mark.parametrize("code", [*examples(), "balance"])
def test_a_method_file_reaches_a_signed_certificate_and_a_valid_dcc(
    code, calibrator, verifier, approver, device, lab, today, api, tmp_path
):
    draft = start_draft(calibrator, FURTHER[code], "Checked against the lab's copy")
    method = approve_draft(approver, draft, draft.revision, PASSWORD).definition
    program = api(calibrator)
    session = begun(program, method, device, today)
    session = submit(calibrator, session, session.revision)
    compute(session.pk)
    session = verify(verifier, session, session.revision)
    certificate = approve(approver, session, session.revision, PASSWORD)
    issue(certificate.pk)
    session.refresh_from_db()

    assert session.results == further(code, decision_rule="simple")
    assert "warning" not in {check["outcome"] for check in session.cross_check.values()}
    pdf, dcc = (
        program.get(f"/api/v1/certificates/{certificate.pk}/{kind}/").getvalue()
        for kind in ("pdf", "dcc")
    )
    (tmp_path / "signed.pdf").write_bytes(pdf)
    assert_signed(tmp_path / "signed.pdf", certificate.number)
    assert_says_what_is_printed(checked(dcc), certificate.snapshot)
    on_certificate, in_report = SAYS[code]
    assert (on_certificate in "".join(pages(pdf)), misplaced_words(pdf)) == (True, [])
    assert in_report in plain(fill("print/report/record.html", of_record.contents(session, lab)))
    raw_record = fill("print/record.html", dict(certificate.snapshot))
    assert all(figure in raw_record for figure in CERTIFIED[code])
    assert ("Certified values" in raw_record) == bool(CERTIFIED[code])


@pytest.mark.parametrize("code", examples())
def test_compute_knows_an_example_by_its_code(code, tmp_path):
    record, out = load_method(FURTHER[code]).examples[0].record | {"method": code}, StringIO()
    (tmp_path / "record.json").write_text(json.dumps(record))
    call_command("compute", tmp_path / "record.json", stdout=out)
    assert json.loads(out.getvalue()) == further(code)
