"""What every step on the way of a record checks and does."""

from django.utils.translation import gettext as _

from instruments.models import Session
from instruments.upkeep.doubts import holds_on
from laboratory import audit
from laboratory.models import User
from laboratory.refusals import Forbidden, Invalid, RevisionNeeded, Stale, WrongState

REASON_LIMIT = 2000


def require_state(session: Session, *states: Session.State) -> None:
    if session.state not in states:
        message = _("This cannot be done now: the record's state is “%(state)s”.")
        raise WrongState(message % {"state": session.get_state_display()}, code="wrong_state")


def require_independence(user: User, session: Session) -> None:
    if session.observers.contains(user):
        raise Forbidden(
            _("You entered or changed this record's readings, so a colleague must sign it."),
            code="own_readings",
        )


def refuse_if_held(session: Session) -> None:
    if why := next(holds_on(session), ""):
        raise WrongState(why, code="held")


def given_reason(reason: str, path: str = "reason") -> str:
    if not 0 < len(reason.strip()) <= REASON_LIMIT:
        message = _("Give the reason, in at most %(limit)d characters.") % {"limit": REASON_LIMIT}
        raise Invalid(message, code="reason_needed", path=path)
    return reason.strip()


def refuse_if_stale(session: Session, revision: int | None) -> None:
    """A person acts on the revision that they saw, or not at all."""
    if revision is None:
        raise RevisionNeeded(
            _("Say which revision you saw: send the record's ETag in the If-Match header."),
            code="revision_needed",
        )
    if revision != session.revision:
        raise Stale(_("This record has changed since you saw it. Look at it again."), code="stale")


def take_step(
    user: User, session: Session, action: str, changes: audit.Changes, reason: str = ""
) -> None:
    """Saves a locked session as its next revision."""
    session.revision += 1
    session.save()
    audit.append(user, session, action, changes, reason)


def move(
    user: User,
    session: Session,
    state: Session.State,
    action: str,
    changes: audit.Changes | None = None,
    reason: str = "",
) -> None:
    changes = {"state": (session.state, state)} | (changes or {})
    session.state = state
    take_step(user, session, action, changes, reason)
