import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from labcal.management.base import UNUSABLE_INPUT, LabCommand, read_json
from uncertainty import BudgetError, evaluate


class Command(LabCommand):
    help = "Evaluates an uncertainty budget and prints the result as JSON. Needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the budget, as JSON")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        progress = self._progress if self.stderr.isatty() else None
        try:
            result = evaluate(read_json(file), arrays=False, progress=progress)
        except BudgetError as error:
            raise CommandError(str(error), returncode=UNUSABLE_INPUT) from error
        finally:
            if progress:
                self.stderr.write("\033[K", style_func=str, ending="")
        self.stdout.write(json.dumps(result, ensure_ascii=False, indent=2))

    def _progress(self, done: int, most: int) -> None:
        self.stderr.write(f"{done:,} of {most:,} trials", style_func=str, ending="\r")
