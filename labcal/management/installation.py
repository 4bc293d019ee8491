"""The installation that a command works on: its folder, its database and its lab."""

import sqlite3
import sys
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection

from labcal import schema
from labcal.management.base import UNUSABLE_INPUT
from laboratory.models import Lab, User
from laboratory.storage import database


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


def active_person(username: str) -> User:
    require_lab()
    person = User.objects.filter(username=username, is_active=True).first()
    if person is None:
        raise CommandError(f"Nobody signs in as {username!r}.", returncode=UNUSABLE_INPUT)
    return person


def address_of_lab() -> str:
    return str(settings.PUBLIC_URL) or "http://127.0.0.1:8000"
