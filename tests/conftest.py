import os

import pytest


@pytest.fixture(autouse=True)
def file_store(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Under CI a skipped test fails: what it needs must be there."""
    report = yield
    if report.skipped and os.getenv("CI"):
        report.outcome = "failed"
    return report
