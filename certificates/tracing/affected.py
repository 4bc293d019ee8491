"""The work that a finding reaches, as a list and as a spreadsheet."""

import csv
import io
from dataclasses import dataclass

from django.db.models import Prefetch
from django.http import FileResponse
from django.utils.translation import gettext as _

from certificates.models import Certificate
from instruments.models import Decision, Finding, Session, Standard
from instruments.upkeep.doubts import reached_by
from laboratory import audit, files
from laboratory.models import Lab, User
from laboratory.models.base import folded

FORMULA_SIGNS = ("=", "+", "-", "@")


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


def export(user: User, finding: Finding) -> FileResponse:
    user.require_staff()
    text, lab = io.StringIO(), Lab.current()
    head = [
        *(_("Certificate number"), _("Record"), _("State"), _("Date of calibration")),
        *(_("Customer"), _("Contact person"), _("Telephone"), _("E-mail")),
        *(_("Device name"), _("Model"), _("Serial number"), _("Standard")),
        *(_("Decision"), _("Reason"), _("Decided by"), _("Decided on")),
    ]
    rows = (map(_as_text, _cells(row, lab)) for row in affected_by(finding))
    csv.writer(text).writerows([head, *rows])
    audit.note_download(user, finding, "affected")
    # Without the byte order mark, Excel in China reads the file as GBK.
    return files.attachment(text.getvalue().encode("utf-8-sig"), f"{finding.number}.csv")


def _cells(row: Affected, lab: Lab) -> list[object]:
    record, device, made = row.session, row.session.device, row.decision
    customer, state = device.customer, (row.certificate or record).get_state_display()
    return [
        *(row.certificate, record, state, record.calibrated_on),
        *(customer, customer.contact, customer.phone, customer.email),
        *(device.name, device.model, device.serial, row.through),
        *((made, made.reason, made.decided_by, lab.day_of(made.decided_at)) if made else [""] * 4),
    ]


def _as_text(value: object) -> str:
    text = str(value or "")
    return f"'{text}" if folded(text).lstrip().startswith(FORMULA_SIGNS) else text
