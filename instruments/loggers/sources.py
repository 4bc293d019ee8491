"""Which of a record's readings came from a logger's file."""

from dataclasses import dataclass
from typing import Any, cast

from django.utils.translation import gettext

from instruments.actions.records.rows import moves_of
from instruments.form.cells import cells_of
from instruments.form.moves import after_move
from instruments.loggers.grids import Grid, grids_of
from instruments.loggers.scans.mapping import DISPLACED, paired
from instruments.loggers.scans.window import duration
from instruments.models import Session
from instruments.models.loggers import LoggerImport
from instruments.spreadsheets import DateOrder, read_date, split_stamp


@dataclass(frozen=True)
class Source:
    grid: Grid  # wherever its row has moved since
    taken: LoggerImport

    @property
    def window(self) -> str:
        first, last = (self._time(self.taken.scans[end]) for end in (0, -1))
        return f"{first} ~ {last.removeprefix(first[:11]) if self.taken.date_order else last}"

    def _time(self, scan: dict[str, Any]) -> str:
        """With its date in an order that nobody can mistake."""
        day = read_date(scan["stamp"], cast(DateOrder, self.taken.date_order) or None)
        clock = split_stamp(scan["stamp"]).seconds
        if day and clock is not None:
            return f"{day} {duration(int(clock)):0>8}"
        return scan["stamp"] or duration(scan["seconds"])

    @property
    def interval(self) -> str:
        return f"{self.taken.interval:g} s"

    @property
    def farthest(self) -> str:
        """Of a scan from its due time."""
        return f"{max(abs(scan['late']) for scan in self.taken.scans):g} s"

    @property
    def channels(self) -> str:
        return paired(range(1, len(self.taken.channels) + 1), self.taken.channels)

    @property
    def warning(self) -> str:
        sensors = paired(self.taken.displaced, self.taken.channels)
        return sensors and gettext(DISPLACED) % {"sensors": sensors}

    @property
    def changed(self) -> int:
        """How many cells no longer hold what was taken."""
        then, now = dict(cells_of([scan["readings"] for scan in self.taken.scans])), self.grid.cells
        return sum(then.get(path) != now.get(path) for path in then | now)


def sources_of(session: Session) -> list[Source]:
    """A grid's source is its last import, unless it has been cleared since."""
    fields = (field for item in session.method.items.values() for field in item.fields.values())
    if not any(field.rows for field in fields):
        return []
    imports = LoggerImport.objects.filter(file__session=session).select_related("file")
    moves = moves_of(session) if imports else []
    last = {}
    for taken in imports:
        path = taken.grid
        for old, new in moves[taken.moves :]:
            path = path and after_move(path, old or "", new or "")
        last[path] = taken
    grids = (grid for grid in grids_of(session) if grid.path in last and grid.cells)
    return [Source(grid, last[grid.path]) for grid in grids]


def copy_sources(session: Session, copy: Session) -> None:
    """A replacement's readings are the original's, and so are their files."""
    for source in sources_of(session):
        taken, file = source.taken, source.taken.file
        kept = ("name", "stored", "logger", "uploaded_by_id", "uploaded_at")
        taken.file = copy.logger_files.get_or_create(
            sha256=file.sha256, defaults={name: getattr(file, name) for name in kept}
        )[0]
        taken.pk, taken.grid, taken.moves = None, source.grid.path, 0
        taken.save(force_insert=True)
