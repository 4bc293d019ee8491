import io
import random
import tarfile
import tracemalloc
from collections import deque
from contextlib import suppress

import pytest

from labcal.backup import archive, encryption
from laboratory.refusals import Invalid

MEMBERS = [("files/证书.pdf", random.Random(1).randbytes(50_000)), ("keys/a", b"secret words")]


def written(passphrase, members=MEMBERS):
    file = io.BytesIO()
    archive.write(file, passphrase, members)
    return file.getvalue()


def read(content, passphrase):
    return list(archive.read(io.BytesIO(content), passphrase))


def refusal(content, passphrase):
    with pytest.raises(Invalid) as refused:
        read(content, passphrase)
    return refused.value.code


@pytest.fixture
def quick_key(monkeypatch):
    monkeypatch.setattr(encryption, "_key", lambda passphrase, salt: salt)


def test_only_the_passphrase_opens_an_encrypted_backup_however_its_accents_are_typed():
    content = written("caf\u00e9 口令")

    assert read(content, "cafe\u0301 口令") == MEMBERS
    assert refusal(content, "cafe 口令") == "wrong_passphrase"
    assert MEMBERS[0][1][20_000:20_032] in written("")
    assert MEMBERS[0][1][20_000:20_032] not in content


def test_tar_opens_an_unencrypted_backup():
    with tarfile.open(fileobj=io.BytesIO(written(""))) as tar:
        assert [(entry.name, tar.extractfile(entry).read()) for entry in tar] == MEMBERS


@pytest.mark.parametrize("passphrase", ["", "words"])
def test_a_cut_a_changed_bit_or_an_added_byte_is_found_wherever_it_is(passphrase, quick_key):
    content = written(passphrase)
    size = len(content)
    chunks = range(len(encryption.HEADER) + 16 + 56, size, 2**14 + 16)
    places = {*range(10, 120), *range(120, size, 499), *chunks, *range(size - 40, size)}

    for place in places:
        assert refusal(content[:place], passphrase) in ("damaged", "not_a_backup")
        changed = content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]
        with suppress(Invalid):  # a few of deflate's bits change nothing that is unpacked
            assert (read(changed, passphrase), passphrase) == (MEMBERS, "")
    assert refusal(content + b"!", passphrase) == "damaged"


def test_a_later_kind_of_encryption_is_told_from_damage(quick_key):
    assert refusal(written("words").replace(b"backup 1", b"backup 2"), "words") == "newer_release"


@pytest.mark.parametrize("name", ["/etc/x", "keys/../../x", "files//x", "files/..\\x", "keys/."])
def test_a_member_cannot_leave_its_folder(name):
    assert refusal(written("", [(name, b"x")]), "") == "damaged"


@pytest.mark.parametrize("kind", [tarfile.SYMTYPE, tarfile.LNKTYPE, tarfile.FIFOTYPE])
def test_a_member_is_a_plain_file(kind):
    entry, file = tarfile.TarInfo("keys/audit.key"), io.BytesIO()
    entry.type, entry.linkname = kind, "elsewhere"
    with tarfile.open(fileobj=file, mode="w:gz") as tar:
        tar.addfile(entry)

    assert refusal(file.getvalue(), "") == "damaged"


def test_nothing_is_kept_of_a_member_that_has_passed(tmp_path, quick_key):
    def peak(count):
        members = ((f"files/{n}", random.Random(n).randbytes(1000)) for n in range(count))
        with (tmp_path / "backup").open("w+b") as file:
            tracemalloc.start()
            try:
                archive.write(file, "words", members)
                deque(archive.read(file, "words"), maxlen=0)
                return tracemalloc.get_traced_memory()[1]
            finally:
                tracemalloc.stop()

    assert peak(2000) < 1.2 * peak(200)
