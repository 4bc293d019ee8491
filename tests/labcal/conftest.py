import fcntl
import os
import shutil

import pytest

from tests.processes import Installation

ISSUE_THE_REST = """
from certificates.tasks import Certificate, issue
for owed in Certificate.objects.owed_pdf().order_by("pk"):
    issue(owed.pk)
"""


@pytest.fixture
def installation(tmp_path):
    return Installation(tmp_path, {})


@pytest.fixture(scope="session")
def first_demo(tmp_path_factory):
    """The one demo lab that a run makes from nothing. Only read it: `demo` is a copy to change.

    Its folder has the specimens in out/, and its unencrypted backup as demo.labcal.
    """
    run = tmp_path_factory.getbasetemp()
    folder = (run.parent if os.getenv("PYTEST_XDIST_WORKER") else run) / "first-demo"
    folder.mkdir(exist_ok=True)
    first = Installation(folder, {})
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "demo.labcal").exists():
            first.succeeds("demo", "--out", "out")
            # Once here, or the worker of each test's server would draw the old certificates anew.
            first.succeeds("shell", "--no-imports", "--command", ISSUE_THE_REST)
            first.succeeds("backup", "demo.labcal")
    return first


@pytest.fixture
def demo(first_demo, installation):
    """`installation`, with a demo lab in it and no message in its queue."""
    shutil.copytree(first_demo.data, installation.data, ignore=shutil.ignore_patterns("queue.*"))
    return installation
