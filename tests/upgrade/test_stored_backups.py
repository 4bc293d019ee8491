"""Each release leaves a backup of its demo lab here, with scripts/store-backup."""

import json
from datetime import timedelta
from pathlib import Path

import pytest
from django.apps import apps
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from certificates.models import Certificate
from instruments.assessment import evaluation_of
from instruments.models import Session
from labcal.backup.passphrases import VARIABLE
from laboratory.models import Lab, User
from tests.backups import members_of
from tests.certificates.dcc.checks import assert_says_what_is_printed, checked
from tests.processes import Installation

PASSPHRASE = "upgrade"
BACKUPS = sorted(Path(__file__).parent.glob("*.labcal"))
# Migrating adds a later release's own models and methods, and records that it did.
MAY_GROW = {
    "auth.permission",
    "contenttypes.contenttype",
    "instruments.labmethod",
    "instruments.methoddraft",
    "instruments.methodversion",
    "laboratory.auditevent",
}

each_backup = pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)


@pytest.fixture
def decades_later(monkeypatch):
    """When every key and every standard's certificate has long expired."""
    now = timezone.now
    monkeypatch.setattr(timezone, "now", lambda: now() + timedelta(50 * 365))


def test_there_is_a_backup_to_upgrade():
    assert BACKUPS


@each_backup
def test_it_restores_into_sqlite(backup, tmp_path):
    installation = Installation(tmp_path, {VARIABLE: PASSPHRASE})

    installation.succeeds("restore", backup)

    installation.succeeds("check_integrity")


@each_backup
@pytest.mark.django_db
def test_it_restores_into_postgresql_opens_whole_and_recomputes_to_the_same_results(
    backup, decades_later, settings, monkeypatch, pages, tmp_path
):
    settings.KEY_DIR = tmp_path / "keys"
    monkeypatch.setenv(VARIABLE, PASSPHRASE)
    members = members_of(backup, PASSPHRASE)

    call_command("restore", backup)

    assert_no_row_is_lost(json.loads(members["tally.json"])["rows"])
    call_command("check_integrity")
    assert_results_recompute()
    User.objects.filter(username="admin").update(is_calibrator=True)  # for a logger's file
    browser = pages(User.objects.get(username="admin"))
    assert_every_page_opens(browser)
    assert_certificates_stand(browser, members, tmp_path / "certificate.pdf")


def assert_no_row_is_lost(counts):
    models = {model._meta.label_lower: model for model in apps.get_models(True)}
    for label, count in counts.items():
        now = models[label]._base_manager.count()
        assert now >= count if label in MAY_GROW else now == count, label


def assert_results_recompute():
    computed = Session.objects.filter(results__isnull=False)
    assert computed
    for session in computed:
        again = evaluation_of(session, Lab.current()).as_json()
        assert_still_says(json.loads(json.dumps(again)), session.results, session.number)


def assert_still_says(now, then, path):
    """A later release may say more, word a problem better, and differ in a float's last bits."""
    if isinstance(then, dict):
        for key in then.keys() - {"message"}:
            assert_still_says(now[key], then[key], f"{path}.{key}")
    elif isinstance(then, list):
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_still_says(*pair, f"{path}.{index}")
    else:
        expected = pytest.approx(then, rel=1e-12) if isinstance(then, float) else then
        assert now == expected, path


def assert_every_page_opens(browser):
    with_pages = [model for model in apps.get_models() if hasattr(model, "get_absolute_url")]
    assert {Session, Certificate} <= set(with_pages)
    rows = (row for model in with_pages for row in model._base_manager.all())
    for url in {"/", *(row.get_absolute_url() for row in rows)}:
        page = browser.get(url, follow=True)
        assert page.status_code == 200, url
        assert not page.request["PATH_INFO"].startswith("/accounts/"), url


def assert_certificates_stand(browser, members, pdf):
    standing = [certificate for certificate in Certificate.objects.all() if certificate.stands]
    assert standing
    for certificate in standing:
        download = browser.get(reverse("certificate-pdf", args=[certificate.pk]))
        pdf.write_bytes(download.getvalue())
        assert pdf.read_bytes() == members[f"files/{certificate.pdf}"]
        call_command("verify", pdf)
        assert certificate.number in browser.get(certificate.verification_path).text
        dcc = browser.get(reverse("certificate-dcc", args=[certificate.pk])).getvalue()
        assert_says_what_is_printed(checked(dcc), certificate.snapshot)
