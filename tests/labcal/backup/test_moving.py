"""Between the two databases, with the real commands."""

from labcal.backup.passphrases import VARIABLE
from tests.backups import files_in, members_of
from tests.processes import Installation, empty_postgres

BACK_UP_WHILE_ANOTHER_WRITES = """
import sqlite3
from pathlib import Path
from django.conf import settings
from labcal.backup import saving, tables

def dump(model, dump=tables.dump):
    other = sqlite3.connect(settings.DATABASES["default"]["NAME"], timeout=0)
    with other:
        other.execute("UPDATE instruments_customer SET contact = 'Latecomer'")
    return dump(model)

tables.dump = dump
saving.back_up(Path("during.labcal").resolve(), "")
"""


def everything_in(installation):
    """Read without LabCal's help, as SQLite stores it."""
    names = installation.sql("SELECT name FROM sqlite_master WHERE type = 'table'")
    rows = {name: set(installation.sql(f"SELECT * FROM {name}")) for (name,) in names}
    del rows["django_migrations"], rows["sqlite_stat1"]  # both are made anew
    rows["sqlite_sequence"] = {
        (name, last) for name, last in rows["sqlite_sequence"] if last and name in rows
    }
    shape = set(installation.sql("SELECT type, name FROM sqlite_master"))
    stored = files_in(installation.data / "files", installation.data / "keys")
    return rows, shape, {path.relative_to(installation.data): data for path, data in stored.items()}


def test_a_lab_moves_to_postgresql_and_back_with_every_byte(demo, first_demo, tmp_path_factory):
    demo.settings[VARIABLE] = "口令 words"
    # JSON that was parsed and written again would lose the space.
    demo.sql("UPDATE instruments_session SET items = ' ' || items WHERE state = 'draft'")
    demo.sql("UPDATE sqlite_sequence SET seq = seq + 5 WHERE name = 'instruments_device'")
    home_again = Installation(tmp_path_factory.mktemp("again"), dict(demo.settings))
    assert "is encrypted" in demo.succeeds("backup", "out.labcal").stderr
    before = everything_in(demo)

    with empty_postgres() as url:
        demo.settings["DATABASE_URL"] = url  # in the same folder, as the manual has it
        demo.succeeds("restore", "out.labcal")
        demo.succeeds("backup", "back.labcal")
    home_again.succeeds("restore", demo.folder / "back.labcal")

    # No backup holds the event that records it, so that one is carried over here.
    events = "laboratory_auditevent"
    (recorded,) = before[0][events] - everything_in(home_again)[0][events]
    assert "backed_up" in recorded
    home_again.sql(f"INSERT INTO {events} VALUES ({','.join('?' * len(recorded))})", *recorded)
    assert everything_in(home_again) == before
    home_again.succeeds("check_integrity")
    home_again.succeeds("verify", first_demo.folder / "out" / "delineator-bath.pdf")


def test_a_backup_of_sqlite_holds_up_no_writer_and_takes_in_none_of_their_work(demo):
    demo.succeeds("shell", "--no-imports", "--command", BACK_UP_WHILE_ANOTHER_WRITES)

    assert set(demo.sql("SELECT contact FROM instruments_customer")) == {("Latecomer",)}
    assert b"Latecomer" not in b"".join(members_of(demo.folder / "during.labcal").values())
