"""Gathers what a certificate or a raw record says into its snapshot."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, Literal

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from certificates import snapshot as frozen
from certificates.models import Replacement
from certificates.reviewing.amendments import what_is_replaced
from certificates.reviewing.corrections import corrections_of
from instruments.assessment import entry_as_used, evaluation_of, scope_of
from instruments.loggers.sources import Source, sources_of
from instruments.methods import (
    certificate_tables,
    conformity_statement,
    describe_standard,
    each_result,
    facts,
    record_tables,
)
from instruments.methods.tables import Frozen, Table
from instruments.models import Session
from laboratory.models import AuditEvent, Lab, User
from laboratory.web.address import has_public_address


def snapshot_of(
    session: Session, lab: Lab, approver: User | None = None, number: str = "", token: str = ""
) -> frozen.Snapshot:
    """Without an approver this is the record as it stands, for a draft or for the raw record."""
    method, device = session.method, session.device
    results = session.results or evaluation_of(session, lab).as_json()
    approval = _signer(approver, timezone.now(), lab)
    issued_on = approval.signed_on if approval else None
    tables = _certificate_tables(session, results, "items")
    tables_as_found = _certificate_tables(session, results, "as_found")
    outside_scope = _outside_scope(session, lab, results, (*tables_as_found, *tables))
    issuer = _shared_fields(frozen.Issuer, lab)
    if outside_scope == "all":
        issuer["accreditation_mark"] = ""
    snapshot = frozen.Snapshot(
        specimen=lab.is_demo,
        number=number,
        record_number=session.number,
        order_number=session.order.number if session.order else "",
        qr_text=_public_page(token) or f"{number}\n{issued_on or ''}\n{device.serial}".strip(),
        lab=frozen.Issuer(**issuer),
        customer=frozen.Party(**_shared_fields(frozen.Party, device.customer)),
        device=frozen.Device(**_shared_fields(frozen.Device, device)),
        specification=frozen.Specification(
            method=method.code,
            version=session.version.digest,
            title=method.specification.title,
            code=session.version.citation,
        ),
        received_on=session.received_on,
        calibrated_on=session.calibrated_on,
        issued_on=issued_on,
        calibrator=_signer(session.calibrator, session.submitted_at, lab),
        verifier=_signer(session.verifier, session.verified_at, lab),
        approver=approval,
        place=session.place or lab.address,
        environment=_facts(session, "environment"),
        details=_facts(session, "details"),
        standards=tuple(_standards(session, lab)),
        sampling=session.sampling,
        deviation=session.deviation,
        remarks=session.remarks,
        tables=tables,
        tables_as_found=tables_as_found,
        record_tables=_record_tables(session, results, "items"),
        record_tables_as_found=_record_tables(session, results, "as_found"),
        corrections=tuple(corrections_of(session, lab)),
        logged=tuple(map(_logged, sources_of(session))),
        certified=tuple(_certified(session, lab)),
        conformity=conformity_statement(results) if session.decision_rule else None,
        outside_scope=outside_scope,
        interval_months=session.interval_months,
        results=results,
        audit_hash=AuditEvent.objects.about(session).latest("sequence").hash if approver else "",
    )
    if replacement := Replacement.made_by(session):
        return snapshot.model_copy(update={"replaces": what_is_replaced(replacement, snapshot)})
    return snapshot


def present_snapshot(session: Session, lab: Lab) -> frozen.Snapshot:
    """Of an approved record as its certificate froze it, and of any other as it stands."""
    certificate = session.certificates.not_void().first()
    return certificate.snapshot if certificate else snapshot_of(session, lab)


def _public_page(token: str) -> str:
    """Paper outlives any one machine, so it never gets an address that only this one can open."""
    if not (token and has_public_address()):
        return ""
    return str(settings.PUBLIC_URL) + reverse("verification", args=[token])


def _shared_fields(part: type[Frozen], row: models.Model) -> dict[str, Any]:
    return {name: getattr(row, name) for name in part.model_fields if hasattr(row, name)}


def _signer(person: User | None, at: datetime | None, lab: Lab) -> frozen.Signer | None:
    if person is None or at is None:
        return None
    return frozen.Signer(name=person.name, post=person.post, signed_on=lab.day_of(at))


def _standards(session: Session, lab: Lab) -> Iterator[frozen.StandardUsed]:
    roles = list(session.method.standards)
    for use in sorted(session.uses.all(), key=lambda use: roles.index(use.role)):
        entry = entry_as_used(use, session, lab)
        described = describe_standard(entry.pop("data"))
        yield frozen.StandardUsed(
            role=use.role, range=described.range, accuracy=described.accuracy, **entry
        )


def _certified(session: Session, lab: Lab) -> Iterator[frozen.Certified]:
    """Without them, the raw record's readings would not lead to its results."""
    for use in session.uses.all():
        if session.method.takes_values_of(use.role):
            entry = entry_as_used(use, session, lab)
            points, drift = (
                tuple({key: str(text) for key, text in row.items() if text} for row in rows)
                for rows in (entry["data"].get(key) or () for key in ("points", "drift"))
            )
            yield frozen.Certified(number=entry["number"], points=points, drift=drift)


def _logged(source: Source) -> frozen.Logged:
    return frozen.Logged(
        table=source.grid.name,
        file=source.taken.file.name,
        sha256=source.taken.file.sha256,
        window=source.window,
        interval=source.interval,
        channels=source.channels,
        converted=source.taken.converted,
        changed=source.changed,
    )


def _facts(session: Session, section: Literal["environment", "details"]) -> tuple[frozen.Fact, ...]:
    return tuple(
        frozen.Fact(label=fact.entry.name, value=fact.printed)
        for fact in facts(session.method, session.record, section)
        if fact.printed.zh
    )


def _certificate_tables(session: Session, results: Any, section: str) -> tuple[Table, ...]:
    if section not in session.record:
        return ()
    verdicts = bool(session.decision_rule)
    return certificate_tables(session.method, session.record, results, section, verdicts=verdicts)


def _record_tables(session: Session, results: Any, section: str) -> tuple[Table, ...]:
    if section not in session.record:
        return ()
    by_item = record_tables(session.method, session.record, results, section)
    return tuple(table for tables in by_item.values() for table in tables)


def _outside_scope(
    session: Session, lab: Lab, results: Any, tables: tuple[Table, ...]
) -> frozen.Extent:
    """Of the results that the certificate prints."""
    if scope_of(session, lab) is None:
        # A mark that came after the submission covers nothing: no CMC was applied.
        return "all" if lab.accreditation_mark else "none"
    printed = {cell.result for table in tables for cells in table.body for cell in cells}
    outside = [
        "outside_scope" in result for path, result in each_result(results) if path in printed
    ]
    return "all" if all(outside) else "some" if any(outside) else "none"
