"""A whole lab in one file: its database, files and keys. docs/operations.md gives the format."""

from labcal.backup.history import LastBackup, last_backup

__all__ = ["LastBackup", "last_backup"]
