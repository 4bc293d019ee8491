"""What the table in a logger's export means. It needs no Django, and knows no make of logger."""

from instruments.loggers.reading.files import read_log

__all__ = ["read_log"]
