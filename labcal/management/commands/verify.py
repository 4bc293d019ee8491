from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from certificates.documents import certificate_in
from labcal.management.base import FAILED_CHECK, LabCommand, read_file
from labcal.management.installation import require_lab
from laboratory.files import UPLOAD_LIMIT
from laboratory.refusals import Refusal


class Command(LabCommand):
    help = "Exits with 0 only for an unchanged certificate of this lab that still stands."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the certificate's PDF")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        pdf = read_file(file, UPLOAD_LIMIT)
        require_lab()
        try:
            certificate = certificate_in(pdf)
        except Refusal as refusal:
            raise CommandError(f"{file}: {refusal.message}", returncode=FAILED_CHECK) from refusal
        if not certificate.stands:
            message = f"Certificate {certificate.number} is unchanged, but was {certificate.state}."
            if successor := certificate.successor:
                message += f" Its replacement is {successor.number}."
            raise CommandError(message, returncode=FAILED_CHECK)
        self.stdout.write(f"Certificate {certificate.number} is unchanged, and it stands.")
