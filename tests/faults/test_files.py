"""What can be known of the deployment's files without running them."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from laboratory.work import QUEUES
from tests.faults.compose import DOCKERFILE, SERVICES
from tests.processes import ROOT


@pytest.mark.parametrize(
    "linter",
    [
        ["hadolint", "Dockerfile"],
        ["check-jsonschema", "--builtin-schema=vendor.compose-spec", "docker-compose.yml"],
    ],
    ids=lambda linter: linter[0],
)
def test_the_file_passes_its_linter(linter):
    subprocess.run([Path(sys.executable).with_name(linter[0]), *linter[1:]], cwd=ROOT, check=True)


def test_the_image_gets_all_that_the_wheel_is_built_from_and_does_not_run_as_root():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    admitted = re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.M)

    assert {*wheel["packages"], *wheel["force-include"]} <= set(admitted)
    assert re.findall(r"^USER (.+)", DOCKERFILE, re.M) == ["1000:1000"]


def test_each_queue_has_a_service_of_its_own():
    assert [SERVICES[queue]["command"].rpartition("=")[2] for queue in QUEUES] == list(QUEUES)


def test_whatever_serves_is_restarted_and_only_the_web_server_is_published():
    once = {name for name, service in SERVICES.items() if service.get("restart", "no") == "no"}
    published = {name: service["ports"] for name, service in SERVICES.items() if "ports" in service}

    assert once == {"secrets", "prepare"}
    assert published == {"web": ["127.0.0.1:8000:8000"]}
