"""An index that finds any part of a row's `search_text`, on PostgreSQL and on SQLite.

PostgreSQL's own `pg_trgm` needs three characters, and a Chinese word often has two. So this one
lists every run of one, two and three. SQLite has no such index: it reads through a narrow copy of
the column, in place of the whole table.
"""

from collections.abc import Iterable

from django.db import connection, models
from django.db.models.expressions import RawSQL

LONGEST_RUN = 3
# Its cost keeps the planner from ever calling it row by row.
RUNS = f"""
    CREATE OR REPLACE FUNCTION search_runs(text) RETURNS text[]
    LANGUAGE sql IMMUTABLE STRICT COST 2000
    AS 'SELECT ARRAY(
        SELECT substr($1, start, size)
        FROM generate_series(1, length($1)) start, generate_series(1, {LONGEST_RUN}) size
    )'
"""  # noqa: S608 - no user's text


def install(searchable: Iterable[type[models.Model]]) -> None:
    """After each migration, since a model can declare no index that differs by database."""
    how = "(search_text)"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(RUNS)
            how = 'USING gin ((search_runs(search_text) COLLATE "C")) WITH (fastupdate = off)'
        for table in (model._meta.db_table for model in searchable):
            if f"{table}_search" not in connection.introspection.get_constraints(cursor, table):
                cursor.execute(f"CREATE INDEX {table}_search ON {table} {how}")


def ids_with(model: type[models.Model], word: str, most: int) -> list[int]:
    """Of the rows that have the word, whoever may see them, in no order."""
    rows = model._default_manager.filter(search_text__contains=word)
    if connection.vendor == "postgresql":
        runs = [word[at : at + LONGEST_RUN] for at in range(max(len(word) - LONGEST_RUN, 0) + 1)]
        indexed = 'search_runs(search_text) COLLATE "C" @> %s::text[]'
        rows = rows.filter(RawSQL(indexed, [runs], models.BooleanField()))  # noqa: S611 - bound
    return list(rows.order_by().values_list("pk", flat=True)[:most])
