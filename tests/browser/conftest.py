"""Chromium on a live server, with a real worker. Every page is held to the same rules."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from django.conf import settings as product
from django.db import connection, connections
from playwright.sync_api import expect, sync_playwright

from labcal.running.serving import WORKER
from tests.processes import ROOT
from tests.settings import POSTGRES_URL

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
PATIENCE_MS = 60_000  # only ends a test that would hang


@pytest.fixture(scope="package")
def chromium(django_db_setup):
    # Playwright runs an event loop in this thread, where Django then keeps other connections.
    connections.close_all()
    expect.set_options(timeout=PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        yield playwright.chromium.launch(executable_path=program, args=QUIET)
        connections.close_all()


@pytest.fixture(scope="package")
def worker(django_db_setup):
    database = f"{POSTGRES_URL}/{connection.settings_dict['NAME']}"
    own = {"DATABASE_URL": database, "DJANGO_SETTINGS_MODULE": "labcal.settings"}
    command = [sys.executable, "-m", *(word for word in WORKER if word != "--beat")]
    with subprocess.Popen(command, env=os.environ | own, cwd=ROOT) as process:
        yield process
        process.terminate()


@pytest.fixture(autouse=True)
def file_store(settings):
    """The worker's own store."""
    settings.MEDIA_ROOT = product.DATA_DIR / "files"


@pytest.fixture
def browse(chromium, live_server, transactional_db, pages):
    """`browse(user, path)` opens a page in a browser of that user's own."""
    contexts, faults = [], []

    def note_request(request):
        if not request.url.startswith((live_server.url, "data:", "blob:")):
            faults.append(f"a request to {request.url}")

    def note_message(message):
        # Chromium also logs each refusal by the server, which a test may have asked for.
        if message.type == "error" and not re.search(r"status of 4(?!04)|net::ERR", message.text):
            faults.append(message.text)

    def browse(user, path="/", **options):
        usual = {"locale": "en-GB", "viewport": {"width": 1440, "height": 900}}
        contexts.append(
            context := chromium.new_context(base_url=live_server.url, **usual | options)
        )
        context.set_default_timeout(PATIENCE_MS)
        context.on("request", note_request)
        context.on("console", note_message)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        if user:
            cookie = pages(user).cookies[product.SESSION_COOKIE_NAME]
            context.add_cookies(
                [{"name": cookie.key, "value": cookie.value, "url": live_server.url}]
            )
        page = context.new_page()
        page.goto(path)
        return page

    yield browse
    for context in contexts:
        context.close()
    assert faults == []
