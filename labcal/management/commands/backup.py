from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from certificates.documents import issued_dcc, issued_pdf
from certificates.models import Certificate
from labcal.backup.history import record_backup
from labcal.backup.passphrases import VARIABLE, new_passphrase
from labcal.backup.saving import back_up
from labcal.management.base import FAILED_CHECK, LabCommand, naming_file
from labcal.management.installation import require_lab
from laboratory.refusals import Refusal
from laboratory.storage import database


class Command(LabCommand):
    help = (
        "Writes the lab's database, files and keys to one file, while the lab works. "
        f"A passphrase, from {VARIABLE} or a prompt, encrypts it."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the backup to write")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        require_lab(migrated=False)
        file, passphrase = file.resolve(), new_passphrase()
        with naming_file(file):
            tally = back_up(file, passphrase)
        self.say(f"Wrote {tally} to {file}")
        if passphrase:
            self.say("It is encrypted. Without its passphrase nobody can restore it.")
        else:
            self.say(f"It is not encrypted, and it holds the signing key. {VARIABLE} encrypts it.")
        if not database.is_behind():  # today's models cannot be used on an older release's tables
            record_backup(file, encrypted=bool(passphrase))
            _require_pdfs()


def _require_pdfs() -> None:
    """A volume that is not mounted looks like an empty store, and must not pass unnoticed."""
    issued = Certificate.objects.exclude(pdf="").only("number", "pdf", "sha256", "dcc")
    for certificate in issued.iterator():
        try:
            issued_pdf(certificate)
            if certificate.dcc:
                issued_dcc(certificate)
        except Refusal as refusal:
            kind = "DCC" if refusal.code == "dcc_damaged" else "PDF"
            raise CommandError(
                f"The {kind} of {certificate} is missing or changed, in the backup too. "
                "Keep your older backups, and run `labcal check_integrity`.",
                returncode=FAILED_CHECK,
            ) from refusal
