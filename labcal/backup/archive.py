"""A backup's outside: a gzipped tar, encrypted or not, that is written and read in one pass."""

import gzip
import io
import tarfile
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from typing import IO, NamedTuple

from labcal.backup import encryption
from labcal.backup.refusals import damaged, not_a_backup

GZIP_OPENING = b"\x1f\x8b"


class Member(NamedTuple):
    name: str
    content: bytes


def write(file: IO[bytes], passphrase: str, members: Iterable[Member]) -> None:
    with (
        encryption.encrypting(file, passphrase) if passphrase else nullcontext(file) as outer,
        gzip.GzipFile("", "wb", compresslevel=4, fileobj=outer) as packed,
        tarfile.open(fileobj=packed, mode="w|", encoding="utf-8") as tar,
    ):
        for name, content in members:
            entry = tarfile.TarInfo(name)
            entry.size, entry.mode, entry.mtime = len(content), 0o600, int(time.time())
            tar.addfile(entry, io.BytesIO(content))
            _forget_members(tar)


def read(file: IO[bytes], passphrase: str) -> Iterator[Member]:
    """The members in order. The file is known to be whole only once they have all been taken."""
    outer: IO[bytes] | io.RawIOBase = file
    if encryption.is_encrypted(file):
        outer = encryption.decrypting(file, passphrase)
    elif file.read(2) == GZIP_OPENING:
        file.seek(0)
    else:
        raise not_a_backup()
    try:
        with (
            gzip.GzipFile(mode="rb", fileobj=outer) as packed,
            tarfile.open(fileobj=packed, mode="r|", encoding="utf-8") as tar,
        ):
            while entry := tar.next():
                content = tar.extractfile(entry) if entry.isfile() else None
                if content is None or not _stays_inside(entry.name):
                    raise damaged(f"{entry.name!r} has no place in it")
                yield Member(entry.name, content.read())
                _forget_members(tar)
            while packed.read(2**16):  # the checksum and the last tag come after the tar's end
                pass
    except (EOFError, gzip.BadGzipFile, tarfile.TarError, zlib.error) as error:
        raise damaged() from error


def _stays_inside(name: str) -> bool:
    return "\0" not in name and not {"", ".", ".."} & set(name.replace("\\", "/").split("/"))


def _forget_members(tar: tarfile.TarFile) -> None:
    """Even as a stream, tarfile keeps half a kilobyte for each member that has passed."""
    tar.members.clear()  # type: ignore[attr-defined]
