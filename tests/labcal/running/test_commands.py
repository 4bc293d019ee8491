import json
import re
import socket

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from instruments.methods import library
from tests.bench import CASES, METHODS, assert_matches_case, case, with_cell
from tests.processes import wait_for


@pytest.fixture
def compute(tmp_path, capsys):
    def compute(record):
        path = tmp_path / "record.json"
        path.write_text(record if isinstance(record, str) else json.dumps(record))
        call_command("compute", path)
        return json.loads(capsys.readouterr().out)

    return compute


@pytest.mark.parametrize("kind", ["complete", "example"])
@pytest.mark.parametrize("code", METHODS)
def test_compute_reproduces_the_cases(compute, code, kind):
    assert_matches_case(compute(case(f"{code}.{kind}")), f"{code}.{kind}")


def test_compute_needs_no_database_or_locale_and_leaves_nothing_behind(installation):
    installation.settings["DATABASE_URL"] = "postgresql:///nowhere?host=/nonexistent"
    installation.settings |= {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}

    done = installation.labcal("compute", CASES / "delineator-bath.complete.json")

    assert (done.returncode, done.stderr, json.loads(done.stdout)["problems"]) == (0, "", [])
    assert '"unit": "℃"' in done.stdout
    assert not list(installation.folder.iterdir())


def test_compute_takes_a_method_file(compute, tmp_path):
    (tmp_path / "mine.toml").write_text(library()["delineator-bath"], "utf-8-sig")

    results = compute(case("delineator-bath.complete") | {"method": "mine.toml"})

    assert_matches_case(results, "delineator-bath.complete")


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda record: with_cell(record, "items.swing_angle.0.left.1", "59°75′"), "left.1"),
        (lambda record: record | {"method": "no-such"}, "method"),
        (lambda record: record | {"method": {}}, "method"),
        (lambda record: "{\n\n,}", "Line 3"),
    ],
)
def test_compute_names_what_it_cannot_read_and_exits_with_2(compute, change, named):
    with pytest.raises(CommandError, match=named) as refused:
        compute(change(case("oscillating-tube.complete")))

    assert refused.value.returncode == 2


@pytest.mark.parametrize(
    "tamper",
    [
        lambda pdf: pdf[:900] + bytes([pdf[900] ^ 1]) + pdf[901:],
        lambda pdf: pdf + b"\n% appended\n",
        lambda pdf: pdf.replace(b"00000000>", b"00000001>", 1),  # the signature's padding
        lambda pdf: b"not a PDF",
    ],
    ids=["one byte", "appended", "padding", "other"],
)
def test_verify_fails_a_changed_certificate(issued, tmp_path, tamper):
    path, pdf = tmp_path / "certificate.pdf", default_storage.open(issued.pdf).read()
    path.write_bytes(pdf)
    call_command("verify", path)

    path.write_bytes(tamper(pdf))
    with pytest.raises(CommandError) as refused:
        call_command("verify", path)
    assert refused.value.returncode == 1


def test_the_demo_writes_a_specimen_of_each_method_and_has_work_in_every_state(first_demo, demo):
    specimens = first_demo.folder / "out"

    assert sorted(path.stem for path in specimens.iterdir()) == METHODS
    demo.succeeds("verify", specimens / "oscillating-tube.pdf")
    states = {state for (state,) in demo.sql("SELECT state FROM instruments_session")}
    assert states == {"draft", "submitted", "verified", "approved"}


def test_a_worker_finds_at_its_start_the_work_that_no_message_told_of(demo):
    demo.sql("UPDATE instruments_session SET results=NULL WHERE state='submitted'")
    owed = "SELECT 1 FROM instruments_session WHERE state='submitted' AND results IS NULL"
    assert demo.sql(owed)

    with demo.running():
        wait_for(lambda: not demo.sql(owed))


def test_the_demo_leaves_a_real_lab_alone(lab, tmp_path):
    with pytest.raises(CommandError, match="real lab"):
        call_command("demo", out=tmp_path)


def test_an_empty_lab_prints_its_first_run_link_and_stops_however_often_it_is_told(installation):
    with installation.running() as server:
        link = re.search(r"Set up your lab at \S+?(/first-run/\S+)", server.console.read_text())

        assert server.request("GET", link[1]).status == 200
        assert server.request("GET", "/first-run/guess/").status == 404

        for _ in range(2000):  # as when make passes on a signal that its whole group was sent
            server.process.terminate()
        assert server.process.wait(60) == 0
    assert installation.data.stat().st_mode & 0o777 == 0o700


def test_a_port_in_use_is_a_sentence():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(CommandError, match="--port"),
    ):
        call_command("run", port=taken.getsockname()[1])
