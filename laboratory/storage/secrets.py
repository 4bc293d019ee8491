"""Secrets that are made on first use and kept outside the database."""

import secrets
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path


@cache
def stored_secret(path: Path) -> str:
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # A link appears whole or not at all, and fails if another process got there first.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(48))
            draft.flush()
            path.hardlink_to(draft.name)
    return path.read_text()
