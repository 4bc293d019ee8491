from typing import Any

from django.core.management import CommandError

from certificates.integrity.checking import integrity_faults
from certificates.models import Certificate
from labcal.management.base import FAILED_CHECK, LabCommand
from labcal.management.installation import require_lab
from laboratory.models import AuditEvent


class Command(LabCommand):
    help = "Names any record, audit event or PDF that was changed or removed outside LabCal."

    def handle(self, *args: Any, **options: Any) -> None:
        require_lab()
        faults = integrity_faults()
        for fault in faults:
            self.stdout.write(fault)
        if faults:
            raise CommandError(f"Faults found: {len(faults)}.", returncode=FAILED_CHECK)
        self.stdout.write(
            f"No fault found. Certificates checked: {Certificate.objects.count()}. "
            f"Audit events checked: {AuditEvent.objects.count()}."
        )
