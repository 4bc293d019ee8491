import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from instruments.methods.checking import Report, check_file, json_schema
from instruments.methods.problems import words
from labcal.management.base import FAILED_CHECK, UNUSABLE_INPUT, LabCommand, read_method


class Command(LabCommand):
    help = "Checks method files and runs their worked examples. Needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", metavar="FILE", type=Path, nargs="*", help="a method, as TOML")
        parser.add_argument("--schema", action="store_true", help="print the format's JSON Schema")

    def handle(self, *args: Any, files: list[Path], schema: bool, **options: Any) -> None:
        if schema:
            self.stdout.write(json.dumps(json_schema(), ensure_ascii=False, indent=2))
        elif not files:
            raise CommandError("Name a method file to check.", returncode=UNUSABLE_INPUT)
        faults = [fault for file in files for fault in self._check(file).faults]
        if faults:
            is_unreadable = any(fault.code in ("toml", "too_large") for fault in faults)
            raise CommandError(
                f"{len(faults)} fault{'s' * (len(faults) > 1)} to mend.",
                returncode=UNUSABLE_INPUT if is_unreadable else FAILED_CHECK,
            )

    def _check(self, file: Path) -> Report:
        report = check_file(read_method(file))
        for outcome in report.examples:
            agreeing = sum(comparison.agrees for comparison in outcome.comparisons)
            self.stdout.write(
                f"{file}:{outcome.line}: {words(outcome.example.title, 'en')}: "
                f"{agreeing} of {len(outcome.comparisons)} results agree"
            )
        for fault in report.faults:
            self.say(f"{file}:{fault.line}: {fault.message()}")
        for doubt in report.doubts:
            self.say(f"{file}:{doubt.line}: note: {doubt.message()}")
        if report.passed and report.unchecked:
            self.say(f"{file}: note: no example checks {', '.join(report.unchecked)}.")
        return report
