"""From readings to the customer's PDF through the API alone, with a real server and worker."""

import json
import re
import shlex
import subprocess
from contextlib import ExitStack

import pytest

from labcal.demo.register import examples
from tests.bench import METHODS, PASSWORD, assert_matches_case, complete_record
from tests.processes import ROOT, empty_postgres, empty_redis, wait_for


@pytest.fixture(params=["embedded", "postgres-and-redis"])
def server(request, installation, first_demo):
    with ExitStack() as stack:
        settings = installation.settings
        if request.param == "embedded":
            request.getfixturevalue("demo")
        else:
            settings["DATABASE_URL"] = stack.enter_context(empty_postgres())
            settings["REDIS_URL"] = stack.enter_context(empty_redis())
            installation.succeeds("restore", first_demo.folder / "demo.labcal")
        yield stack.enter_context(installation.running("--demo", "--password", PASSWORD))
        assert (installation.data / "labcal.sqlite3").exists() == (not settings)
        assert (installation.data / "queue.sqlite3").exists() == (not settings)


def assert_signed(pdf, number):
    report = subprocess.run(["pdfsig", pdf], capture_output=True, text=True).stdout
    assert "Signature is Valid" in report
    assert "Total document signed" in report
    assert number in subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True).stdout


def follow_the_docs(server):
    """Runs every command of docs/api.md as it stands there, and gives the method that it used."""
    lab = server.installation
    blocks = re.findall(
        r"^```sh\n(.*?)^```", (ROOT / "docs/api.md").read_text("utf-8"), re.M | re.S
    )
    script = "".join([f'labcal() {{ {shlex.join(lab.command())} "$@"; }}\n', *blocks])
    given = {"LABCAL": server.url, "PASSWORD": PASSWORD, "no_proxy": "*"}
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script],
        env=lab.environment | given,
        cwd=lab.folder,
        capture_output=True,
        text=True,
        timeout=240,
    )
    assert done.returncode == 0, done.stdout + done.stderr

    for shown in re.findall(r"^# → (.*)", script, re.M):
        assert shown in done.stdout
    session, certificate = (
        json.loads((lab.folder / f"{name}.json").read_bytes())
        for name in ("session", "certificate")
    )
    assert_matches_case(session["results"], f"{session['method']}.complete")
    assert_signed(lab.folder / "certificate.pdf", certificate["number"])
    assert (lab.folder / "label.pdf").read_bytes().startswith(b"%PDF")
    assert (lab.folder / "record.xlsx").read_bytes().startswith(b"PK")
    for name in ("certificate.xml", "certificates.csv"):
        assert certificate["number"] in (lab.folder / name).read_text("utf-8")
    return session["method"]


def test_each_method_goes_from_readings_to_a_signed_certificate(server, tmp_path):
    documented = follow_the_docs(server)
    calibrator, verifier, approver, customer = map(
        server.program_of, ["calibrator", "verifier", "approver", "customer1"]
    )
    (own,) = customer("GET", "customers/").json["results"]
    standards = {
        each["number"]: each["id"] for each in calibrator("GET", "standards/").json["results"]
    }
    day = calibrator("GET", "sessions/").json["results"][0]["calibrated_on"]

    for code in sorted(set(METHODS) - {documented}):
        device = calibrator("POST", "devices/", {"customer": own["id"], "name": code}).json
        head = {"device": device["id"], "method": code, "received_on": day, "calibrated_on": day}
        roles = examples()[code]["standards"]
        head["standards"] = {role: standards[each["number"]] for role, each in roles.items()}
        draft = calibrator("POST", "sessions/", head | complete_record(code))
        session = f"sessions/{draft.json['id']}/"

        submitted = calibrator("POST", session + "submit/", etag=draft.headers["ETag"])
        results = wait_for(lambda route=session: verifier("GET", route).json["results"])
        assert_matches_case(results, f"{code}.complete")

        verified = verifier("POST", session + "verify/", etag=submitted.headers["ETag"])
        approval = {"session": draft.json["id"], "password": PASSWORD}
        approved = approver("POST", "certificates/", approval, etag=verified.headers["ETag"])
        certificate = f"certificates/{approved.json['id']}/"
        wait_for(lambda route=certificate: approver("GET", route).json["state"] == "issued")

        pdf = tmp_path / f"{code}.pdf"
        pdf.write_bytes(customer("GET", certificate + "pdf/").content)
        assert_signed(pdf, approved.json["number"])

    assert "Traceback" not in server.console.read_text()
