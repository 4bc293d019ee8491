"""docker-compose.yml without Docker: each service is a local process, as the file describes it.

A volume becomes a folder, and a service's address a port of its own on this machine. Of the
images, only what the entry point of PostgreSQL's does is written out here.
"""

import json
import os
import random
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from graphlib import TopologicalSorter
from pathlib import Path

import yaml

from tests.processes import ROOT, Installation, wait_for

DOCKERFILE = (ROOT / "Dockerfile").read_text()
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
IMAGE_COMMAND = json.loads(re.search(r"^CMD (.+)", DOCKERFILE, re.M)[1])
IMAGE_ENVIRONMENT = dict(re.findall(r"^ENV (\w+)=(\S+)", DOCKERFILE, re.M))
POSTGRES_DATA = "/var/lib/postgresql/data"

IS_ROOT = os.getuid() == 0
POSTGRES_USER = {"user": "nobody"} if IS_ROOT else {}  # it refuses to run as root
# As under the file's `cap_drop`, root then has to respect a folder's permissions.
UNPRIVILEGED = ["setpriv", "--bounding-set=-dac_override"] if IS_ROOT else []


def free_ports(count):
    """Below those that the system hands out, so that none is taken while its server is down."""
    ports = []
    for port in random.SystemRandom().sample(range(20_000, 32_000), 100):
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            ports.append(str(port))
        if len(ports) == count:
            return ports
    raise AssertionError("No port is free.")


class Compose:
    def __init__(self, folder):
        self.folder, self.processes = folder, {}
        self.ports = dict(zip(["5432", "6379", "8000"], free_ports(3), strict=True))
        self.url = f"http://127.0.0.1:{self.ports['8000']}"
        folder.chmod(0o755)
        for volume in ("data", "database", "secrets"):
            (folder / volume).mkdir(mode=0o700)

    def local(self, service, text):
        """A word of the file, with this machine's folders and ports."""
        text = re.sub(r"\$\{\w+:-([^}]*)}", r"\1", text).replace("$$", "$")
        for volume, path, *_ in (each.split(":") for each in SERVICES[service].get("volumes", [])):
            text = re.sub(rf"(?<![\w/]){path}\b", str(self.folder / volume), text)
        text = re.sub(r"(@|//|=|-h )(database|broker|0\.0\.0\.0)\b", r"\g<1>127.0.0.1", text)
        return re.sub(r"\b(5432|6379|8000)\b", lambda port: self.ports[port[0]], text)

    def environment(self, service):
        given = IMAGE_ENVIRONMENT if "build" in SERVICES[service] else {}
        given = given | SERVICES[service].get("environment", {})
        local = {name: self.local(service, value) for name, value in given.items()}
        for name, port in (("DATABASE_URL", "5432"), ("REDIS_URL", "6379")):
            assert name not in local or f"127.0.0.1:{self.ports[port]}/" in local[name]
        postgres = sorted(Path("/usr/lib/postgresql").glob("*/bin"))[-1:]
        path = [Path(sys.executable).parent, *postgres, os.environ["PATH"]]
        local["PATH"] = os.pathsep.join(map(str, path))
        return Installation(self.folder, local).environment

    def command(self, service):
        if service == "database":
            listening = ["-h", "127.0.0.1", "-p", self.ports["5432"], "-k", ""]
            return ["postgres", "-D", self.local(service, POSTGRES_DATA), *listening]
        words = SERVICES[service].get("command", IMAGE_COMMAND)
        words = shlex.split(words) if isinstance(words, str) else words
        words = [self.local(service, word) for word in words]
        if service == "broker":
            assert self.ports["6379"] in words
            return [*words, "--bind", "127.0.0.1"]
        return [*UNPRIVILEGED, *words]

    def up(self):
        needs = {name: service.get("depends_on", {}) for name, service in SERVICES.items()}
        for name in TopologicalSorter(needs).static_order():
            for other, wanted in needs[name].items():
                if wanted["condition"] == "service_healthy":
                    self.await_health(other)
                else:
                    assert self.processes[other].wait(120) == 0, self.log(other)
            if name == "database":
                self._make_cluster()
            self.start(name)
        for name, service in SERVICES.items():
            if "healthcheck" in service:
                self.await_health(name)

    def _make_cluster(self):
        environment = self.environment("database")
        data = self.local("database", POSTGRES_DATA)
        password = shutil.copyfile(environment["POSTGRES_PASSWORD_FILE"], self.folder / "password")
        if IS_ROOT:
            for path in (data, password):
                shutil.chown(path, **POSTGRES_USER)
        options = {"env": environment, "cwd": self.folder, "check": True, **POSTGRES_USER}
        owner = [f"--username={environment['POSTGRES_USER']}", f"--pwfile={password}"]
        plain = ["--auth=scram-sha-256", "--encoding=UTF8", "--no-locale", "--no-sync"]
        subprocess.run(["initdb", *owner, *plain, data], **options)
        creation = f"CREATE DATABASE {environment['POSTGRES_DB']}".encode()
        subprocess.run(["postgres", "--single", "-D", data, "postgres"], input=creation, **options)

    def start(self, name):
        """A service, or a further one of it, such as `documents-2`."""
        service = name.partition("-")[0]
        with (self.folder / f"{name}.log").open("a") as log:
            self.processes[name] = subprocess.Popen(
                self.command(service),
                env=self.environment(service),
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                **(POSTGRES_USER if service == "database" else {}),
            )

    def is_healthy(self, service):
        assert self.processes[service].poll() is None, self.log(service)
        check = self.local(service, SERVICES[service]["healthcheck"]["test"])
        environment = self.environment(service) | {"no_proxy": "*"}
        done = subprocess.run(["sh", "-c", check], env=environment, capture_output=True)
        return done.returncode == 0

    def await_health(self, service):
        wait_for(lambda: self.is_healthy(service), pause=0.4)

    def stop(self, name):
        """Without warning. To PostgreSQL, SIGQUIT is a crash that it must recover from."""
        process = self.processes.pop(name)
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGQUIT if name == "database" else signal.SIGKILL)
        process.wait(60)

    def down(self):
        for name in reversed(list(self.processes)):
            self.stop(name)

    def log(self, name="*"):
        return "".join(path.read_text() for path in sorted(self.folder.glob(f"{name}.log")))
