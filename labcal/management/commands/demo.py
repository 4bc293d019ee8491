from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage

from labcal import demo
from labcal.management.base import LabCommand, naming_file


class Command(LabCommand):
    help = "Takes one record of each method through review in the demo lab, and writes the PDFs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--out", type=Path, required=True, help="the folder for METHOD.pdf")

    def handle(self, *args: Any, out: Path, **options: Any) -> None:
        with naming_file(out):
            out.mkdir(parents=True, exist_ok=True)
            for code, certificate in demo.specimens().items():
                path = out / f"{code}.pdf"
                with default_storage.open(certificate.pdf) as pdf:
                    path.write_bytes(pdf.read())
                self.stdout.write(str(path))
        self.say(f"The demo lab's data is in {settings.DATA_DIR}")
