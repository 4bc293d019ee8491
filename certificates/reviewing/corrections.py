"""What was changed in a record after it had been submitted (ISO/IEC 17025 7.5.2)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.utils import translation

from certificates.reviewing.history import RecordNarrator
from certificates.snapshot import Correction
from instruments.actions.records.drafts import ROWS_MOVED
from instruments.form.moves import after_move
from instruments.methods.tables import Text
from instruments.models import Session
from laboratory.history import Change
from laboratory.models import AuditEvent, Lab

Edit = tuple[str, Any, Any, AuditEvent]  # a path, its old and its new value, and who last wrote it


@dataclass
class Round:
    """The work after one return. A cell is compared with itself, wherever its row has moved."""

    reason: str
    before: dict[str, Any]
    now: dict[str, Any]
    moves: list[Edit] = field(default_factory=list)  # with the values that they removed
    written: dict[str, AuditEvent] = field(default_factory=dict)

    def follow(self, event: AuditEvent) -> None:
        changes = dict(event.says["changes"])
        if move := changes.pop("rows", None):
            self._move(event, move[0] or "", move[1] or "")
        for path, (_old, new) in changes.items():
            self.now[path] = new
            if not move or path not in self.written:
                self.written[path] = event

    def _move(self, event: AuditEvent, old: str, new: str) -> None:
        self.moves.append(("rows", old, new, event))
        places = {path: after_move(path, old, new) for path in self.before | self.written}
        self.moves += [(p, was, None, event) for p, was in self.before.items() if not places[p]]
        self.before = {places[p]: was for p, was in self.before.items() if places[p]}
        self.written = {places[p]: by for p, by in self.written.items() if places[p]}

    def edits(self) -> list[Edit]:
        cells = ((p, self.before.get(p), self.now.get(p), by) for p, by in self.written.items())
        return [*self.moves, *(cell for cell in cells if cell[1] != cell[2])]


def _rounds(session: Session) -> list[Round]:
    if not session.return_reason:
        return []
    rounds = [Round("", {}, {})]  # the first is the work up to the first submission
    actions = ("created", "edited", ROWS_MOVED, "returned")
    for event in AuditEvent.objects.about(session).filter(action__in=actions):
        if event.action == "returned":
            cells = {path: value for path, value in rounds[-1].now.items() if value is not None}
            rounds.append(Round(event.says["reason"], cells, dict(cells)))
        else:
            rounds[-1].follow(event)
    return rounds[1:]


def changes_since_return(session: Session) -> list[Change] | None:
    """Each cell as it was at the last return and as it is now; None if it was never returned."""
    if not (rounds := _rounds(session)):
        return None
    narrator = RecordNarrator(session)
    return [c for path, *pair, _by in rounds[-1].edits() for c in narrator.changes({path: pair})]


def corrections_of(session: Session, lab: Lab) -> Iterator[Correction]:
    """What a paper record would show struck through. A blank that was filled in is not."""
    narrator = RecordNarrator(session)
    for each in _rounds(session):
        for path, old, new, event in each.edits():
            if old is None:
                continue
            with translation.override("zh-hans"):
                in_chinese = list(narrator.changes({path: (old, new)}))
            with translation.override("en"):
                in_english = list(narrator.changes({path: (old, new)}))
            for zh, en in zip(in_chinese, in_english, strict=True):
                yield Correction(
                    label=Text(zh=zh.name, en=en.name),
                    old=Text(zh=zh.old, en=en.old),
                    new=Text(zh=zh.new, en=en.new),
                    by=event.says["actor"]["name"],
                    on=lab.day_of(event.at),
                    return_reason=each.reason,
                )
