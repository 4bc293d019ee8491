"""Whether each subject's audit events are whole, and still tell of the row as it is."""

import hmac
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from django.apps import apps

from certificates.models import Certificate
from instruments.models import (
    Customer,
    Device,
    Finding,
    IntermediateCheck,
    Outage,
    Session,
    Standard,
    TraceabilityCertificate,
)
from laboratory import audit
from laboratory.models import AuditEvent, User

# Rows that are never deleted, with the fields of which the trail records every change.
# None is all of them.
REPLAYED: dict[Any, tuple[str, ...] | None] = {
    Certificate: ("state", "number", "sha256", "dcc"),
    Customer: None,
    Device: None,
    Finding: ("standard", "since", "until"),
    IntermediateCheck: None,
    Outage: None,
    Session: ("state", *Session.OBSERVED),
    Standard: None,
    TraceabilityCertificate: None,
    User: ("username", "name", "is_administrator", "is_calibrator", "is_verifier", "is_approver"),
}


def faults_in_chains() -> Iterator[str]:
    stored = AuditEvent.objects.order_by("subject", "sequence").iterator()
    told = set()
    for subject, chain in groupby(stored, lambda event: event.subject):
        told.add(subject)
        events = list(chain)
        genuine = [event for event in events if is_genuine(event)]
        try:
            model, row = _row_of(subject)
        except ValueError:
            yield f"{_called(subject, None, genuine)}: it was changed, and can no longer be read."
            continue
        faults = list(_breaks(events, genuine))
        if model in REPLAYED and row is None:
            faults.append("it was removed")
        elif model in REPLAYED and not faults:
            faults += _departures(row, genuine)
        yield from (f"{_called(subject, row, genuine)}: {fault}." for fault in faults)
    for model in REPLAYED:
        for pk in model.objects.values_list("pk", flat=True):
            if (subject := f"{model._meta.label_lower}:{pk}") not in told:
                row = model.objects.only("pk").get(pk=pk)
                yield f"{_called(subject, row, [])}: it has no audit events."


def is_genuine(event: AuditEvent) -> bool:
    if not hmac.compare_digest(audit.seal(event.content).encode(), event.hash.encode()):
        return False
    says = event.says
    sealed = [says[name] for name in ("subject", "sequence", "at", "action")]
    columns = [event.subject, event.sequence, event.at.isoformat(), event.action]
    return sealed == columns and (says["actor"] or {}).get("id") == event.actor_id


def _breaks(events: list[AuditEvent], genuine: list[AuditEvent]) -> Iterator[str]:
    sound = {event.pk for event in genuine}
    expected, previous = 1, ""
    for event in events:
        if event.sequence > expected:
            last = f" to {event.sequence - 1} were" if event.sequence > expected + 1 else " was"
            yield f"audit event {expected}{last} removed"
        if event.pk not in sound:
            yield f"audit event {event.sequence} was changed"
        elif event.sequence == expected and event.says["previous"] != previous:
            yield f"audit event {event.sequence} does not follow the one before it"
        expected, previous = event.sequence + 1, event.hash


def _departures(row: Any, events: list[AuditEvent]) -> Iterator[str]:
    """A row that its trail does not lead to was changed, or the trail's end was cut off."""
    fields = REPLAYED[type(row)]
    recorded = {path: new for e in events for path, (_, new) in e.says["changes"].items()}
    state = {k: v for k, v in audit.state_of(row).items() if fields is None or k in fields}
    now = {path: new for path, (_, new) in audit.differences({}, state).items()}
    if isinstance(row, Certificate):
        recorded.setdefault("state", Certificate.State.APPROVED)
    # A field that the trail has never mentioned may have come with an upgrade, and its default.
    known = state.keys() & {path.partition(".")[0] for path in recorded} | set(fields or ())
    paths = (path for path in recorded | now if path.partition(".")[0] in known)
    if differing := [path for path in paths if recorded.get(path) != now.get(path)]:
        named = ", ".join(differing[:5]) + (", …" if differing[5:] else "")
        yield f"{named} is not as its audit trail says: it was changed, or its last events removed"


def _row_of(subject: str) -> tuple[Any, Any]:
    label, _, pk = subject.partition(":")
    try:
        model = apps.get_model(label)
    except LookupError:
        return None, None
    return model, model._default_manager.filter(pk=pk).first()


def _called(subject: str, row: Any, events: list[AuditEvent]) -> str:
    if row is not None:
        return f"{row._meta.verbose_name.capitalize()} {row}"
    names = (e.says["changes"].get(key) for e in events for key in ("number", "name"))
    name = next((f" ({change[1]})" for change in names if change), "")
    return subject + name
