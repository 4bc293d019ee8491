"""Upgrades. A later release is today's code with one more app, whose migrations the test writes."""

import os
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg2
import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from tests.processes import ROOT, empty_postgres

CREATE = """migrations.CreateModel("Note", [("id", models.AutoField(primary_key=True)),
    ("%s", models.TextField()), ("lab", models.ForeignKey("laboratory.Lab", models.CASCADE))])"""
MIGRATIONS = {
    "0001_first": f"""
    dependencies = [("laboratory", "__first__")]
    operations = [{CREATE % "text"}, migrations.RunSQL(
        "INSERT INTO notes_note (text, lab_id) SELECT 'kept', id FROM laboratory_lab")]""",
    "0002_second": """
    dependencies = [("notes", "0001_first")]
    operations = [migrations.RenameField("Note", "text", "words"),
        migrations.RunSQL("UPDATE notes_note SET words = upper(words)")]""",
    "0001_squashed": f"""
    replaces = [("notes", "0001_first"), ("notes", "0002_second")]
    dependencies = [("laboratory", "__first__")]
    operations = [{CREATE % "words"}]""",
}
MIGRATING = "from labcal.management.installation import migrate; migrate()"
MIGRATE = ("shell", "--no-imports", "-c", MIGRATING)


def release(installation, *names):
    folder = installation.folder / "release"
    package = folder / "notes" / "migrations"
    package.mkdir(parents=True, exist_ok=True)
    (package / "__init__.py").touch()
    for name in names:
        head = "from django.db import migrations, models\nclass Migration(migrations.Migration):"
        (package / f"{name}.py").write_text(head + MIGRATIONS[name])
    (folder / "later.py").write_text("from labcal.settings import *\nINSTALLED_APPS += ['notes']")
    installation.settings["DJANGO_SETTINGS_MODULE"] = "later"
    installation.settings["PYTHONPATH"] = os.pathsep.join([str(ROOT), str(folder)])


def test_sqlite_is_copied_before_an_upgrade_and_only_then(demo):
    release(demo, "0001_first")
    refused = demo.labcal("token", "admin")
    assert (refused.returncode, "older release" in refused.stderr) == (2, True)

    copy = re.search(r"A copy of it as it was is (\S+)", demo.succeeds(*MIGRATE).stderr)[1]

    assert demo.sql("SELECT text FROM notes_note") == [("kept",)]
    assert Path(copy).stat().st_mode & 0o777 == 0o600
    with closing(sqlite3.connect(copy)) as old:
        assert not old.execute("SELECT 1 FROM sqlite_master WHERE name = 'notes_note'").fetchall()
        certificates = "SELECT * FROM certificates_certificate"
        assert old.execute(certificates).fetchall() == demo.sql(certificates)
    assert "copy" not in demo.succeeds(*MIGRATE).stderr
    assert len(list(demo.data.glob("labcal-before-*.sqlite3"))) == 1


def test_a_later_release_backs_up_and_restores_an_older_lab_even_across_a_squash(demo):
    release(demo, "0001_first")
    demo.succeeds("migrate", "--skip-checks")
    release(demo, "0002_second", "0001_squashed")
    demo.succeeds("backup", "old.labcal")

    with empty_postgres() as url:
        demo.settings["DATABASE_URL"] = url
        demo.succeeds("restore", "old.labcal")

        with closing(psycopg2.connect(url)) as database, database.cursor() as cursor:
            cursor.execute("SELECT words FROM notes_note")
            assert cursor.fetchall() == [("KEPT",)]


@pytest.mark.parametrize("command", [("run", "--port=0"), ("token", "admin"), ("backup", "unmade")])
def test_a_database_from_a_newer_release_is_refused(lab, command):
    MigrationRecorder(connection).record_applied("certificates", "9999_later")

    with pytest.raises(CommandError, match=r"newer release.*certificates\.9999_later") as refused:
        call_command(*command)

    assert refused.value.returncode == 2
