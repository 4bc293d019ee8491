"""What an approval seals into the audit trail. Stored for good: these lists never change."""

import hashlib
import json

from certificates.models import Certificate

RECORD_FIELDS = (
    *("device", "order", "version", "received_on", "calibrated_on", "place"),
    *("environment", "details", "items", "as_found", "sampling", "deviation", "remarks"),
    *("decision_rule", "interval_months", "round_up", "results"),
    *("calibrator", "submitted_at", "verifier", "verified_at"),
)
# A record that has neither is digested without them, as it was before they were kept.
CHECK_FIELDS = ("scope", "cross_check")
CERTIFICATE_FIELDS = (
    *("session", "customer", "number", "pattern", "series", "sequence", "token"),
    *("snapshot_text", "approver", "approved_at", "issued_on"),
)
USE_FIELDS = ("role", "standard", "certificate", "frozen")


def digests_of(certificate: Certificate) -> dict[str, str]:
    """Of what the database holds now, so that nothing in memory can differ from it."""
    session = certificate.session
    says = Certificate.objects.values_list(*CERTIFICATE_FIELDS).get(pk=certificate.pk)
    record = [
        type(session).objects.values_list(*RECORD_FIELDS).get(pk=session.pk),
        list(session.uses.order_by("id").values_list(*USE_FIELDS)),
        sorted(session.observers.values_list("pk", flat=True)),
    ]
    checks = type(session).objects.values_list(*CHECK_FIELDS).get(pk=session.pk)
    if any(each is not None for each in checks):
        record.append(checks)
    return {"snapshot_sha256": _digest(says), "record_sha256": _digest(record)}


def _digest(values: object) -> str:
    text = json.dumps(values, separators=(",", ":"), default=lambda moment: moment.isoformat())
    return hashlib.sha256(text.encode()).hexdigest()
