"""A passphrase is never an argument, which the shell's history and `ps` would show."""

import os
import sys
from getpass import getpass

from laboratory.refusals import Invalid

VARIABLE = "LABCAL_BACKUP_PASSPHRASE"


def new_passphrase() -> str:
    """Empty when there is to be none."""
    if (given := os.getenv(VARIABLE)) or not _has_terminal():
        return given or ""
    passphrase = _ask("Passphrase for the backup (Enter for none): ")
    if passphrase and _ask("The same again: ") != passphrase:
        raise Invalid("The two passphrases differ. Try again.", code="passphrases_differ")
    return passphrase


def known_passphrase() -> str:
    if passphrase := os.getenv(VARIABLE) or (_has_terminal() and _ask("The backup's passphrase: ")):
        return passphrase
    raise _needed(f"This backup is encrypted. Give its passphrase in {VARIABLE}, or at a terminal.")


def _has_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def _ask(prompt: str) -> str:
    try:
        return getpass(prompt)
    except EOFError as error:
        raise _needed("No passphrase was entered, and nothing was done.") from error


def _needed(message: str) -> Invalid:
    return Invalid(message, code="passphrase_needed")
