import json
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from instruments.models.imports import RegisterImport
from instruments.registers.importing import carry_out, plan_for, read
from instruments.registers.planning.plan import Plan
from instruments.registers.previews import summary_of, told
from instruments.spreadsheets import DATE_ORDERS
from labcal.management.base import UNUSABLE_INPUT, LabCommand, read_file
from labcal.management.installation import require_lab
from laboratory.files import UPLOAD_LIMIT
from uncertainty.errors import shown

ANSWERS = ("sheet", "date_order", "customer")
FLAGS = {  # by a question's code, or else its path
    "sheet": "--sheet",
    "date_order": "--date-order",
    "columns": "--column COLUMN=FIELD",
    "no_customer": "--column COLUMN=customer, or --customer NAME",
}
MOST_FAULTS = 50  # on standard error; the preview has them all


def mapping(text: str) -> tuple[str, str]:
    column, sign, field = text.rpartition("=")
    if not sign:
        raise ArgumentTypeError("write it as C=serial, or C= to leave column C out")
    return column, field


class Command(LabCommand):
    help = "Imports customers, devices or standards from a spreadsheet, all or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("register", choices=RegisterImport.Register.values)
        parser.add_argument("file", type=Path, help="xlsx, xls or CSV")
        parser.add_argument("--dry-run", action="store_true", help="only print the preview")
        parser.add_argument("--sheet", help="its name, where several could hold the register")
        parser.add_argument("--date-order", choices=DATE_ORDERS, help="what 03/04/2026 means")
        parser.add_argument("--customer", metavar="NAME", help="of the devices that name none")
        parser.add_argument(
            "--column",
            type=mapping,
            action="append",
            default=[],
            metavar="COLUMN=FIELD",
            help="what the column of this letter or heading holds, such as C=serial",
        )

    def handle(self, *args: Any, register: str, file: Path, dry_run: bool, **options: Any) -> None:
        content = read_file(file, UPLOAD_LIMIT)
        require_lab()
        answers: Any = {name: options[name] for name in ANSWERS if options[name]}
        reading = read(register, content, answers | {"columns": dict(options["column"])})
        plan = plan_for(reading) if dry_run else carry_out(None, reading, shown(file.name, 200))[0]
        summary = summary_of(reading, plan)
        self._print(summary, plan)
        unread = [f"{c['column']} {c['heading']}" for c in summary["columns"] if not c["field"]]
        if unread:
            self.say(f"Columns that are not imported: {', '.join(map(str.strip, unread))}.")
        for note in plan.notes:
            self.say(note)
        if faults := list(_faults(plan)):
            more = [f"And {len(faults) - MOST_FAULTS} more."] if faults[MOST_FAULTS:] else []
            lines = [f"{file}: nothing was imported.", *faults[:MOST_FAULTS], *more]
            raise CommandError("\n".join(lines), returncode=UNUSABLE_INPUT)
        counts = ", ".join(f"{n} {name}" for name, n in plan.counts().items() if name != "refused")
        if noted := sum(bool(line.notes) and line.is_taken for line in plan.lines):
            counts += f"; {noted} with notes"
        self.say(
            f"Would be: {counts}. Nothing was imported." if dry_run else f"Imported: {counts}."
        )

    def _print(self, summary: dict[str, Any], plan: Plan) -> None:
        """One JSON object, with a line for each row."""
        opening = json.dumps(summary, ensure_ascii=False).removesuffix("}")
        self.stdout.write(f'{opening}, "rows": [')
        for line in plan.lines:
            row = json.dumps(told(line, plan.layout), ensure_ascii=False)
            self.stdout.write(row if line is plan.lines[-1] else f"{row},")
        self.stdout.write("]}")


def _faults(plan: Plan) -> Iterator[str]:
    for question in plan.layout.questions:
        flag = FLAGS.get(question["code"]) or FLAGS.get(question["path"])
        yield question["message"] + (f" ({flag})" if flag else "")
    for line in plan.lines:
        for key, _code, message in line.problems:
            letter, column = plan.layout.letter_of(key), plan.layout.columns.by_key.get(key)
            place = (f", column {letter}" if letter else "") + (
                f" ({column.title})" if column else ""
            )
            yield f"Row {line.number}{place}: {message}"
