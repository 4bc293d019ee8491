"""What LabCal's commands share. Exit 1 is a failed check, and exit 2 is unusable input."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError, OperationalError

from instruments.methods import UnreadableFile, read_record
from instruments.spreadsheets.encodings import decode
from laboratory.refusals import Refusal
from uncertainty.errors import RefusalError

FAILED_CHECK = 1
UNUSABLE_INPUT = 2


class LabCommand(BaseCommand):
    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except Refusal as refusal:
            details = [problem["message"] for problem in refusal.problems]
            message = "\n".join(dict.fromkeys([refusal.message, *details]))
            raise CommandError(message, returncode=UNUSABLE_INPUT) from refusal
        except DatabaseError as error:
            if type(error) not in (DatabaseError, OperationalError):  # the others are our faults
                raise
            raise CommandError(f"The database cannot be used: {error}") from error

    def say(self, message: str) -> None:
        """Messages go to standard error, which leaves standard output to the data."""
        self.stderr.write(message, style_func=str)


@contextmanager
def naming_file(path: Path) -> Iterator[None]:
    """Turns the system's error into a sentence, about `path` unless it names a file itself."""
    try:
        yield
    except OSError as error:
        message = f"{error.filename or path}: {str(error.strerror or error).rstrip('.')}."
        raise CommandError(message, returncode=UNUSABLE_INPUT) from error


def read_file(path: Path, limit: int | None = None) -> bytes:
    with naming_file(path), path.open("rb") as file:
        content = file.read(-1 if limit is None else limit + 1)
    if limit is not None and len(content) > limit:
        raise CommandError(f"{path} is larger than {limit >> 20} MB.", returncode=UNUSABLE_INPUT)
    return content


def read_json(file: Path) -> dict[str, Any]:
    try:
        return read_record(read_file(file, settings.DATA_UPLOAD_MAX_MEMORY_SIZE))
    except UnreadableFile as error:
        raise CommandError(f"{file}: {error}", returncode=UNUSABLE_INPUT) from error


def read_method(file: Path) -> str:
    try:
        return decode(read_file(file, settings.DATA_UPLOAD_MAX_MEMORY_SIZE))
    except RefusalError as error:
        raise CommandError(f"{file}: {error}", returncode=UNUSABLE_INPUT) from error
