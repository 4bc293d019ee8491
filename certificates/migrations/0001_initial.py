import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import certificates.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("instruments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Certificate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "number",
                    models.CharField(max_length=60, unique=True, verbose_name="Certificate number"),
                ),
                ("pattern", models.CharField(db_index=True, max_length=40)),
                ("series", models.CharField(max_length=40)),
                ("sequence", models.PositiveIntegerField()),
                (
                    "token",
                    models.CharField(
                        default=certificates.models.new_token, max_length=40, unique=True
                    ),
                ),
                ("snapshot_text", models.TextField()),
                ("approved_at", models.DateTimeField(auto_now_add=True)),
                ("issued_on", models.DateField(verbose_name="Date of issue")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("approved", "Being issued"),
                            ("issued", "Issued"),
                            ("replaced", "Replaced"),
                            ("revoked", "Revoked"),
                            ("void", "Void"),
                        ],
                        default="approved",
                        max_length=20,
                        verbose_name="State",
                    ),
                ),
                ("issued_at", models.DateTimeField(null=True)),
                ("withdrawn_at", models.DateTimeField(null=True)),
                ("pdf", models.CharField(blank=True, max_length=100)),
                ("sha256", models.CharField(blank=True, db_index=True, max_length=64)),
                ("failure", models.TextField(blank=True)),
                ("reason", models.TextField(blank=True, max_length=2000, verbose_name="Reason")),
                (
                    "approver",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Approver",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="instruments.customer",
                        verbose_name="Customer",
                    ),
                ),
                (
                    "session",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="instruments.session",
                    ),
                ),
            ],
            options={
                "verbose_name": "Certificate",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Replacement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reason", models.TextField(max_length=2000, verbose_name="Reason")),
                ("given_up", models.BooleanField(default=False)),
                (
                    "original",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replacements",
                        to="certificates.certificate",
                    ),
                ),
                (
                    "session",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replacement",
                        to="instruments.session",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["state", "id"], name="certificate_state_770350_idx"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["issued_on", "id"], name="certificate_issued__add3d5_idx"),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.UniqueConstraint(
                fields=("series", "sequence"), name="one_per_running_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "void"), _negated=True),
                fields=("session",),
                name="one_per_session",
            ),
        ),
        migrations.AddConstraint(
            model_name="replacement",
            constraint=models.UniqueConstraint(
                condition=models.Q(("given_up", False)),
                fields=("original",),
                name="one_replacement_at_a_time",
            ),
        ),
    ]
