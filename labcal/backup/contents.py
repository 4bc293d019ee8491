"""A backup's inside: the manifest, then tables, keys and files, and last how many there were."""

from collections import Counter
from collections.abc import Iterator
from typing import TypeVar

from pydantic import AwareDatetime, BaseModel, ValidationError

from labcal import schema
from labcal.backup.archive import Member
from labcal.backup.refusals import damaged, newer_format, not_a_backup

FORMAT = 1
MANIFEST = "labcal-backup.json"
TALLY = "tally.json"
TABLES, KEYS, FILES = "tables", "keys", "files"


class Versioned(BaseModel):
    """All that a manifest of any later format is sure to say."""

    format: int


class Table(BaseModel):
    columns: list[str]
    last_id: int | None  # the last that was given out, whose row may be gone


class Manifest(Versioned):
    release: str
    made_at: AwareDatetime
    migrations: list[schema.Migration]
    tables: dict[str, Table]  # by the model's label


class Tally(BaseModel):
    rows: Counter[str] = Counter()  # by the model's label
    keys: int = 0
    files: int = 0

    def count(self, member: Member) -> None:
        folder, _, name = member.name.partition("/")
        if folder == TABLES and name:
            self.rows[label_in(name)] += member.content.count(b"\n")
        elif folder == KEYS and name:
            self.keys += 1
        elif folder == FILES and name:
            self.files += 1
        else:
            raise damaged(f"{member.name!r} has no place in it")

    def __str__(self) -> str:
        return f"{self.rows.total():,} rows, {self.files:,} files and {self.keys} keys"


def label_in(name: str) -> str:
    return name.partition("/")[0]


def manifest_of(members: Iterator[Member]) -> Manifest:
    first = next(members, None)
    if first is None or first.name != MANIFEST:
        raise not_a_backup()
    if _parsed(Versioned, first).format > FORMAT:
        raise newer_format()
    return _parsed(Manifest, first)


def check(members: Iterator[Member]) -> tuple[Manifest, Tally]:
    """Reads a backup to its end, and refuses it unless it is whole and this release knows it."""
    manifest = manifest_of(members)
    found, stated = Tally(), None
    for member in members:
        if member.name == TALLY:
            stated = _parsed(Tally, member)
        else:
            found.count(member)
    if found != stated or not found.rows.keys() <= manifest.tables.keys():
        raise damaged("it does not hold what it lists")
    schema.refuse_newer(manifest.migrations, "This backup")
    return manifest, found


Document = TypeVar("Document", bound=BaseModel)


def _parsed(kind: type[Document], member: Member) -> Document:
    try:
        return kind.model_validate_json(member.content)
    except ValidationError as error:
        raise damaged(f"{member.name} cannot be read") from error
