"""Loggers' files as they were uploaded, and what they say."""

from functools import lru_cache

from instruments.loggers.reading import read_log
from instruments.loggers.reading.log import Log
from instruments.models.loggers import LoggerFile
from instruments.spreadsheets import DateOrder
from instruments.wording import refusal_at
from laboratory import files
from uncertainty.errors import RefusalError


def original(file: LoggerFile) -> bytes:
    return files.original(file.stored, file.name)


def log_in(content: bytes, date_order: DateOrder | None = None) -> Log:
    try:
        return _read(content, date_order)
    except RefusalError as error:
        path = "date_order" if date_order else "file"
        raise refusal_at(path, error) from error


# Each change of a choice previews the same file again, with and without its date order.
_read = lru_cache(maxsize=2)(read_log)
