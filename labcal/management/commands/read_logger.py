import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from instruments.loggers.reading import read_log
from instruments.spreadsheets import DATE_ORDERS, TableError
from labcal.management.base import UNUSABLE_INPUT, LabCommand, read_file
from laboratory.files import UPLOAD_LIMIT


class Command(LabCommand):
    help = "Reads a data logger's export and prints its channels as JSON. Needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="CSV, text, HTML, xlsx or xls")
        parser.add_argument("--date-order", choices=DATE_ORDERS, help="for dates such as 03/04/26")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            log = read_log(read_file(file, UPLOAD_LIMIT), options["date_order"])
        except TableError as error:
            raise CommandError(f"{file}: {error}", returncode=UNUSABLE_INPUT) from error
        self.stdout.write(json.dumps(log.as_json(), ensure_ascii=False))
