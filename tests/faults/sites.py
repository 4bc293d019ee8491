"""A running lab, as the fault tests use it: on a server, or under `labcal run`."""

import json
import os
import signal
import subprocess
import sys
from contextlib import closing, contextmanager, suppress

import psutil
import psycopg2

from tests.bench import PASSWORD
from tests.processes import wait_for


class Site:
    def __init__(self, server, environment):
        self.server, self.data = server, server.installation.data
        self.approved = set()  # the records whose approval was answered with a certificate
        self.clerk = subprocess.Popen(
            [sys.executable, "-m", "tests.faults.clerk"],
            env=environment | {"DJANGO_SETTINGS_MODULE": "labcal.settings"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.tokens = self.ask("found", PASSWORD)

    def close(self):
        with self.clerk:
            self.clerk.kill()

    def ask(self, *question):
        print(json.dumps(question), file=self.clerk.stdin, flush=True)
        answer = self.clerk.stdout.readline()
        assert answer, "the clerk failed, and has said why on standard error"
        return json.loads(answer)

    def call(self, username, verb, route, body=None, etag=""):
        headers = {"Authorization": f"Token {self.tokens[username]}", "If-Match": etag}
        return self.server.request(verb, f"/api/v1/{route}", body, headers)

    def health(self):
        return self.server.request("GET", "/healthz").json

    def failure(self):
        """Why a certificate is not issued, as the administrator reads it."""
        work = {each["name"]: each for each in self.call("admin", "GET", "status/").json["work"]}
        return "".join(each["failure"] for each in work["certificates"]["failures"])

    def record(self):
        return self.ask("verified", 1)[0]

    def approve(self, record):
        body = {"session": record["id"], "password": PASSWORD}
        reply = self.call("approver", "POST", "certificates/", body, record["etag"])
        if reply.status == 201:
            self.approved.add(record["id"])
        return reply

    def send_back(self, record):
        route = f"sessions/{record['id']}/return/"
        return self.call("verifier", "POST", route, {"reason": "Look again."}, record["etag"])

    def assert_whole(self):
        """Each approval ends in one certificate, issued once; and `check_integrity` passes."""
        wait_for(lambda: self.ask("owed") == 0, seconds=300)
        certificates = self.ask("inspect")
        assert sorted(each["session"] for each in certificates) == sorted(self.approved)
        assert [each["sequence"] for each in certificates] == [*range(1, len(self.approved) + 1)]
        assert all(each["events"] == ["approved", "issued"] for each in certificates)
        named = {self.data / "files" / each["pdf"] for each in certificates}
        assert set(self.data.glob("files/certificates/*")) == named

    @contextmanager
    def paused(self, *names):
        """Workers that take nothing until the trap is set."""
        workers = [self.process(name) for name in names]
        for worker in workers:
            worker.suspend()
        try:
            yield
        finally:
            for worker in workers:
                worker.resume()

    @contextmanager
    def logo_as_a_trap(self):
        """A FIFO in the logo's place holds whoever reads it, as approving and rendering do.

        It gives a function that waits until somebody is held, and then puts the logo back.
        Leaving lets them go on, with the logo's bytes.
        """
        (logo,) = self.data.glob("files/images/*")
        kept, ends = logo.rename(self.data / "logo"), []
        os.mkfifo(logo)

        def is_read():
            with suppress(OSError):  # opening its other end fails while there is no reader
                ends.append(os.open(logo, os.O_WRONLY | os.O_NONBLOCK))
                return kept.replace(logo)

        try:
            yield lambda: wait_for(is_read)
        finally:
            with suppress(FileNotFoundError):
                kept.replace(logo)
            for end in ends:
                with suppress(BrokenPipeError):
                    os.write(end, logo.read_bytes())
                os.close(end)


class Embedded(Site):
    def process(self, name):
        word = {"web": "labcal.wsgi", "documents": "--queues=documents,long"}[name]
        children = psutil.Process(self.server.process.pid).children()
        return next((child for child in children if word in child.cmdline()), None)

    def kill(self, name):
        """`labcal run` starts it again."""
        process = self.process(name)
        os.killpg(process.pid, signal.SIGKILL)
        wait_for(lambda: not process.is_running())


class Deployed(Site):
    def __init__(self, server, compose):
        self.compose = compose
        super().__init__(server, compose.environment("web"))

    def process(self, name):
        return psutil.Process(self.compose.processes[name].pid)

    def kill(self, name):
        """Docker starts it again."""
        self.compose.stop(name)
        self.compose.start(name)
        self.compose.await_health(name)

    @contextmanager
    def without(self, service):
        self.compose.stop(service)
        try:
            yield
        finally:
            self.compose.start(service)
            self.compose.await_health(service)

    @contextmanager
    def transaction(self):
        environment = self.compose.environment("web")
        password = (self.compose.folder / "secrets/database").read_text()
        with closing(psycopg2.connect(environment["DATABASE_URL"], password=password)) as database:
            yield database.cursor()

    def waiting_for_locks(self):
        with self.transaction() as cursor:
            cursor.execute("SELECT count(DISTINCT pid) FROM pg_locks WHERE NOT granted")
            return cursor.fetchone()[0]
