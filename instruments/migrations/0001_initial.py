import django.core.validators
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
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateField(verbose_name="Out of tolerance since")),
                ("description", models.TextField(max_length=2000, verbose_name="What was found")),
                ("opened_on", models.DateField(editable=False, verbose_name="Opened on")),
                (
                    "until",
                    models.DateField(blank=True, null=True, verbose_name="Last day in doubt"),
                ),
                (
                    "remedy",
                    models.TextField(blank=True, max_length=2000, verbose_name="What was done"),
                ),
                (
                    "closed_on",
                    models.DateField(editable=False, null=True, verbose_name="Closed on"),
                ),
            ],
            options={
                "verbose_name": "Finding",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="LabMethod",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.SlugField(max_length=60, unique=True)),
                (
                    "cited_as",
                    models.CharField(
                        blank=True,
                        help_text="The code that your certificates cite. Leave blank for the method's own.",
                        max_length=100,
                        verbose_name="Specification code",
                    ),
                ),
                (
                    "scope",
                    laboratory.models.base.JSONText(
                        blank=True, default=list, verbose_name="Accredited scope"
                    ),
                ),
            ],
            options={
                "verbose_name": "Method",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Customer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "archived_on",
                    models.DateField(editable=False, null=True, verbose_name="Archived on"),
                ),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                (
                    "name_en",
                    models.CharField(blank=True, max_length=200, verbose_name="Name in English"),
                ),
                ("address", models.CharField(blank=True, max_length=300, verbose_name="Address")),
                (
                    "contact",
                    models.CharField(blank=True, max_length=60, verbose_name="Contact person"),
                ),
                ("phone", models.CharField(blank=True, max_length=60, verbose_name="Telephone")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-mail")),
                (
                    "decision_rule",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "No statement of conformity"),
                            ("simple", "Simple acceptance"),
                            ("guard_band", "Guard band (w = U)"),
                            ("four_outcomes", "Four outcomes (w = U)"),
                            ("jjf1094", "JJF 1094"),
                        ],
                        help_text="New orders and records begin with this rule.",
                        max_length=20,
                        verbose_name="Decision rule",
                    ),
                ),
            ],
            options={
                "verbose_name": "Customer",
                "ordering": ["name", "id"],
                "indexes": [
                    models.Index(fields=["name", "id"], name="instruments_name_bcd3a0_idx")
                ],
            },
        ),
        migrations.CreateModel(
            name="CustomerAccount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="accounts",
                        to="instruments.customer",
                    ),
                ),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="customer_account",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Device",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "archived_on",
                    models.DateField(editable=False, null=True, verbose_name="Archived on"),
                ),
                ("name", models.CharField(max_length=100, verbose_name="Device name")),
                ("model", models.CharField(blank=True, max_length=100, verbose_name="Model")),
                (
                    "serial",
                    models.CharField(blank=True, max_length=100, verbose_name="Serial number"),
                ),
                (
                    "manufacturer",
                    models.CharField(blank=True, max_length=200, verbose_name="Manufacturer"),
                ),
                (
                    "asset_number",
                    models.CharField(
                        blank=True,
                        help_text="The customer's own number.",
                        max_length=100,
                        verbose_name="Asset number",
                    ),
                ),
                ("certified_on", models.DateField(editable=False, null=True)),
                ("certified_until", models.DateField(editable=False, null=True)),
                ("due_on", models.DateField(editable=False, null=True, verbose_name="Due on")),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="devices",
                        to="instruments.customer",
                        verbose_name="Customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "Device",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="MethodVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("source", models.TextField()),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("interval_months", models.PositiveIntegerField()),
                ("stored_at", models.DateTimeField(auto_now_add=True)),
                (
                    "method",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="instruments.labmethod",
                    ),
                ),
            ],
            options={
                "ordering": ["method_id", "number"],
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "decision_rule",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "No statement of conformity"),
                            ("simple", "Simple acceptance"),
                            ("guard_band", "Guard band (w = U)"),
                            ("four_outcomes", "Four outcomes (w = U)"),
                            ("jjf1094", "JJF 1094"),
                        ],
                        max_length=20,
                        verbose_name="Decision rule",
                    ),
                ),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Leave blank to print no suggested interval.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(240),
                        ],
                        verbose_name="Agreed interval, in months",
                    ),
                ),
                (
                    "reference",
                    models.CharField(
                        blank=True, max_length=60, verbose_name="Customer's reference"
                    ),
                ),
                ("received_on", models.DateField(verbose_name="Date of receipt")),
                (
                    "promised_on",
                    models.DateField(blank=True, null=True, verbose_name="Promised for"),
                ),
                ("notes", models.TextField(blank=True, max_length=2000, verbose_name="Remarks")),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="instruments.customer",
                        verbose_name="Customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "Order",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="OrderLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "condition",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="Condition on receipt"
                    ),
                ),
                (
                    "accessories",
                    models.CharField(blank=True, max_length=200, verbose_name="Accessories"),
                ),
                (
                    "returned_on",
                    models.DateField(blank=True, null=True, verbose_name="Handed back on"),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Assigned to",
                    ),
                ),
                (
                    "device",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order_lines",
                        to="instruments.device",
                        verbose_name="Device",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="instruments.order",
                        verbose_name="Order",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="OutsideCalibration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("issuer", models.CharField(max_length=100, verbose_name="Issued by")),
                (
                    "number",
                    models.CharField(blank=True, max_length=60, verbose_name="Certificate number"),
                ),
                ("calibrated_on", models.DateField(verbose_name="Date of calibration")),
                (
                    "due_on",
                    models.DateField(
                        blank=True, help_text="Leave blank for one year.", verbose_name="Due on"
                    ),
                ),
                ("scan", models.CharField(blank=True, max_length=100, verbose_name="Scan")),
                (
                    "device",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outside_calibrations",
                        to="instruments.device",
                        verbose_name="Device",
                    ),
                ),
            ],
            options={
                "verbose_name": "Outside calibration",
                "ordering": ["-calibrated_on", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Session",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "decision_rule",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "No statement of conformity"),
                            ("simple", "Simple acceptance"),
                            ("guard_band", "Guard band (w = U)"),
                            ("four_outcomes", "Four outcomes (w = U)"),
                            ("jjf1094", "JJF 1094"),
                        ],
                        max_length=20,
                        verbose_name="Decision rule",
                    ),
                ),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Leave blank to print no suggested interval.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(240),
                        ],
                        verbose_name="Agreed interval, in months",
                    ),
                ),
                (
                    "received_on",
                    models.DateField(blank=True, null=True, verbose_name="Date of receipt"),
                ),
                (
                    "calibrated_on",
                    models.DateField(blank=True, null=True, verbose_name="Date of calibration"),
                ),
                (
                    "place",
                    models.CharField(
                        blank=True,
                        help_text="Leave blank for the lab's own address.",
                        max_length=200,
                        verbose_name="Place of calibration",
                    ),
                ),
                ("environment", laboratory.models.base.JSONText(blank=True, default=dict)),
                ("details", laboratory.models.base.JSONText(blank=True, default=dict)),
                ("items", laboratory.models.base.JSONText(blank=True, default=dict)),
                ("as_found", laboratory.models.base.JSONText(blank=True, default=dict)),
                (
                    "sampling",
                    models.TextField(blank=True, max_length=1000, verbose_name="Sampling"),
                ),
                (
                    "deviation",
                    models.TextField(
                        blank=True, max_length=2000, verbose_name="Deviations from the method"
                    ),
                ),
                ("remarks", models.TextField(blank=True, max_length=2000, verbose_name="Remarks")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Waiting for verification"),
                            ("verified", "Waiting for approval"),
                            ("approved", "Approved"),
                        ],
                        default="draft",
                        max_length=20,
                        verbose_name="State",
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=0)),
                ("submitted_at", models.DateTimeField(blank=True, null=True)),
                ("verified_at", models.DateTimeField(blank=True, null=True)),
                (
                    "return_reason",
                    models.TextField(blank=True, max_length=2000, verbose_name="Reason"),
                ),
                ("round_up", models.BooleanField(default=False)),
                ("scope", laboratory.models.base.JSONText(blank=True, null=True)),
                ("results", laboratory.models.base.JSONText(blank=True, null=True)),
                ("cross_check", laboratory.models.base.JSONText(blank=True, null=True)),
                ("failure", models.TextField(blank=True)),
                (
                    "calibrator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Calibrator",
                    ),
                ),
                (
                    "device",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sessions",
                        to="instruments.device",
                        verbose_name="Device",
                    ),
                ),
                (
                    "observers",
                    models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                (
                    "order",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sessions",
                        to="instruments.order",
                        verbose_name="Order",
                    ),
                ),
                (
                    "verifier",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Verifier",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sessions",
                        to="instruments.methodversion",
                        verbose_name="Method",
                    ),
                ),
            ],
            options={
                "verbose_name": "Record",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("stands", "Stands"),
                            ("replace", "Replace"),
                            ("revoke", "Revoke"),
                        ],
                        max_length=20,
                        verbose_name="Decision",
                    ),
                ),
                ("reason", models.TextField(max_length=2000, verbose_name="Reason")),
                ("decided_at", models.DateTimeField(auto_now=True)),
                (
                    "decided_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "finding",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to="instruments.finding",
                    ),
                ),
                (
                    "session",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to="instruments.session",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Standard",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search_text", models.TextField(blank=True, editable=False)),
                (
                    "archived_on",
                    models.DateField(editable=False, null=True, verbose_name="Archived on"),
                ),
                ("name", models.CharField(max_length=100, verbose_name="Name")),
                (
                    "number",
                    models.CharField(
                        help_text="The lab's own number for it.",
                        max_length=60,
                        unique=True,
                        verbose_name="Number",
                    ),
                ),
                ("model", models.CharField(blank=True, max_length=100, verbose_name="Model")),
                (
                    "serial",
                    models.CharField(blank=True, max_length=100, verbose_name="Serial number"),
                ),
                (
                    "manufacturer",
                    models.CharField(blank=True, max_length=200, verbose_name="Manufacturer"),
                ),
                (
                    "range_from",
                    models.CharField(
                        help_text="With its unit, such as 0 mm.",
                        max_length=60,
                        verbose_name="Range from",
                    ),
                ),
                (
                    "range_to",
                    models.CharField(
                        help_text="With its unit, such as 300 mm.",
                        max_length=60,
                        verbose_name="Range to",
                    ),
                ),
                (
                    "resolution",
                    models.CharField(
                        blank=True,
                        help_text="Such as 0.01 mm. Leave blank if it has no scale or display.",
                        max_length=60,
                        verbose_name="Resolution",
                    ),
                ),
                (
                    "channels",
                    models.PositiveSmallIntegerField(
                        default=1,
                        help_text="The number of a scanner's sensors; otherwise 1.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="Channels",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        help_text="Only for a standard that comes with a customer's device.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="standards",
                        to="instruments.customer",
                        verbose_name="Belongs to a customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "Standard",
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Outage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("out_on", models.DateField(verbose_name="Out of service from")),
                (
                    "back_on",
                    models.DateField(
                        blank=True,
                        help_text="It can be used on this day. Leave blank until you know.",
                        null=True,
                        verbose_name="Back in service on",
                    ),
                ),
                ("reason", models.CharField(max_length=200, verbose_name="Reason")),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outages",
                        to="instruments.standard",
                        verbose_name="Standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "Out-of-service period",
                "ordering": ["-out_on", "-id"],
            },
        ),
        migrations.CreateModel(
            name="IntermediateCheck",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("checked_on", models.DateField(verbose_name="Date of the check")),
                (
                    "compared",
                    models.CharField(
                        help_text="Such as “50 mm gauge block”. Use the same words each time.",
                        max_length=200,
                        verbose_name="What was compared",
                    ),
                ),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="Unit")),
                ("value", models.CharField(max_length=120, verbose_name="Value obtained")),
                ("reference", models.CharField(max_length=120, verbose_name="Reference value")),
                (
                    "limit",
                    models.CharField(
                        help_text="How far the two may differ, either way.",
                        max_length=120,
                        verbose_name="Limit",
                    ),
                ),
                ("passed", models.BooleanField(editable=False, verbose_name="Within the limit")),
                ("remarks", models.TextField(blank=True, max_length=2000, verbose_name="Remarks")),
                (
                    "checked_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Checked by",
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="checks",
                        to="instruments.standard",
                        verbose_name="Standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "Intermediate check",
                "ordering": ["-checked_on", "-id"],
            },
        ),
        migrations.AddField(
            model_name="finding",
            name="standard",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="findings",
                to="instruments.standard",
                verbose_name="Standard",
            ),
        ),
        migrations.CreateModel(
            name="TraceabilityCertificate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("issuer", models.CharField(max_length=100, verbose_name="Issued by")),
                ("number", models.CharField(max_length=60, verbose_name="Certificate number")),
                ("calibrated_on", models.DateField(verbose_name="Date of calibration")),
                (
                    "valid_until",
                    models.DateField(
                        blank=True,
                        help_text="Leave blank for one year.",
                        verbose_name="Valid until",
                    ),
                ),
                ("scan", models.CharField(blank=True, max_length=100, verbose_name="Scan")),
                (
                    "accuracy",
                    laboratory.models.base.JSONText(default=list, verbose_name="Accuracy"),
                ),
                (
                    "points",
                    laboratory.models.base.JSONText(
                        blank=True, default=list, verbose_name="Certified values"
                    ),
                ),
                (
                    "drift",
                    laboratory.models.base.JSONText(blank=True, default=list, verbose_name="Drift"),
                ),
                (
                    "withdrawn_on",
                    models.DateField(editable=False, null=True, verbose_name="Withdrawn on"),
                ),
                (
                    "source",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="traceability_certificates",
                        to="instruments.session",
                        verbose_name="Record",
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="instruments.standard",
                        verbose_name="Standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "Traceability certificate",
                "ordering": ["-calibrated_on", "-id"],
            },
        ),
        migrations.CreateModel(
            name="StandardUse",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("role", models.CharField(max_length=60)),
                ("frozen", laboratory.models.base.JSONText(null=True)),
                (
                    "session",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="uses",
                        to="instruments.session",
                    ),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="instruments.standard",
                    ),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="instruments.traceabilitycertificate",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddIndex(
            model_name="device",
            index=models.Index(fields=["name", "id"], name="instruments_name_d74bd4_idx"),
        ),
        migrations.AddIndex(
            model_name="device",
            index=models.Index(fields=["model", "id"], name="instruments_model_bf0cae_idx"),
        ),
        migrations.AddIndex(
            model_name="device",
            index=models.Index(fields=["serial", "id"], name="instruments_serial_c3dfec_idx"),
        ),
        migrations.AddIndex(
            model_name="device",
            index=models.Index(
                fields=["asset_number", "id"], name="instruments_asset_n_11c464_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="device",
            index=models.Index(fields=["due_on", "id"], name="instruments_due_on_0231ed_idx"),
        ),
        migrations.AddConstraint(
            model_name="methodversion",
            constraint=models.UniqueConstraint(
                fields=("method", "number"), name="one_version_per_number"
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["reference", "id"], name="instruments_referen_3c5c9f_idx"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["received_on", "id"], name="instruments_receive_9b7380_idx"),
        ),
        migrations.AddIndex(
            model_name="orderline",
            index=models.Index(
                condition=models.Q(("returned_on", None)), fields=["order"], name="in_the_lab"
            ),
        ),
        migrations.AddConstraint(
            model_name="orderline",
            constraint=models.UniqueConstraint(
                fields=("order", "device"), name="a_device_once_per_order"
            ),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["state", "id"], name="instruments_state_ad52c4_idx"),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(
                fields=["calibrated_on", "id"], name="instruments_calibra_632ee1_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["calibrator", "id"], name="instruments_calibra_9388dd_idx"),
        ),
        migrations.AddConstraint(
            model_name="decision",
            constraint=models.UniqueConstraint(
                fields=("finding", "session"), name="one_decision_per_record"
            ),
        ),
        migrations.AddConstraint(
            model_name="standarduse",
            constraint=models.UniqueConstraint(
                fields=("session", "role", "standard"), name="a_standard_once_per_role"
            ),
        ),
    ]
