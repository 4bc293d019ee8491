"""Triggers by which the database itself refuses a change, on PostgreSQL and on SQLite."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from django.db import connection, models, transaction

PREFIX = "labcal_"
ALWAYS = "1 = 1"
# pg_trigger.tgtype of a BEFORE trigger: for each row, but for TRUNCATE.
POSTGRES_TYPES = {"INSERT": 7, "DELETE": 11, "UPDATE": 19, "TRUNCATE": 34}

Operation = Literal["INSERT", "UPDATE", "DELETE", "TRUNCATE"]


@dataclass(frozen=True)
class Trigger:
    """Refuses an operation on a table when a condition holds of its OLD or NEW row."""

    table: str
    operation: Operation
    when: str

    @property
    def name(self) -> str:
        return f"{PREFIX}{self.table}_{self.operation.lower()}"

    @property
    def definition(self) -> str:
        """As the database gives it back, so that a weakened trigger counts as missing."""
        if connection.vendor == "sqlite":
            return self.statements()[0]
        return f"{self.table} {POSTGRES_TYPES[self.operation]} {self._function}"

    def statements(self) -> list[str]:
        create = f"CREATE TRIGGER {self.name} BEFORE {self.operation} ON {self.table}"
        if connection.vendor == "sqlite":
            return [f"{create} WHEN {self.when} BEGIN SELECT RAISE(ABORT, {self._message}); END"]
        each = "STATEMENT" if self.operation == "TRUNCATE" else "ROW"
        function = f"FUNCTION {self.name}()"
        return [
            f"CREATE {function} RETURNS trigger LANGUAGE plpgsql AS $${self._function}$$",
            f"{create} FOR EACH {each} EXECUTE {function}",
        ]

    @property
    def _message(self) -> str:
        return f"'LabCal keeps these rows of {self.table} as they are: {self.operation} refused'"

    @property
    def _function(self) -> str:
        refuse = f"RAISE integrity_constraint_violation USING MESSAGE = {self._message}"
        row = "OLD" if self.operation == "DELETE" else "NEW"
        return f"BEGIN IF {self.when} THEN {refuse}; END IF; RETURN {row}; END"


def keep(
    model: type[models.Model], rows: str = ALWAYS, update: str = ALWAYS, insert: str = ""
) -> Iterator[Trigger]:
    """The OLD `rows` cannot be deleted. `update` and `insert` say when those are refused."""
    table = model._meta.db_table
    yield Trigger(table, "DELETE", rows)
    yield Trigger(table, "UPDATE", update)
    kept = rows.replace("OLD.", "kept.")
    if connection.vendor == "sqlite":
        # INSERT OR REPLACE deletes a row without firing its DELETE trigger.
        replaces = exists(f"{table} AS kept", f"kept.id = NEW.id AND {kept}")
        insert = f"{replaces} OR {insert}" if insert else replaces
    else:
        yield Trigger(table, "TRUNCATE", exists(f"{table} AS kept", kept))
    if insert:
        yield Trigger(table, "INSERT", insert)


def exists(table: str, condition: str) -> str:
    return f"EXISTS (SELECT 1 FROM {table} WHERE {condition})"  # noqa: S608 - no user's text


def changed(model: type[models.Model], *fields: str) -> str:
    differs = "IS NOT" if connection.vendor == "sqlite" else "IS DISTINCT FROM"
    columns = (field.column for field in model._meta.concrete_fields if field.name in fields)
    return "(" + " OR ".join(f'OLD."{column}" {differs} NEW."{column}"' for column in columns) + ")"


def missing(triggers: Iterable[Trigger]) -> list[Trigger]:
    """Those that are not there, are switched off, or say something else."""
    found = _installed()
    return [trigger for trigger in triggers if found.get(trigger.name) != trigger.definition]


@transaction.atomic
def install(triggers: list[Trigger]) -> None:
    """Touches only what differs, so that an ordinary start locks no table."""
    wanted = missing(triggers)
    obsolete = _installed().keys() - {trigger.name for trigger in triggers}
    _drop({trigger.name for trigger in wanted} | obsolete)
    _execute(statement for trigger in wanted for statement in trigger.statements())


def remove() -> None:
    _drop(_installed())


def _drop(names: Iterable[str]) -> None:
    sqlite = connection.vendor == "sqlite"
    drop = "DROP TRIGGER IF EXISTS {}" if sqlite else "DROP FUNCTION IF EXISTS {}() CASCADE"
    _execute(drop.format(connection.ops.quote_name(name)) for name in names)


def _execute(statements: Iterable[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def _installed() -> dict[str, str]:
    on_sqlite = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"
    on_postgres = """
        SELECT tgname, CASE WHEN tgenabled IN ('O', 'A') AND tgqual IS NULL AND tgattr::text = ''
            THEN concat_ws(' ', tgrelid::regclass, tgtype, prosrc) ELSE '' END
        FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
        WHERE NOT tgisinternal AND pg_table_is_visible(tgrelid)
    """
    with connection.cursor() as cursor:
        cursor.execute(on_sqlite if connection.vendor == "sqlite" else on_postgres)
        return {name: text for name, text in cursor.fetchall() if name.startswith(PREFIX)}
