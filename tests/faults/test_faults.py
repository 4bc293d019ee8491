"""Real processes, killed and starved. All of these tests share one server and one `labcal run`."""

import re
import resource
import socket
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
import redis

from tests.faults.compose import Compose
from tests.faults.sites import Deployed, Embedded
from tests.processes import Installation, Server, wait_for

pytestmark = pytest.mark.xdist_group("faults")

WELL = {
    "database": "ok",
    "broker": "ok",
    "workers": {"results": "ok", "documents": "ok", "long": "ok"},
}


@pytest.fixture(scope="module")
def deployed():
    # Not under pytest's folder, which PostgreSQL's user could not enter.
    with tempfile.TemporaryDirectory(prefix="labcal-compose-") as folder:
        compose = Compose(Path(folder))
        try:
            compose.up()
            server = Server(Installation(compose.folder, {}), compose.url)
            link = re.search(r"Set up your lab at \S+?(/first-run/\S+)", compose.log("prepare"))
            assert server.request("GET", link[1]).status == 200
            with closing(Deployed(server, compose)) as site:
                yield site
        finally:
            compose.down()
            print(compose.log())


@pytest.fixture(scope="module")
def embedded(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("embedded"), {})
    with (
        installation.running() as server,
        closing(Embedded(server, installation.environment)) as site,
    ):
        yield site


@pytest.fixture(params=["deployed", "embedded"])
def site(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def aside():
    with ThreadPoolExecutor(20) as pool:
        yield pool


@contextmanager
def held_in_mid_render(site):
    with ExitStack() as trap:
        with site.paused("documents"):
            assert site.approve(site.record()).status == 201
            await_reader = trap.enter_context(site.logo_as_a_trap())
        await_reader()
        yield


def test_a_new_lab_is_well(site):
    wait_for(lambda: site.health() == WELL)


def test_the_log_follows_a_request_into_its_task_and_holds_no_secret(deployed):
    compose = deployed.compose
    approval = deployed.approve(deployed.record())
    deployed.assert_whole()
    page = approval.json["verification_path"]
    assert deployed.server.request("GET", page).status == 200

    tag = f"[{approval.headers['X-Request-ID']}]"
    assert f"{tag} labcal.requests: POST /api/v1/certificates/ 201" in compose.log("web")
    wait_for(lambda: f"{tag} celery.app.trace: Task certificates" in compose.log("documents"))
    assert "GET /v/*** 200" in compose.log("web")
    assert "GET /first-run/***/ 200" in compose.log("web")
    password = (compose.folder / "secrets/database").read_text()
    assert len(password) >= 32
    for secret in (page, password, *deployed.tokens.values()):
        assert secret not in compose.log()
    assert compose.processes["beat"].poll() is None


def test_a_worker_stuck_in_mid_render_delays_no_results_and_its_death_loses_nothing(site):
    record = site.record()
    route, draft = f"sessions/{record['id']}/", site.send_back(record)

    with held_in_mid_render(site):
        submitted = site.call("calibrator", "POST", f"{route}submit/", etag=draft.headers["ETag"])
        assert submitted.status == 200
        wait_for(lambda: site.call("verifier", "GET", route).json["results"])
        assert site.ask("owed") == 1
        site.kill("documents")

    site.assert_whole()


def test_a_web_server_killed_after_it_took_a_number_leaves_no_gap(site, aside):
    record = site.record()
    with site.logo_as_a_trap() as await_reader:
        approval = aside.submit(site.approve, record)
        await_reader()
        site.kill("web")
    assert isinstance(approval.exception(), OSError)

    assert site.approve(record).status == 201
    site.assert_whole()


def test_a_task_that_two_workers_hold_at_once_is_done_once(deployed):
    deployed.compose.start("documents-2")
    wait_for(lambda: any(deployed.data.glob(f"workers/*.{deployed.process('documents-2').pid}")))
    with deployed.transaction() as cursor:
        with deployed.paused("documents", "documents-2"):
            assert deployed.approve(deployed.record()).status == 201
            cursor.execute("SELECT 1 FROM certificates_certificate FOR UPDATE")
        # The sweep of the idle one sends it again. Both have signed, and wait to say so.
        wait_for(lambda: deployed.waiting_for_locks() == 2)

    deployed.assert_whole()
    deployed.compose.stop("documents-2")


@pytest.mark.parametrize(
    ("site", "records"), [("deployed", 20), ("deployed", 1), ("embedded", 4)], indirect=["site"]
)
def test_twenty_approvals_at_once_give_each_record_one_number(site, records, aside):
    replies = list(aside.map(site.approve, site.ask("verified", records) * (20 // records)))

    assert sorted(reply.status for reply in replies) == [201] * records + [409] * (20 - records)
    site.assert_whole()


def test_a_return_that_meets_an_approval_is_refused(site, aside):
    record = site.record()
    with site.logo_as_a_trap() as await_reader:
        approval = aside.submit(site.approve, record)
        await_reader()
        sending_back = aside.submit(site.send_back, record)
        if isinstance(site, Deployed):  # SQLite does not tell who waits
            wait_for(site.waiting_for_locks)

    assert (approval.result().status, sending_back.result().status) == (201, 409)
    site.assert_whole()


def test_an_approval_needs_no_broker(deployed):
    with deployed.without("broker"):
        assert deployed.approve(deployed.record()).status == 201
        health = deployed.server.request("GET", "/healthz")
        assert (health.status, health.json) == (200, WELL | {"broker": "down"})

    deployed.assert_whole()
    assert deployed.health() == WELL


def test_a_flushed_broker_costs_only_time(deployed):
    with (
        held_in_mid_render(deployed),
        redis.Redis.from_url(deployed.compose.environment("web")["REDIS_URL"]) as broker,
    ):
        for record in deployed.ask("verified", 2):  # the worker may have fetched one ahead
            assert deployed.approve(record).status == 201
        assert broker.llen("documents") >= 1
        broker.flushall()

    deployed.assert_whole()


def test_a_database_that_crashes_is_named_and_work_goes_on_after_it(deployed):
    record = deployed.record()
    with ExitStack() as crashed:
        with held_in_mid_render(deployed):
            crashed.enter_context(deployed.without("database"))
        health = deployed.server.request("GET", "/healthz")
        refused = deployed.approve(record)
        page = deployed.server.request("GET", "/accounts/login/")
        wait_for(lambda: "raised unexpected" in deployed.compose.log("documents"))

    assert (health.status, health.json) == (503, WELL | {"database": "down"})
    assert (refused.status, refused.json["code"]) == (503, "database_down")
    assert (page.status, page.headers.get_content_type()) == (503, "text/html")
    assert refused.json["message"] in page.content.decode()
    assert deployed.approve(record).status == 201
    deployed.assert_whole()


@contextmanager
def read_only_store(site):
    folders = [site.data / "files", *site.data.glob("files/*/")]
    for folder in folders:
        folder.chmod(0o500)
    yield "file store cannot be written to"
    for folder in folders:
        folder.chmod(0o700)


@contextmanager
def full_store(site):
    """A limit on the size of the worker's files stops a write half-way, as a full disk does."""
    worker = site.process("documents")
    before = worker.rlimit(resource.RLIMIT_FSIZE)
    worker.rlimit(resource.RLIMIT_FSIZE, (4096, before[1]))
    yield "disk is full"
    worker.rlimit(resource.RLIMIT_FSIZE, before)


@contextmanager
def damaged_key(site):
    key = max(site.data.glob("keys/signing/0*.pem"))
    sound = key.read_bytes()
    key.write_bytes(sound[:100])
    assert site.approve(site.record()).json["code"] == "key_unreadable"
    yield "cannot be read. Restore it"
    key.write_bytes(sound)


@pytest.mark.parametrize(
    ("site", "fault"),
    [
        ("deployed", read_only_store),
        ("deployed", full_store),
        ("deployed", damaged_key),
        ("embedded", damaged_key),
    ],
    indirect=["site"],
)
def test_what_stops_a_certificate_is_told_and_nobody_enters_it_again(site, fault):
    with ExitStack() as broken:
        with held_in_mid_render(site):
            cause = broken.enter_context(fault(site))
        failure = wait_for(site.failure)

    assert cause in failure
    assert site.call("admin", "POST", "status/retry/").status == 200
    site.assert_whole()
    assert not list(site.data.glob("files/draft-*"))


def test_killing_labcal_run_ends_its_children_and_frees_its_port(embedded):
    """It stands last, since it ends the lab that the others share."""

    def is_gone(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    server = embedded.server
    family = psutil.Process(server.process.pid).children(recursive=True)
    assert len(family) >= 3
    server.process.kill()

    wait_for(lambda: all(map(is_gone, family)))
    socket.create_server(("127.0.0.1", urlsplit(server.url).port)).close()
