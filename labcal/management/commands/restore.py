from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from labcal.backup.encryption import is_encrypted
from labcal.backup.passphrases import VARIABLE, known_passphrase
from labcal.backup.restoring import refuse_a_lab, restore
from labcal.management.base import LabCommand, naming_file
from laboratory.models import Lab


class Command(LabCommand):
    help = (
        "Checks a backup, then restores it into an installation that has no lab. "
        f"Its passphrase comes from {VARIABLE} or a prompt."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `labcal backup` wrote")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        refuse_a_lab()
        with naming_file(file), file.open("rb") as backup:
            passphrase = known_passphrase() if is_encrypted(backup) else ""
            with naming_file(settings.DATA_DIR):
                manifest, tally = restore(backup, passphrase)
        lab = Lab.current()
        made_at = manifest.made_at.astimezone(lab.zone)
        self.say(f"Restored {lab} as it was at {made_at:%Y-%m-%d %H:%M} ({lab.zone}): {tally}.")
        self.say("Start LabCal. If it is running, restart it, so that it reads the restored keys.")
