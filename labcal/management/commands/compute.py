import json
import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from instruments.methods import (
    Method,
    MethodError,
    evaluate,
    examples,
    library,
    load_method,
)
from labcal.management.base import UNUSABLE_INPUT, LabCommand, read_json, read_method


class Command(LabCommand):
    help = "Evaluates a record and prints its results as JSON. Needs no database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the record, as JSON")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        record = read_json(file)
        evaluation = evaluate(_method(record.get("method"), beside=file), record)
        if evaluation.unreadable:
            lines = (f"{problem.path}: {problem.message()}" for problem in evaluation.unreadable)
            raise CommandError("\n".join(lines), returncode=UNUSABLE_INPUT)
        self.stdout.write(json.dumps(evaluation.as_json(), ensure_ascii=False, indent=2))


def _method(name: object, beside: Path) -> Method:
    """A shipped method's code, or the path of a method file: from here, or from the record."""
    sources = library() | examples()
    if isinstance(name, str) and name in sources:
        return load_method(sources[name])
    paths = [Path(name), beside.parent / name] if isinstance(name, str) else []
    path = next((path for path in paths if os.path.isfile(path)), None)  # noqa: PTH113 - never raises
    if path is None:
        raise CommandError(
            f"method: {name!r} is neither a method file nor one of {', '.join(sources)}.",
            returncode=UNUSABLE_INPUT,
        )
    try:
        return load_method(read_method(path))
    except MethodError as error:
        raise CommandError(f"method: {path}: {error}", returncode=UNUSABLE_INPUT) from error
