"""The work that a finding reaches, as a list and as a spreadsheet."""

from dataclasses import dataclass

from django.db.models import Prefetch
from django.http import FileResponse
from django.utils.translation import gettext as _

from certificates.models import Certificate
from instruments.models import Decision, Finding, Session, Standard
from instruments.upkeep.doubts import reached_by
from laboratory import audit
from laboratory.exports import Column, download, sheet_of
from laboratory.models import Lab, User


@dataclass(frozen=True)
class Affected:
    session: Session
    certificate: Certificate | None
    through: Standard | None  # None once a record that was decided has left the finding's reach
    decision: Decision | None
    is_being_replaced: bool

    @property
    def number(self) -> str:
        return (self.certificate or self.session).number

    @property
    def is_issued(self) -> bool:
        return bool(self.certificate and self.certificate.issued_at)

    @property
    def is_withdrawn(self) -> bool:
        return bool(self.certificate and self.certificate.withdrawn_at)

    @property
    def is_undecided(self) -> bool:
        """A replacement that was given up decides nothing."""
        if self.decision and self.decision.outcome == Decision.Outcome.REPLACE:
            return not (self.is_withdrawn or self.is_being_replaced)
        return not (self.is_withdrawn or self.decision)


def affected_by(finding: Finding) -> list[Affected]:
    """What is still to be decided comes first."""
    reached = reached_by(finding)
    decisions = {each.session_id: each for each in finding.decisions.select_related("decided_by")}
    certificates = Prefetch("certificates", Certificate.objects.not_void().defer("snapshot_text"))
    records = Session.objects.listed().exclude(replacement__given_up=True)
    records = records.prefetch_related(certificates, "certificates__replacements")
    rows = []
    for pk, session in sorted(records.in_bulk([*reached.keys() | decisions.keys()]).items()):
        certificate = next(iter(session.certificates.all()), None)
        replacements = certificate.replacements.all() if certificate else []
        pursued = any(not each.given_up for each in replacements)
        rows.append(Affected(session, certificate, reached.get(pk), decisions.get(pk), pursued))
    return sorted(rows, key=lambda row: not row.is_undecided)


def export(user: User, finding: Finding, suffix: str = "csv") -> FileResponse:
    user.require_staff()
    lab = Lab.current()
    columns = [
        Column(_("Certificate number"), "certificate"),
        Column(_("Record"), "session"),
        Column(_("State"), lambda row: (row.certificate or row.session).get_state_display()),
        Column(_("Date of calibration"), "session.calibrated_on"),
        Column(_("Customer"), "session.device.customer"),
        Column(_("Contact person"), "session.device.customer.contact"),
        Column(_("Telephone"), "session.device.customer.phone"),
        Column(_("E-mail"), "session.device.customer.email"),
        Column(_("Device name"), "session.device.name"),
        Column(_("Model"), "session.device.model"),
        Column(_("Serial number"), "session.device.serial"),
        Column(_("Standard"), "through"),
        Column(_("Decision"), "decision"),
        Column(_("Reason"), "decision.reason"),
        Column(_("Decided by"), "decision.decided_by"),
        Column(_("Decided on"), lambda row: row.decision and lab.day_of(row.decision.decided_at)),
    ]
    sheet = sheet_of(finding.number, columns, affected_by(finding))
    audit.note_download(user, finding, "affected")
    return download([sheet], finding.number, suffix)
