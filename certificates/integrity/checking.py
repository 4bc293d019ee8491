"""Finds what was changed or removed behind the application's back."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from django.conf import settings
from django.core.files.storage import default_storage

from certificates.integrity import withdrawals
from certificates.integrity.chains import faults_in_chains, is_genuine
from certificates.integrity.digests import digests_of
from certificates.integrity.guards import guards
from certificates.models import Certificate
from certificates.signing import stated_reason
from instruments.models import MethodVersion, OutsideCalibration, Session, TraceabilityCertificate
from instruments.models.loggers import LoggerFile
from laboratory import audit, files
from laboratory.models import AuditEvent
from laboratory.numbering import number_in
from laboratory.storage import database, triggers

DIGESTED = {"snapshot_sha256": "what it says", "record_sha256": "its record {}"}


def integrity_faults() -> list[str]:
    """One sentence for each fault. It changes nothing, and the lab can work on meanwhile."""
    if not (key := settings.KEY_DIR / "audit.key").exists():
        return [f"The audit key {key} is missing, so nothing can be checked. Restore it."]
    # The files first: whatever they tell of is then in the database too.
    pdfs, notices = _files_in("certificates"), _files_in(withdrawals.FOLDER)
    with database.one_view():
        return [
            *_missing_triggers(),
            *faults_in_chains(),
            *(fault for each in Certificate.objects.iterator(100) for fault in _faults_of(each)),
            *_lost_certificates(pdfs),
            *_lost_withdrawals(notices),
            *_changed_methods(),
            *_changed_scans(),
            *_changed_logs(),
        ]


def _files_in(folder: str) -> list[str]:
    with suppress(FileNotFoundError):
        return [f"{folder}/{name}" for name in default_storage.listdir(folder)[1]]
    return []


def _missing_triggers() -> Iterator[str]:
    for trigger in triggers.missing(guards()):
        yield f"Trigger {trigger.name} is missing, off or altered. `labcal migrate` installs it."


def _faults_of(certificate: Certificate) -> Iterator[str]:
    called = f"Certificate {certificate.number}"
    if certificate.sha256 and (fault := _fault_of_file(certificate.pdf, certificate.sha256)):
        yield f"{called}: its PDF {certificate.pdf} {fault}."
    if certificate.dcc and (fault := _fault_of_file(certificate.dcc, certificate.dcc_sha256)):
        yield f"{called}: its DCC {certificate.dcc} {fault}."
    approval = AuditEvent.objects.about(certificate).filter(action="approved").first()
    if approval is None or not is_genuine(approval):
        return  # the check of its chain has said so
    try:
        digests, audit_hash = digests_of(certificate), certificate.snapshot.audit_hash
    except (ValueError, TypeError, Session.DoesNotExist):
        yield f"{called}: it or its record was changed, and can no longer be read."
        return
    if certificate.state == Certificate.State.VOID:
        del digests["record_sha256"]  # its record went back, to be changed
    for name, digest in digests.items():
        if approval.says["changes"].get(name, ("", digest))[1] != digest:
            yield f"{called}: {DIGESTED[name].format(certificate.session)} was changed."
    if audit_hash and not AuditEvent.objects.about(certificate.session).filter(hash=audit_hash):
        yield f"{called}: the audit event that its signature seals was removed or changed."
    if certificate.stands and certificate.successor:
        yield f"{called}: it stands, although {certificate.successor} replaced it."


def _fault_of_file(name: str, sha256: str) -> str:
    if (content := files.content_of(name)) is None:
        return "was removed"
    return "" if hashlib.sha256(content).hexdigest() == sha256 else "was changed"


def _lost_certificates(pdfs: list[str]) -> Iterator[str]:
    """One that went with all its events still shows in its record, its series or its file."""
    approved = Session.objects.filter(state=Session.State.APPROVED)
    for session in approved.exclude(certificates__in=Certificate.objects.not_void()).only("id"):
        yield f"Record {session}: it is approved, but its certificate was removed."
    numbers = Certificate.objects.order_by("series", "sequence").values_list("series", "sequence")
    for (series, before), (same, after) in pairwise(numbers):
        if series == same and after > before + 1:
            last = f" to {number_in(series, after - 1)}" if after > before + 2 else ""
            yield f"Certificate {number_in(series, before + 1)}{last}: missing from its series."
    for name in sorted(set(pdfs) - set(Certificate.objects.values_list("pdf", flat=True))):
        # A worker that was stopped half-way leaves a second file of a certificate that exists.
        reason = stated_reason(files.content_of(name) or b"")
        audit_hash = reason.rpartition(" ")[2]
        if reason and not Certificate.objects.filter(snapshot_text__contains=audit_hash).exists():
            yield f"{name} was issued here, but its certificate was removed: {reason}."


def _lost_withdrawals(notices: list[str]) -> Iterator[str]:
    for name in notices:
        content = (files.content_of(name) or b"").decode(errors="replace")
        try:
            says = json.loads(content)
            subject, action = says["subject"], says["action"]
        except (ValueError, TypeError, KeyError):
            yield f"{name} was changed."
            continue
        if not AuditEvent.objects.filter(subject=subject, hash=audit.seal(content)).exists():
            certificate = Certificate.objects.filter(pk=subject.partition(":")[2]).first()
            yield f"Certificate {certificate or subject}: it was {action}, but that event is gone."


def _changed_methods() -> Iterator[str]:
    for version in MethodVersion.objects.select_related("method"):
        events = AuditEvent.objects.about(version.method)
        digest = MethodVersion.digest_of(version.source)
        if digest != version.digest or not events.filter(content__contains=digest).exists():
            yield f"Method {version.method.code}: version {version.number} was changed."


def _changed_scans() -> Iterator[str]:
    for called, rows in (
        ("Traceability certificate", TraceabilityCertificate.objects.exclude(scan="")),
        ("Outside calibration", OutsideCalibration.objects.exclude(scan="")),
    ):
        for row in rows:
            if fault := _fault_of_file(row.scan, files.digest_in(row.scan)):
                yield f"{called} {row}: its scan {row.scan} {fault}."


def _changed_logs() -> Iterator[str]:
    for file in LoggerFile.objects.iterator(100):
        if fault := _fault_of_file(file.stored, file.sha256):
            yield f"Record {file.session}: its logger's file {file.stored} {fault}."
