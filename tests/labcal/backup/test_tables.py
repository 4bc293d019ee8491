import uuid
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal

import pytest
from django.db import connection, models
from django.test.utils import isolate_apps

from labcal.backup import tables

SAMPLES = {
    "moment": (models.DateTimeField, datetime(2026, 1, 2, 3, 4, 5, 678901, UTC)),
    "clock": (models.TimeField, time(23, 59, 59, 999999)),
    "span": (models.DurationField, -timedelta(3, 4, 5)),
    "amount": (lambda null: models.DecimalField(None, None, 20, 10, null=null), Decimal("1E-10")),
    "ratio": (models.FloatField, 0.1 + 0.2),
    "blob": (models.BinaryField, bytes(range(256))),
    "key": (models.UUIDField, uuid.UUID(int=7)),
    "nested": (models.JSONField, {"a": [None, "℃"]}),
    "words": (models.TextField, "100%s\r\n\u2028\x85'𠀀"),
}


@pytest.mark.django_db
@isolate_apps("labcal")
def test_every_kind_of_column_comes_back_as_it_was_also_across_parts(monkeypatch):
    fields = {name: kind(null=True) for name, (kind, _) in SAMPLES.items()}
    model = type("Sample", (models.Model,), {"__module__": "labcal.models", **fields})
    with connection.schema_editor() as editor:
        editor.create_model(model)
    full = {name: value for name, (_, value) in SAMPLES.items()}
    model.objects.bulk_create([model(**full), model()])
    monkeypatch.setattr(tables, "PART_BYTES", 100)

    table, parts = tables.describe(model), list(tables.dump(model))
    model.objects.all().delete()
    for part in parts:
        tables.load(model, table, part)

    first, second = model.objects.order_by("pk").values(*SAMPLES)
    assert len(parts) == 2
    assert first | {"blob": bytes(first["blob"])} == full
    assert set(second.values()) == {None}
