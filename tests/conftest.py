"""The same few people and things everywhere: one lab, its four roles, and two customers."""

import gc
import os
from datetime import timedelta

import pytest
from django.db.backends.base.operations import BaseDatabaseOperations
from django.test import Client
from rest_framework.test import APIClient

from certificates.actions import approve
from certificates.tasks import issue
from instruments.actions.methods import seed_library
from instruments.actions.records.review import submit, verify
from instruments.actions.register import add_account, save_customer, save_device
from instruments.models import Customer, Device
from instruments.tasks import compute
from labcal.founding import set_up
from laboratory.actions.people import create_token, save_person
from laboratory.mail import deliver
from laboratory.models import Lab, Mail, User
from tests.bench import PASSWORD, complete_draft
from tests.smtp import mail_server
from tests.unguarded import lifted


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Under CI a skipped test fails: what it needs must be there."""
    report = yield
    if report.skipped and os.getenv("CI"):
        report.outcome = "failed"
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One process runs all the browser's tests, so that Chromium and its worker start once."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.xdist_group("browser"))
    gc.freeze()  # all that is loaded by now stays, and need not be searched for garbage again
    gc.set_threshold(20_000)


@pytest.fixture(scope="session", autouse=True)
def flush_past_the_triggers():
    """A test that commits ends by emptying the database, which its triggers would refuse."""
    with pytest.MonkeyPatch.context() as patch:
        flush = BaseDatabaseOperations.execute_sql_flush
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", lifted()(flush))
        yield


@pytest.fixture(autouse=True)
def file_store(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


@pytest.fixture
def admin(db):
    seed_library()  # a test that commits leaves the database empty
    profile = {"name": "测试实验室", "address": "计量路 1 号"}
    return set_up(profile, {"username": "admin", "name": "管理员", "password": PASSWORD})


@pytest.fixture
def lab(admin):
    return Lab.current()


@pytest.fixture
def today(lab):
    return lab.today()


@pytest.fixture
def yesterday(today):
    return today - timedelta(1)


@pytest.fixture
def hire(admin):
    def hire(username, *roles):
        values = {"username": username, "name": username.title(), "password": PASSWORD}
        return save_person(admin, User(), values | {f"is_{role}": True for role in roles})

    return hire


@pytest.fixture
def calibrator(hire):
    return hire("calibrator", "calibrator")


@pytest.fixture
def verifier(hire):
    return hire("verifier", "verifier")


@pytest.fixture
def approver(hire):
    return hire("approver", "approver")


@pytest.fixture
def customer(admin):
    return save_customer(admin, Customer(), {"name": "甲检测公司", "address": "检测路 18 号"})


@pytest.fixture
def other_customer(admin):
    return save_customer(admin, Customer(), {"name": "乙材料研究院"})


@pytest.fixture
def owner(admin, customer):
    """The user of the customer who owns `device`."""
    return add_account(
        admin, customer, {"username": "owner", "name": "Owner", "password": PASSWORD}
    )


@pytest.fixture
def outsider(admin, other_customer):
    values = {"username": "outsider", "name": "Outsider", "password": PASSWORD}
    return add_account(admin, other_customer, values)


@pytest.fixture
def device(admin, customer):
    return save_device(
        admin, Device(), {"customer": customer, "name": "测试仪", "serial": "SN-001"}
    )


@pytest.fixture
def draft(calibrator, device):
    """A complete record of the coating adhesion method, ready to submit."""
    return complete_draft(calibrator, device)


@pytest.fixture
def submitted(calibrator, draft):
    session = submit(calibrator, draft, draft.revision)
    compute(session.pk)
    session.refresh_from_db()
    return session


@pytest.fixture
def verified(verifier, submitted):
    return verify(verifier, submitted, submitted.revision)


@pytest.fixture
def approved(approver, verified):
    """A certificate that no worker has issued yet."""
    return approve(approver, verified, verified.revision, PASSWORD)


@pytest.fixture
def issued(approved):
    issue(approved.pk)
    approved.refresh_from_db()
    return approved


@pytest.fixture
def api():
    """`api(user)` is that user's program, with a real token."""

    def client_of(user):
        return APIClient(headers={"Authorization": f"Token {create_token(None, user)}"})

    return client_of


@pytest.fixture
def pages():
    """`pages(user)` is that user's signed-in browser, without the scripts."""

    def client_of(user):
        client = Client()
        client.force_login(user)
        return client

    return client_of


@pytest.fixture
def mailbox(settings):
    """Gives the lab a mail server. `mailbox.collect()` delivers what is owed, and returns all."""

    def collect():
        for mail in Mail.objects.owed().order_by("pk"):
            deliver(mail.pk)
        return mailbox.messages

    with mail_server() as mailbox:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", mailbox.port
        settings.DEFAULT_FROM_EMAIL = "lab@example.com"
        settings.PUBLIC_URL = "https://lab.example.com"
        mailbox.collect = collect
        yield mailbox
