import tomllib
from typing import Any

from django.db import migrations, models


def copy_intervals(apps: Any, schema_editor: Any) -> None:
    for version in apps.get_model("instruments", "MethodVersion").objects.all():
        version.interval_months = tomllib.loads(version.source)["interval_months"]
        version.save()


class Migration(migrations.Migration):
    dependencies = [("instruments", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="methodversion",
            name="interval_months",
            field=models.PositiveIntegerField(default=0),
            preserve_default=False,
        ),
        migrations.RunPython(copy_intervals, migrations.RunPython.noop),
    ]
