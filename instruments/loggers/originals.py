"""Loggers' files as they were uploaded, and what they say."""

import hashlib
from contextlib import suppress
from functools import lru_cache

from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from instruments.loggers.reading import read_log
from instruments.loggers.reading.log import Log
from instruments.models.loggers import LoggerFile
from instruments.spreadsheets import DateOrder
from instruments.wording import refusal_at
from laboratory.refusals import WrongState
from uncertainty.errors import RefusalError


def original(file: LoggerFile) -> bytes:
    """Never anything but the file that was uploaded."""
    with suppress(OSError), default_storage.open(file.stored) as stored:
        if hashlib.sha256(content := bytes(stored.read())).hexdigest() == file.sha256:
            return content
    message = _("The stored file “%(name)s” is missing or damaged. Restore it from a backup.")
    raise WrongState(message % {"name": file.name}, code="file_damaged")


def log_in(content: bytes, date_order: DateOrder | None = None) -> Log:
    try:
        return _read(content, date_order)
    except RefusalError as error:
        path = "date_order" if date_order else "file"
        raise refusal_at(path, error) from error


# Each change of a choice previews the same file again, with and without its date order.
_read = lru_cache(maxsize=2)(read_log)
