import errno
import io
import json
import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from instruments.actions.register import save_customer
from instruments.models import Customer
from labcal.backup import last_backup, passphrases, tables
from laboratory import files
from tests.backups import members_of

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "backups").mkdir()
    return tmp_path / "backups" / "lab.labcal"


def test_a_backup_is_its_owners_alone_says_that_it_is_unencrypted_and_is_recorded(
    admin, pages, path, capsys
):
    pages(admin)  # signs in
    assert last_backup() is None
    began = timezone.now()

    call_command("backup", path)

    assert "not encrypted" in capsys.readouterr().err
    assert (path.stat().st_mode & 0o777, list(path.parent.iterdir())) == (0o600, [path])
    names = members_of(path).keys()
    assert {"keys/audit.key", "keys/signing/0001.pem"} <= names
    assert not [name for name in names if "sessions.session" in name]
    last = last_backup()
    assert (last.file, last.size, last.encrypted) == (str(path), path.stat().st_size, False)
    assert last.at > began


def test_a_passphrase_is_asked_twice_at_a_terminal(lab, path, monkeypatch):
    answers = iter(["口令", "口今", "口令", "口令"])
    monkeypatch.setattr(sys, "stdin", io.StringIO())
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr(passphrases, "getpass", lambda prompt: next(answers))
    with pytest.raises(CommandError, match="differ"):
        call_command("backup", path)
    assert not path.exists()

    call_command("backup", path)

    assert last_backup().encrypted
    assert "keys/audit.key" in members_of(path, "口令")


def test_work_goes_on_during_a_backup_and_none_of_it_gets_in(admin, path, monkeypatch):
    def add_customer():
        try:
            return save_customer(admin, Customer(), {"name": "Latecomer"})
        finally:
            connection.close()

    def dump_after_a_write(model, dump=tables.dump):
        if model._meta.label_lower == "instruments.customer":
            with ThreadPoolExecutor() as elsewhere:
                elsewhere.submit(add_customer).result(30)
        return dump(model)

    monkeypatch.setattr(tables, "dump", dump_after_a_write)
    call_command("backup", path)

    assert Customer.objects.get().name == "Latecomer"
    assert b"Latecomer" not in b"".join(members_of(path).values())


def test_a_failure_leaves_the_earlier_backup_and_nothing_else(lab, path, monkeypatch):
    call_command("backup", path)
    earlier, recorded = path.read_bytes(), last_backup()

    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(CommandError, match=r"lab\.labcal: No space left"):
        call_command("backup", path)

    assert (path.read_bytes(), list(path.parent.iterdir())) == (earlier, [path])
    assert last_backup() == recorded


def test_a_backup_refuses_a_wrong_place_and_a_lab_without_its_keys(lab, path, settings):
    path.write_text("Not to be lost")
    for place, why in [
        (path, "is not a LabCal backup"),
        (path.parent, "is not a LabCal backup"),
        (path.parent / "nowhere" / "x", "nowhere: No such file"),
        (settings.KEY_DIR / "x", "among the files"),
    ]:
        with pytest.raises(CommandError, match=why) as refused:
            call_command("backup", place)
        assert refused.value.returncode == 2
    assert path.read_text() == "Not to be lost"

    shutil.rmtree(settings.KEY_DIR)
    with pytest.raises(CommandError, match="keys are not in"):
        call_command("backup", path.with_name("other"))


def test_any_storage_is_backed_up(lab, path, settings):
    in_memory = {"BACKEND": "django.core.files.storage.InMemoryStorage"}
    settings.STORAGES = settings.STORAGES | {"default": in_memory}
    name = files.store("scans/deeper", b"%PDF-scan", ".pdf")

    call_command("backup", path)

    assert not settings.MEDIA_ROOT.exists()
    assert members_of(path)[f"files/{name}"] == b"%PDF-scan"


@pytest.mark.parametrize("is_changed", [False, True])
def test_a_missing_or_changed_pdf_fails_the_command_but_the_rest_is_saved(issued, path, is_changed):
    default_storage.delete(issued.pdf)
    if is_changed:
        default_storage.save(issued.pdf, io.BytesIO(b"%PDF-1.7 another"))

    with pytest.raises(CommandError, match=issued.number) as refused:
        call_command("backup", path)

    assert refused.value.returncode == 1
    assert json.loads(members_of(path)["tally.json"])["rows"]["certificates.certificate"] == 1
