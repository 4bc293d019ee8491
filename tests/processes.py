"""LabCal as its users start it: real commands, a real web server and a real worker."""

import json
import os
import re
import sqlite3
import subprocess
import sys
import time
import urllib.error
import urllib.request
import uuid
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg2
import redis

from tests.settings import POSTGRES_URL, REDIS_URL

ROOT = Path(__file__).parent.parent
SETTINGS = ("DJANGO_SETTINGS_MODULE", "DATABASE_", "REDIS_URL", "PYTHONPATH", "LABCAL_")
CHECKOUT = (sys.executable, str(ROOT / "manage.py"))


def wait_for(condition, seconds=90, pause=0.1):
    """The condition's first true value. The deadline only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "this never happened"
        time.sleep(pause)
    return value


@dataclass
class Installation:
    folder: Path
    settings: dict
    program: tuple = CHECKOUT

    @property
    def data(self):
        return self.folder / "data"

    @property
    def environment(self):
        inherited = {
            key: value for key, value in os.environ.items() if not key.startswith(SETTINGS)
        }
        own = {"LABCAL_DATA_DIR": str(self.data)}
        if self.program == CHECKOUT:
            own["PYTHONPATH"] = str(ROOT)
        return inherited | own | self.settings

    def command(self, *arguments):
        return [*self.program, *map(str, arguments)]

    def labcal(self, *arguments):
        return subprocess.run(
            self.command(*arguments),
            env=self.environment,
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=120,
        )

    def succeeds(self, *arguments):
        done = self.labcal(*arguments)
        assert done.returncode == 0, done.stdout + done.stderr
        return done

    def sql(self, statement, *values):
        """The rows of a statement, run and committed on this installation's SQLite database."""
        with closing(sqlite3.connect(self.data / "labcal.sqlite3", 30)) as database, database:
            return database.execute(statement, values).fetchall()

    @contextmanager
    def running(self, *arguments):
        console = self.folder / f"console-{uuid.uuid4().hex}.txt"
        with console.open("w") as output:
            process = subprocess.Popen(
                self.command("run", "--port", 0, *arguments),
                env=self.environment,
                cwd=self.folder,
                stdout=output,
                stderr=output,
            )
        try:

            def address():
                assert process.poll() is None, console.read_text()
                return re.search(r"LabCal is at (\S+)/ ", console.read_text())

            server = Server(self, wait_for(address)[1], console, process)
            assert server.request("GET", "/healthz").status == 200
            yield server
        finally:
            process.terminate()
            process.wait(60)
            print(console.read_text())


@dataclass
class Reply:
    status: int
    headers: dict
    content: bytes

    @property
    def json(self):
        return json.loads(self.content)


@dataclass
class Server:
    installation: Installation
    url: str
    console: Path | None = None
    process: subprocess.Popen | None = None

    def request(self, verb, path, body=None, headers=()):
        data = None if body is None else json.dumps(body).encode()
        headers = {"Content-Type": "application/json", **dict(headers)}
        request = urllib.request.Request(self.url + path, data, headers, method=verb)
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            reply = opener.open(request, timeout=60)
        except urllib.error.HTTPError as error:
            reply = error
        with reply:
            return Reply(reply.status, reply.headers, reply.read())

    def program_of(self, username):
        """Calls the API with a token from `labcal token`, and insists on success."""
        token = self.installation.labcal("token", username).stdout.strip()

        def call(verb, route, body=None, etag=None):
            headers = {"Authorization": f"Token {token}"} | ({"If-Match": etag} if etag else {})
            reply = self.request(verb, f"/api/v1/{route}", body, headers)
            assert reply.status in (200, 201), reply.content.decode()
            return reply

        return call


@contextmanager
def empty_postgres():
    name = f"labcal_test_{uuid.uuid4().hex}"
    with closing(psycopg2.connect(f"{POSTGRES_URL}/postgres")) as connection:
        connection.autocommit = True
        connection.cursor().execute(f"CREATE DATABASE {name}")
        try:
            yield f"{POSTGRES_URL}/{name}"
        finally:
            connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def empty_redis():
    """One of the server's numbered databases that nobody is using."""
    for number in range(15, 0, -1):
        with redis.Redis.from_url(url := f"{REDIS_URL}/{number}") as database:
            if database.dbsize() == 0 and database.set("labcal-test", 1, nx=True):
                try:
                    yield url
                finally:
                    database.flushdb()
                return
    raise AssertionError("Every database of this Redis is in use.")
