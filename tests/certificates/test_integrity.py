"""One lab is really tampered with, by SQL and in its files, on PostgreSQL and on SQLite."""

from contextlib import contextmanager
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, connections, transaction
from django.db.utils import load_backend

from certificates.actions import approve, revoke
from certificates.integrity.checking import integrity_faults
from certificates.models import Certificate
from certificates.tasks import issue
from tests.bench import PASSWORD, verified_record
from tests.unguarded import lifted

EVENTS, CERTIFICATES = "laboratory_auditevent", "certificates_certificate"
RECORDS, USES = "instruments_session", "instruments_standarduse"
OF_CERTIFICATE = "subject = 'certificates.certificate:{last.pk}'"
OF_RECORD = "subject = 'instruments.session:{last.session_id}'"

# What the triggers refuse, and what the check says of it when they were lifted.
GUARDED = {
    f"UPDATE {EVENTS} SET content = replace(content, '997.1', '999.9') WHERE {OF_RECORD}": (
        "Record {last.session}: audit event 1 was changed."
    ),
    f"UPDATE {EVENTS} SET actor_id = NULL WHERE {OF_RECORD} AND sequence = 2": (
        "Record {last.session}: audit event 2 was changed."
    ),
    f"DELETE FROM {EVENTS} WHERE {OF_RECORD} AND sequence = 3": (
        "Record {last.session}: audit event 3 was removed."
    ),
    f"DELETE FROM {EVENTS} WHERE {OF_RECORD} AND action = 'approved'": (
        "Certificate {last}: the audit event that its signature seals was removed"
    ),
    f"DELETE FROM {EVENTS} WHERE {OF_CERTIFICATE} AND action = 'revoked'": (
        "Certificate {last}: state is not as its audit trail says"
    ),
    f"DELETE FROM {EVENTS} WHERE {OF_CERTIFICATE}": "Certificate {last}: it has no audit events.",
    f"UPDATE {CERTIFICATES} SET snapshot_text = replace(snapshot_text, 'SN-001', 'SN-002')": (
        "Certificate {last}: what it says was changed."
    ),
    f"UPDATE {CERTIFICATES} SET snapshot_text = 'rubbish'": "can no longer be read",
    f"UPDATE {CERTIFICATES} SET sha256 = 'f'": "Certificate {last}: sha256 is not as",
    f"UPDATE {CERTIFICATES} SET dcc = ''": "Certificate {last}: dcc is not as",
    f"UPDATE {CERTIFICATES} SET state = 'issued'": "Certificate {last}: state is not as",
    f"DELETE FROM {CERTIFICATES} WHERE sequence = 2": "missing from its series",
    f"UPDATE {RECORDS} SET items = replace(items, '997.1', '999.9')": (
        "Record {last.session}: items.force.0.readings.0 is not as its audit trail says"
    ),
    f"UPDATE {RECORDS} SET items = 'rubbish', remarks = 'x'": "its record {last.session} was",
    f"UPDATE {RECORDS} SET results = NULL": "Certificate {last}: its record {last.session} was",
    f"UPDATE {RECORDS} SET cross_check = NULL": "{last}: its record {last.session} was changed.",
    f"UPDATE {RECORDS} SET scope = '[]'": "{last}: its record {last.session} was changed.",
    f"DELETE FROM {USES}": "Certificate {last}: its record {last.session} was changed.",
    f"DELETE FROM {RECORDS}_observers": "{last}: its record {last.session} was changed.",
    "UPDATE instruments_methodversion SET source = source || ' '": (
        "Method coating-adhesion: version 1 was changed."
    ),
}
UNGUARDED = {
    "UPDATE instruments_device SET serial = 'SN-002'": "SN-002: serial is not as its audit trail",
    "UPDATE laboratory_user SET is_approver = is_active": "Calibrator: is_approver is not as",
}
COVERED_UP = {
    f"DELETE FROM {CERTIFICATES} WHERE sequence = 3; DELETE FROM {EVENTS} WHERE {OF_CERTIFICATE}": (
        "Record {last.session}: it is approved, but its certificate was removed."
    ),
    f"DELETE FROM {CERTIFICATES} WHERE sequence = 3; "
    + "".join(
        f"DELETE FROM {table} WHERE {column} = {{last.session_id}}; "
        for table, column in [
            (USES, "session_id"),
            (f"{RECORDS}_observers", "session_id"),
            (RECORDS, "id"),
        ]
    )
    + f"DELETE FROM {EVENTS} WHERE {OF_CERTIFICATE} OR {OF_RECORD}": (
        "its certificate was removed: 校准证书 Calibration certificate {last};"
    ),
    f"UPDATE {CERTIFICATES} SET state = 'issued', reason = '', withdrawn_at = NULL; "
    f"DELETE FROM {EVENTS} WHERE action = 'revoked'": (
        "Certificate {last}: it was revoked, but that event is gone."
    ),
}


@pytest.fixture(params=["postgresql", "sqlite3"])
def database(request, transactional_db, tmp_path):
    if request.param == "postgresql":
        yield
        return
    postgres = connections["default"]
    own = {"ENGINE": "django.db.backends.sqlite3", "NAME": tmp_path / "lab.sqlite3", "OPTIONS": {}}
    sqlite = load_backend(own["ENGINE"]).DatabaseWrapper(postgres.settings_dict | own)
    connections["default"] = sqlite
    try:
        call_command("migrate", verbosity=0)
        yield
    finally:
        sqlite.close()
        connections["default"] = postgres


@pytest.fixture
def last(database, calibrator, verifier, approver, device):
    """The third of three certificates, and the only one with a PDF. It has been revoked."""
    for _ in range(3):
        session = verified_record(calibrator, verifier, device)
        certificate = approve(approver, session, session.revision, PASSWORD)
    issue(certificate.pk)
    revoke(approver, certificate, "a standard was out of tolerance")
    return Certificate.objects.select_related("session").get(pk=certificate.pk)


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def run(statements, last):
    with connection.cursor() as cursor:
        for statement in statements.format(last=last).split("; "):
            cursor.execute(statement)


def found():
    return "\n".join(integrity_faults())


def test_tampering_is_refused_and_where_it_is_forced_it_is_named(settings, capsys, last):
    call_command("check_integrity")
    assert "No fault found. Certificates checked: 3." in capsys.readouterr().out

    sqlite = connection.vendor == "sqlite"
    wholesale = "INSERT OR REPLACE INTO {0} SELECT * FROM {0}" if sqlite else "TRUNCATE {0} CASCADE"
    for statement in [*GUARDED, *map(wholesale.format, (EVENTS, CERTIFICATES, RECORDS, USES))]:
        with pytest.raises(IntegrityError, match="LabCal keeps"), undone():
            run(statement, last)

    for statements, named in (GUARDED | UNGUARDED | COVERED_UP).items():
        with undone():
            with lifted():
                run(statements, last)
            assert named.format(last=last) in found(), statements

    trigger = f"labcal_{EVENTS}_update"
    off = f"DROP TRIGGER {trigger}" if sqlite else f"ALTER TABLE {EVENTS} DISABLE TRIGGER {trigger}"
    run(off, last)
    with pytest.raises(CommandError) as failed:
        call_command("check_integrity")
    assert failed.value.returncode == 1
    assert f"Trigger {trigger} is missing" in capsys.readouterr().out
    call_command("migrate", verbosity=0)
    assert found() == ""

    pdf = Path(settings.MEDIA_ROOT) / last.pdf
    pdf.write_bytes(pdf.read_bytes() + b"\n")
    assert found() == f"Certificate {last}: its PDF {last.pdf} was changed."
    pdf.unlink()
    assert found() == f"Certificate {last}: its PDF {last.pdf} was removed."


@pytest.mark.parametrize("database", ["sqlite3"], indirect=True)
def test_a_migration_that_rebuilds_a_table_leaves_it_guarded(database, admin):
    call_command("migrate", "certificates", "0001", verbosity=0)
    call_command("migrate", verbosity=0)

    assert found() == ""
