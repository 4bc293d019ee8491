"""Each restore here goes into the test's own transaction, whose end takes it back."""

import errno
import json
import re

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from certificates.models import Certificate
from instruments.models import LabMethod
from labcal.backup.passphrases import VARIABLE
from laboratory.files import WholeFiles
from laboratory.models import Lab
from tests.backups import files_in, members_of, pack

pytestmark = pytest.mark.django_db
MANIFEST = "labcal-backup.json"


@pytest.fixture
def members(first_demo):
    return members_of(first_demo.folder / "demo.labcal")


@pytest.fixture
def refusal(tmp_path, settings):
    """The sentence that refuses a backup, after which nothing has changed."""

    def state():
        rows = [list(model.objects.values()) for model in (Lab, LabMethod, Certificate)]
        return rows, files_in(settings.KEY_DIR, settings.MEDIA_ROOT)

    def refusal(members, passphrase=""):
        before = state()
        with pytest.raises(CommandError) as refused:
            call_command("restore", pack(tmp_path / "backup", members, passphrase))
        assert (refused.value.returncode, state()) == (2, before)
        return str(refused.value)

    return refusal


def with_manifest(members, change):
    manifest = json.loads(members[MANIFEST])
    change(manifest)
    return members | {MANIFEST: json.dumps(manifest).encode()}


def test_a_lab_is_never_overwritten(lab, members, refusal):
    assert "already holds a lab" in refusal(members)


def test_another_labs_keys_are_never_overwritten(members, refusal, settings):
    (settings.KEY_DIR / "signing").mkdir(parents=True)
    (settings.KEY_DIR / "signing" / "0001.pem").write_text("another")

    assert "another lab's keys" in refusal(members)


def test_an_encrypted_backup_needs_its_passphrase(members, refusal, monkeypatch):
    assert VARIABLE in refusal(members, "right")
    monkeypatch.setenv(VARIABLE, "wrong")
    assert "passphrase is wrong" in refusal(members, "right")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda m: m.update(format=2, tables="of another kind"), "newer release"),
        (lambda m: m["migrations"].append(["laboratory", "9999_later"]), "laboratory.9999_later"),
        (lambda m: m.pop("migrations"), "damaged"),
        (lambda m: m["tables"].pop("laboratory.lab"), "damaged"),
    ],
)
def test_a_manifest_must_be_one_that_this_release_knows(members, refusal, change, said):
    assert said in refusal(with_manifest(members, change))


def test_a_backup_holds_what_it_lists_and_no_more(members, refusal):
    pdf = next(name for name in members if name.endswith(".pdf"))
    for missing in (pdf, "tally.json", "tables/laboratory.user/000001.jsonl"):
        assert "damaged" in refusal({name: members[name] for name in members if name != missing})
    assert "no place" in refusal(members | {"labcal.sqlite3": b""})
    assert "not a LabCal backup" in refusal({"notes.txt": b"a tar of something else"})


def test_a_row_that_only_sqlite_would_keep_is_named(members, refusal):
    part = "tables/instruments.customer/000001.jsonl"
    members[part] = re.sub(b"000-0000 0001", b"0" * 61, members[part])

    assert "instruments.customer does not fit" in refusal(members)


def test_a_restore_that_fails_at_its_last_file_takes_everything_back_and_can_be_repeated(
    members, refusal, settings, monkeypatch, tmp_path
):
    settings.KEY_DIR.mkdir()
    (settings.KEY_DIR / "audit.key").write_text("of the empty installation")
    first, *_, last = (name[6:] for name in members if name.startswith("files/"))

    def save(storage, name, content, save=WholeFiles._save):
        if name == last:
            raise OSError(errno.ENOSPC, "No space left on device")
        return save(storage, name, content)

    with monkeypatch.context() as full:
        full.setattr(WholeFiles, "_save", save)
        assert "No space left" in refusal(members)

    (settings.MEDIA_ROOT / first).write_bytes(b"what `kill -9` left of it")
    call_command("restore", tmp_path / "backup")

    assert Lab.current().is_demo
    assert default_storage.open(first).read() == members[f"files/{first}"]
    assert (settings.KEY_DIR / "audit.key").read_bytes() == members["keys/audit.key"]
    assert {path.stat().st_mode & 0o777 for path in files_in(settings.KEY_DIR)} == {0o600}
