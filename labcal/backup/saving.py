"""Writing a backup while the lab works."""

import os
import tempfile
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.files.storage import FileSystemStorage, Storage, default_storage
from django.utils import timezone

from labcal import schema
from labcal.backup import archive, contents, encryption, tables
from labcal.backup.archive import Member
from labcal.backup.contents import Manifest, Tally
from laboratory.refusals import Invalid, WrongState
from laboratory.storage import database

LEFT_OUT = {"sessions.session", "laboratory.tally"}  # who is signed in, and who is throttled


def back_up(path: Path, passphrase: str) -> Tally:
    """Without a passphrase, the file is not encrypted."""
    _check_keys()
    _check_place(path)
    tally = Tally()
    with whole_or_not_at_all(path) as file, closing(_members(tally)) as members:
        archive.write(file, passphrase, members)
    return tally


def _check_keys() -> None:
    if not (settings.KEY_DIR / "audit.key").is_file():
        raise WrongState(
            f"The lab's keys are not in {settings.KEY_DIR}, and a backup needs them. "
            "Set LABCAL_DATA_DIR to the lab's folder.",
            code="no_keys",
        )


def _check_place(path: Path) -> None:
    if any(path.is_relative_to(folder) for folder in (settings.KEY_DIR, settings.MEDIA_ROOT)):
        message = f"{path} is among the files to back up. Choose another folder."
        raise Invalid(message, code="inside_lab")
    if path.exists() and not (path.is_file() and _may_be_replaced(path)):
        message = f"{path} exists and is not a LabCal backup. Choose another name."
        raise Invalid(message, code="not_a_backup")


def _may_be_replaced(path: Path) -> bool:
    """An earlier backup may be, or an empty file that was made to hold this one."""
    with path.open("rb") as file, suppress(Invalid):
        if path.stat().st_size and not encryption.is_encrypted(file):
            contents.manifest_of(archive.read(file, ""))
        return True
    return False


def _members(tally: Tally) -> Generator[Member]:
    with database.one_view():
        models = {
            label: model
            for label, model in sorted(schema.stored_models().items())
            if label not in LEFT_OUT
        }
        manifest = Manifest(
            format=contents.FORMAT,
            release=version("labcal"),
            made_at=timezone.now(),
            migrations=schema.applied(),
            tables={label: tables.describe(model) for label, model in models.items()},
        )
        yield Member(contents.MANIFEST, manifest.model_dump_json().encode())
        for label, model in models.items():
            for number, part in enumerate(tables.dump(model), start=1):
                yield _counted(tally, f"{contents.TABLES}/{label}/{number:06}.jsonl", part)

    # After the rows: a key or a file is stored before a row names it, and then stays for good.
    keys = FileSystemStorage(settings.KEY_DIR)
    for folder, storage in ((contents.KEYS, keys), (contents.FILES, default_storage)):
        for name in _names(storage):
            try:
                with storage.open(name) as file:
                    content = file.read()
            except FileNotFoundError:
                continue  # a worker's draft, which no row names
            yield _counted(tally, f"{folder}/{name}", content)
    yield Member(contents.TALLY, tally.model_dump_json().encode())


def _counted(tally: Tally, name: str, content: bytes) -> Member:
    member = Member(name, content)
    tally.count(member)
    return member


def _names(storage: Storage, folder: str = "") -> Iterator[str]:
    for name, is_folder in _entries(storage, folder):
        if is_folder:
            yield from _names(storage, f"{folder}{name}/")
        else:
            yield folder + name


def _entries(storage: Storage, folder: str) -> Iterator[tuple[str, bool]]:
    if not isinstance(storage, FileSystemStorage):
        folders, files = storage.listdir(folder)
        yield from ((name, True) for name in folders)
        yield from ((name, False) for name in files)
    elif storage.exists(folder):
        with os.scandir(storage.path(folder)) as entries:  # `listdir` holds every name at once
            for entry in entries:
                if entry.name != "lost+found":  # a volume's own, which only root may read
                    yield entry.name, entry.is_dir()


@contextmanager
def whole_or_not_at_all(path: Path) -> Iterator[IO[bytes]]:
    """A file for its owner alone, which takes its name only once it is on the disk."""
    try:
        descriptor, draft = tempfile.mkstemp(".partial", ".labcal-", path.parent)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path.parent) from error
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
