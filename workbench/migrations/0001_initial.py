import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import laboratory.models.base


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Budget",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search_text", models.TextField(blank=True, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                (
                    "description",
                    models.TextField(
                        blank=True,
                        help_text="The report prints this as its overview.",
                        max_length=4000,
                        verbose_name="Method, conditions and standards",
                    ),
                ),
                ("symbol", models.CharField(default="y", max_length=20, verbose_name="Measurand")),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="Unit")),
                (
                    "definition",
                    laboratory.models.base.JSONText(
                        help_text="As `budgets/evaluate/` takes it.", verbose_name="Budget"
                    ),
                ),
                (
                    "units",
                    laboratory.models.base.JSONText(
                        blank=True,
                        default=dict,
                        help_text="By input. Labels: nothing is converted.",
                        verbose_name="Units",
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=0)),
                ("saved_at", models.DateTimeField(verbose_name="Saved")),
                ("round_up", models.BooleanField(default=False)),
                ("result", laboratory.models.base.JSONText(blank=True, default=dict)),
                (
                    "progress",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Of a worker's run, in percent. Null when none is owed.",
                        null=True,
                    ),
                ),
                ("worked_at", models.DateTimeField(blank=True, null=True)),
                ("failure", models.TextField(blank=True)),
                (
                    "saved_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Saved by",
                    ),
                ),
            ],
            options={
                "verbose_name": "Budget",
                "ordering": ["-id"],
            },
        ),
    ]
