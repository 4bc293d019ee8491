"""What LabCal's commands share. Exit 1 is a failed check, and exit 2 is unusable input."""

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import DatabaseError, OperationalError, connection

from labcal import schema
from laboratory import database
from laboratory.models import Lab
from laboratory.refusals import Refusal

FAILED_CHECK = 1
UNUSABLE_INPUT = 2


class LabCommand(BaseCommand):
    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except Refusal as refusal:
            details = [problem["message"] for problem in refusal.problems]
            message = "\n".join(dict.fromkeys([refusal.message, *details]))
            raise CommandError(message, returncode=UNUSABLE_INPUT) from refusal
        except DatabaseError as error:
            if type(error) not in (DatabaseError, OperationalError):  # the others are our faults
                raise
            raise CommandError(f"The database cannot be used: {error}") from error

    def say(self, message: str) -> None:
        """Messages go to standard error, which leaves standard output to the data."""
        self.stderr.write(message, style_func=str)


@contextmanager
def naming_file(path: Path) -> Iterator[None]:
    """Turns the system's error into a sentence, about `path` unless it names a file itself."""
    try:
        yield
    except OSError as error:
        message = f"{error.filename or path}: {str(error.strerror or error).rstrip('.')}."
        raise CommandError(message, returncode=UNUSABLE_INPUT) from error


def read_file(path: Path, limit: int | None = None) -> bytes:
    with naming_file(path), path.open("rb") as file:
        content = file.read(-1 if limit is None else limit + 1)
    if limit is not None and len(content) > limit:
        raise CommandError(f"{path} is larger than {limit >> 20} MB.", returncode=UNUSABLE_INPUT)
    return content


def make_data_folder() -> None:
    try:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        message = f"The data folder {settings.DATA_DIR} cannot be made: {error.strerror}."
        raise CommandError(message, returncode=UNUSABLE_INPUT) from error


def migrate() -> None:
    make_data_folder()
    applied = schema.applied()
    schema.refuse_newer(applied)
    if applied and connection.vendor == "sqlite" and database.is_behind():
        try:
            copy = schema.copy_sqlite()
        except (OSError, sqlite3.Error) as error:
            message = f"The database cannot be copied, so it was not upgraded: {error}."
            raise CommandError(message) from error
        print(f"Upgrading the database. A copy of it as it was is {copy}", file=sys.stderr)
    call_command("migrate", verbosity=0, skip_checks=True)
    schema.refresh_statistics()


def place_of_lab() -> str:
    return str(settings.DATA_DIR) if connection.vendor == "sqlite" else "DATABASE_URL"


def has_lab() -> bool:
    """Looks without changing anything, also where there is no database yet."""
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists():
        return False
    return Lab._meta.db_table in connection.introspection.table_names() and Lab.objects.exists()


def require_lab(*, migrated: bool = True) -> None:
    if not has_lab():
        raise CommandError(
            f"There is no lab in {settings.DATA_DIR}. Set LABCAL_DATA_DIR to the lab's folder, "
            "and DATABASE_URL if it has one.",
            returncode=UNUSABLE_INPUT,
        )
    schema.refuse_newer(schema.applied())
    if migrated and database.is_behind():
        raise CommandError(
            "The database is from an older release of LabCal. `labcal run` upgrades it.",
            returncode=UNUSABLE_INPUT,
        )
