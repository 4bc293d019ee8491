"""Restoring a backup into an installation that has no lab: all of it, or nothing."""

import json
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction

from certificates.signing import keys as signing_keys
from labcal import schema
from labcal.backup import archive, contents, tables
from labcal.backup.archive import Member
from labcal.backup.contents import Manifest, Tally
from labcal.backup.refusals import damaged
from labcal.backup.saving import whole_or_not_at_all
from labcal.management.installation import has_lab, make_data_folder, place_of_lab
from laboratory.refusals import Invalid, WrongState
from laboratory.storage.secrets import stored_secret


def refuse_a_lab() -> None:
    if has_lab():
        raise WrongState(
            f"{place_of_lab()} already holds a lab, which a restore never overwrites. "
            "Set LABCAL_DATA_DIR, and DATABASE_URL if you use one, to an empty place.",
            code="has_lab",
        )


def restore(file: IO[bytes], passphrase: str) -> tuple[Manifest, Tally]:
    manifest, tally = contents.check(_sparing_other_keys(archive.read(file, passphrase)))
    make_data_folder()
    with ExitStack() as undo, _files_undone_on_failure() as put_file:
        with _one_transaction():
            refuse_a_lab()
            schema.refuse_newer(schema.applied())
            models = _empty_tables(manifest)
            for member in archive.read(file, passphrase):
                folder, _, name = member.name.partition("/")
                if folder == contents.TABLES:
                    label = contents.label_in(name)
                    with _naming_misfits(f"A row of {label}"):
                        tables.load(models[label], manifest.tables[label], member.content)
                elif folder == contents.KEYS:
                    _put_key(settings.KEY_DIR / name, member.content, undo)
                elif folder == contents.FILES:
                    put_file(name, member.content)
            for label, table in manifest.tables.items():
                if table.last_id:
                    tables.continue_ids(models[label], table.last_id)
            _migrate_on()
        undo.pop_all()
    return manifest, tally


def _sparing_other_keys(members: Iterator[Member]) -> Iterator[Member]:
    """A folder may hold this lab's keys already, as when only the database moves."""
    for member in members:
        folder, _, name = member.name.partition("/")
        path = settings.KEY_DIR / name
        signs = folder == contents.KEYS and path.parent == signing_keys.folder()
        if signs and path.exists() and path.read_bytes() != member.content:
            raise WrongState(
                f"{settings.KEY_DIR} holds another lab's keys. "
                "Set LABCAL_DATA_DIR to an empty folder.",
                code="other_keys",
            )
        yield member


@contextmanager
def _one_transaction() -> Iterator[None]:
    """Both databases roll tables back as they do rows, even after `kill -9`."""
    # SQLite alters tables only with foreign keys off, and turns them off only between transactions.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def _empty_tables(manifest: Manifest) -> dict[str, tables.Model]:
    schema.rebuild(manifest.migrations)
    models = schema.stored_models()
    for label, table in manifest.tables.items():
        if label not in models or {*table.columns} != {*tables.describe(models[label]).columns}:
            raise damaged(f"its table {label} is not as its migrations make it")
    # The backup has its own copy of any row that a migration has just added.
    names = [models[label]._meta.db_table for label in manifest.tables]
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), names, allow_cascade=True):
            cursor.execute(statement)
    return models


def _migrate_on() -> None:
    with _naming_misfits("A row"):
        connection.check_constraints()
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:  # it alters no table that has checks still deferred
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
    call_command("migrate", verbosity=0, skip_checks=True)
    schema.refresh_statistics()


@contextmanager
def _naming_misfits(what: str) -> Iterator[None]:
    """SQLite keeps what PostgreSQL refuses, such as text longer than its column."""
    try:
        yield
    except (DataError, IntegrityError, ValidationError, ValueError) as error:
        message = f"{what} does not fit this database, so nothing was restored: {error}"
        raise Invalid(message.strip(), code="misfit") from error


def _put_key(path: Path, content: bytes | None, undo: ExitStack | None = None) -> None:
    """Replaces the secrets that an installation makes for itself before it has a lab."""
    before = path.read_bytes() if path.exists() else None
    if before == content:
        return
    if undo:
        undo.callback(_put_key, path, before)
    stored_secret.cache_clear()
    if content is None:
        path.unlink()
        return
    for folder in (settings.KEY_DIR, path.parent):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with whole_or_not_at_all(path) as file:
        file.write(content)


@contextmanager
def _files_undone_on_failure() -> Iterator[Callable[[str, bytes], None]]:
    with tempfile.TemporaryFile("w+") as added:  # too many names to keep in memory

        def put(name: str, content: bytes) -> None:
            if default_storage.exists(name):
                with default_storage.open(name) as present:
                    if present.read() == content:
                        return
                default_storage.delete(name)  # a name is its content's hash, so this one is damaged
            print(json.dumps(name), file=added)
            if (saved := default_storage.save(name, ContentFile(content))) != name:
                default_storage.delete(saved)
                raise Invalid(f"The file store cannot keep the name {name}.", code="misfit")

        try:
            yield put
        except BaseException:
            added.seek(0)
            for line in added:
                with suppress(OSError):  # the first failure is the one to tell
                    default_storage.delete(json.loads(line))
            raise
