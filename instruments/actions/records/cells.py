"""Saving a draft cell by cell, as it is typed. Two people clash only in the same cell."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from instruments.actions.records.drafts import agreed_for, locked_draft, write_draft
from instruments.actions.records.rows import moves_of
from instruments.form import cells, head
from instruments.models import Session
from laboratory.models import User
from laboratory.refusals import Invalid


@dataclass(frozen=True)
class Edit:
    path: str
    old: str
    new: str


@dataclass
class Saved:
    """What became of each edit, by its path. If rows have moved, nothing became of any."""

    session: Session
    stale: bool  # the record holds something that the editor's screen does not show
    stored: dict[str, str] = field(default_factory=dict)
    conflicts: dict[str, str] = field(default_factory=dict)  # what someone else put there
    refused: dict[str, str] = field(default_factory=dict)  # why it cannot be stored


@transaction.atomic
def save_cells(
    user: User, session: Session, revision: int, moves: int, edits: Sequence[Edit]
) -> Saved:
    """`revision` is the one on the editor's screen, and `moves` how often rows had moved by then.

    An edit whose new text is already there succeeds, so that a save can safely be repeated.
    """
    session = locked_draft(user, session)
    saved = Saved(session, stale=revision != session.revision)
    if saved.stale and len(moves_of(session)) != moves:
        return saved
    sections = {edit.path.partition(".")[0] for edit in edits} & set(Session.OBSERVED)
    values = {section: deepcopy(getattr(session, section)) for section in sections}
    for edit in edits:
        try:
            cells.check_storable(edit.new)
            if head.is_in_head(session, edit.path):
                _edit_head(user, saved, values, edit)
            else:
                _edit_record(saved, values, edit)
        except Invalid as refusal:
            saved.refused[edit.path] = refusal.message
    if saved.stored:
        write_draft(user, session, _following_the_order(session, values))
    return saved


def _edit_record(saved: Saved, values: dict[str, Any], edit: Edit) -> None:
    method = saved.session.method
    address = cells.address_of(method, edit.path)
    if _admit(saved, edit, cells.text_at(method, values, address), edit.new):
        cells.put(method, values, address, edit.new)


def _edit_head(user: User, saved: Saved, values: dict[str, Any], edit: Edit) -> None:
    session, value = saved.session, head.read(user, edit.path, edit.new)
    if not _admit(saved, edit, head.head_cells(session).get(edit.path, ""), head.text_of(value)):
        return
    if edit.path.startswith(head.STANDARDS):
        role = edit.path.removeprefix(head.STANDARDS)
        values.setdefault("standards", session.standards)[role] = value
    else:
        values[edit.path] = value


def _admit(saved: Saved, edit: Edit, current: str, new: str) -> bool:
    if current not in (edit.old, new):
        saved.conflicts[edit.path] = current
        return False
    saved.stored[edit.path] = new
    return current != new


def _following_the_order(session: Session, values: dict[str, Any]) -> dict[str, Any]:
    """A new order brings what it agreed, and another customer's device that customer's rule."""
    if "device" not in values and "order" not in values:
        return values
    order, device = values.get("order", session.order), values.get("device", session.device)
    newcomer = device if device.customer_id != session.device.customer_id else None
    if order and order.customer_id != device.customer_id:
        return agreed_for(newcomer, None) | values | {"order": None}
    return agreed_for(newcomer, values.get("order")) | values
