import django.contrib.auth.validators
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import laboratory.models.credentials
import laboratory.models.lab
import laboratory.numbering


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "username",
                    models.CharField(
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="User name",
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="As certificates print it.",
                        max_length=60,
                        verbose_name="Full name",
                    ),
                ),
                ("post", models.CharField(blank=True, max_length=60, verbose_name="Post")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-mail")),
                ("is_active", models.BooleanField(default=True, verbose_name="May sign in")),
                (
                    "is_administrator",
                    models.BooleanField(default=False, verbose_name="Administrator"),
                ),
                ("is_calibrator", models.BooleanField(default=False, verbose_name="Calibrator")),
                ("is_verifier", models.BooleanField(default=False, verbose_name="Verifier")),
                ("is_approver", models.BooleanField(default=False, verbose_name="Approver")),
                ("access_ended_at", models.DateTimeField(editable=False, null=True)),
            ],
            options={
                "verbose_name": "Person",
                "ordering": ["username"],
            },
        ),
        migrations.CreateModel(
            name="Tally",
            fields=[
                ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("count", models.PositiveIntegerField(default=0)),
                ("until", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=60, verbose_name="Token name")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "expires_at",
                    models.DateTimeField(default=laboratory.models.credentials.token_expiry),
                ),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Authorisation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("calibrator", "Calibrator"),
                            ("verifier", "Verifier"),
                            ("approver", "Approver"),
                        ],
                        max_length=20,
                        verbose_name="Role",
                    ),
                ),
                (
                    "method",
                    models.SlugField(
                        blank=True, db_index=False, max_length=60, verbose_name="Method"
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="Valid from")),
                (
                    "valid_until",
                    models.DateField(blank=True, null=True, verbose_name="Valid until"),
                ),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="authorisations",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("customer", models.PositiveBigIntegerField(db_index=True)),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-mail")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField()),
                ("closed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "invited_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="invitations",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Lab",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="Name")),
                (
                    "name_en",
                    models.CharField(blank=True, max_length=200, verbose_name="Name in English"),
                ),
                ("address", models.CharField(max_length=200, verbose_name="Address")),
                (
                    "address_en",
                    models.CharField(blank=True, max_length=300, verbose_name="Address in English"),
                ),
                ("phone", models.CharField(blank=True, max_length=60, verbose_name="Telephone")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-mail")),
                ("website", models.CharField(blank=True, max_length=100, verbose_name="Website")),
                (
                    "authorisation",
                    models.TextField(
                        blank=True,
                        help_text="Printed on each certificate's second page, in your own words.",
                        max_length=1000,
                        verbose_name="Statement of authorisation",
                    ),
                ),
                ("logo", models.CharField(blank=True, max_length=100, verbose_name="Logo")),
                ("seal", models.CharField(blank=True, max_length=100, verbose_name="Seal")),
                (
                    "accreditation_mark",
                    models.CharField(blank=True, max_length=100, verbose_name="Accreditation mark"),
                ),
                (
                    "time_zone",
                    models.CharField(
                        choices=laboratory.models.lab.time_zones,
                        default="Asia/Shanghai",
                        max_length=60,
                        verbose_name="Time zone",
                    ),
                ),
                (
                    "number_pattern",
                    models.CharField(
                        default="JZ{YYYY}-{NNNNN}",
                        help_text="{NNNNN} is the running number. With {YYYY}, {YY}, {MM} or {DD} in the pattern, it starts again at 1 when that part changes.",
                        max_length=40,
                        validators=[laboratory.numbering.validate_pattern],
                        verbose_name="Certificate number pattern",
                    ),
                ),
                (
                    "first_number",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="The running number of the first certificate with this pattern.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(999999999),
                        ],
                        verbose_name="Starting number",
                    ),
                ),
                (
                    "round_up",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise U is rounded half to even, as GB/T 8170 says.",
                        verbose_name="Always round U up",
                    ),
                ),
                (
                    "verifier_may_approve",
                    models.BooleanField(
                        default=False,
                        verbose_name="One person may both verify and approve a record",
                    ),
                ),
                (
                    "approvers_need_second_factor",
                    models.BooleanField(
                        default=False,
                        help_text="An approver without it can do nothing until they have turned it on.",
                        verbose_name="Approvers must use two-step sign-in",
                    ),
                ),
                ("is_demo", models.BooleanField(default=False, editable=False)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("pk", 1)), name="one_lab")
                ],
            },
        ),
        migrations.CreateModel(
            name="Mail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search_text", models.TextField(blank=True, editable=False)),
                ("key", models.TextField(unique=True)),
                ("recipient", models.EmailField(max_length=254, verbose_name="Recipient")),
                ("subject", models.TextField(verbose_name="Subject")),
                ("sealed_body", models.TextField(blank=True)),
                (
                    "state",
                    models.CharField(
                        choices=[("waiting", "Waiting"), ("sent", "Sent"), ("failed", "Not sent")],
                        default="waiting",
                        max_length=10,
                        verbose_name="State",
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="Written"),
                ),
                ("next_try_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("failure", models.TextField(blank=True, verbose_name="Last failure")),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [models.Index(fields=["state", "next_try_at"], name="mail_owed")],
            },
        ),
        migrations.CreateModel(
            name="SecondFactor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seed", models.CharField(max_length=64)),
                ("last_step", models.BigIntegerField(default=0)),
                ("recovery_digests", models.JSONField(default=list)),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="second_factor",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AuditEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("subject", models.CharField(max_length=80)),
                ("sequence", models.PositiveIntegerField()),
                ("at", models.DateTimeField()),
                ("action", models.CharField(max_length=40)),
                ("content", models.TextField()),
                ("hash", models.CharField(max_length=64)),
                (
                    "actor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["subject", "sequence"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("subject", "sequence"), name="one_chain_per_subject"
                    )
                ],
            },
        ),
    ]
