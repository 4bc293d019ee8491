"""`bulk_create` without its cost for each value, since on SQLite other writers wait meanwhile."""

from collections.abc import Sequence

from django.db import DEFAULT_DB_ALIAS, connections, models


def insert_all(rows: Sequence[models.Model]) -> None:
    """Inserts new rows of one model, with the values that they have, and gives them their ids."""
    if not rows:
        return
    database, meta = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    if not database.features.can_return_rows_from_bulk_insert:  # SQLite before 3.35
        for row in rows:
            row.save()
        return
    fields = [field for field in meta.concrete_fields if not field.primary_key]
    as_they_are = (models.CharField, models.TextField, models.IntegerField, models.ForeignKey)
    columns = [(each.attname, None if isinstance(each, as_they_are) else each) for each in fields]
    table, *names = map(database.ops.quote_name, (meta.db_table, *(str(f.column) for f in fields)))
    one_row = f"({', '.join(['%s'] * len(fields))})"
    size = database.ops.bulk_batch_size(fields, rows)
    with database.cursor() as cursor:
        for batch in (rows[start : start + size] for start in range(0, len(rows), size)):
            values = [
                field.get_db_prep_save(vars(row)[name], database) if field else vars(row)[name]
                for row in batch
                for name, field in columns
            ]
            marks = ", ".join([one_row] * len(batch))
            insert = f"INSERT INTO {table} ({', '.join(names)}) VALUES {marks} RETURNING id"  # noqa: S608
            cursor.execute(insert, values)
            for row, (pk,) in zip(batch, sorted(cursor.fetchall()), strict=True):
                row.pk, row._state.adding = pk, False
