"""Which release's shape a database has, told by the migrations that were applied to it."""

import sqlite3
import tempfile
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from django.utils import timezone

from laboratory.refusals import WrongState
from laboratory.storage import triggers

Migration = tuple[str, str]  # its app and its name


def applied() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def refuse_newer(migrations: Iterable[Migration], what: str = "The database") -> None:
    ours = MigrationLoader(None).disk_migrations
    known = {*ours, *(old for migration in ours.values() for old in migration.replaces)}
    if unknown := sorted(set(migrations) - known):
        raise WrongState(
            f"{what} is from a newer release of LabCal (it has migration {'.'.join(unknown[0])}). "
            "Install that release, or a later one.",
            code="newer_release",
        )


def stored_models() -> dict[str, type[Model]]:
    """The model of each table as the database has it now, which may be behind the code."""
    loader = MigrationLoader(connection)
    nodes = [node for node in loader.applied_migrations if node in loader.graph.nodes]
    models = loader.project_state(nodes).apps.get_models(include_auto_created=True)
    return {
        model._meta.label_lower: model
        for model in models
        if model._meta.managed and not model._meta.proxy
    }


def rebuild(migrations: Iterable[Migration]) -> None:
    """Drops LabCal's tables and makes them anew, as exactly these migrations leave them.

    No signal is sent, so no method is seeded and no trigger is installed.
    """
    triggers.remove()
    with connection.schema_editor() as editor:
        for model in stored_models().values():
            editor.execute(
                editor.sql_delete_table % {"table": editor.quote_name(model._meta.db_table)}
            )

    # Django chooses between a squashed migration and its parts by what is recorded as applied.
    recorder = MigrationRecorder(connection)
    recorder.ensure_schema()
    recorder.flush()
    for app, name in migrations:
        recorder.record_applied(app, name)
    executor = MigrationExecutor(connection)
    wanted, executor.loader.applied_migrations = executor.loader.applied_migrations, {}
    recorder.flush()

    whole = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    executor.migrate([], [step for step in whole if (step[0].app_label, step[0].name) in wanted])


def refresh_statistics() -> None:
    """Without them SQLite picks indexes by guesswork. PostgreSQL keeps its own up to date."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")


def copy_sqlite() -> Path:
    """A copy beside the database, with what its write-ahead log still holds."""
    database = Path(connection.settings_dict["NAME"])
    copy = database.with_stem(f"{database.stem}-before-{timezone.now():%Y%m%dT%H%M%SZ}")
    connection.ensure_connection()
    with tempfile.TemporaryDirectory(dir=database.parent) as folder:
        draft = Path(folder, copy.name)
        draft.touch(0o600)
        with closing(sqlite3.connect(draft)) as target:
            connection.connection.backup(target)
        draft.replace(copy)
    return copy
