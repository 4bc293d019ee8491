"""Which records a finding reaches, also through standards that were calibrated in this lab.

Nothing is stored, so a record that is dated back into a finding's days is reached as well. A doubt
passes through an in-house certificate until that is judged to stand; what was submitted before
then is still judged by itself.
"""

from collections.abc import Iterator
from datetime import date, datetime

from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments.models import (
    Decision,
    Finding,
    Session,
    Standard,
    StandardUse,
    TraceabilityCertificate,
)
from laboratory.models import Lab


def reached_by(finding: Finding) -> dict[int, Standard]:
    """By a record's id, the one of its standards through which the finding reaches it."""
    uses = StandardUse.objects.annotate(day=Coalesce("session__calibrated_on", _today()))
    days = (finding.since, finding.until or date.max)
    direct = uses.filter(standard=finding.standard, day__range=days)
    reached = dict.fromkeys(direct.values_list("session", flat=True), finding.standard)
    # A certificate is entered after all that its record used, so one pass in order is enough.
    for own in TraceabilityCertificate.objects.exclude(source=None).order_by("pk"):
        if own.source_id in reached:
            cleared = cleared_at(finding, own)
            resting = own.uses.filter(session__submitted_at__lt=cleared or timezone.now())
            records = list(resting.values_list("session", flat=True))
            if not cleared:
                drafts = uses.filter(standard=own.standard, frozen__isnull=True)
                dated = drafts.values_list("session", "day")
                records += [pk for pk, day in dated if own.standard.certificate_on(day) == own]
            reached = dict.fromkeys(records, own.standard) | reached
    return reached


def findings_on(session: Session) -> list[Finding]:
    """The other way round: every finding that reaches a record."""
    day, uses = session.calibrated_on or _today(), session.uses.all()
    covering = Finding.objects.covering(day).select_related("standard")
    found = list(covering.filter(standard__in=[use.standard_id for use in uses]))
    for use in uses:
        own = use.certificate if use.frozen else use.standard.certificate_on(day)
        if own and own.source:
            for finding in findings_on(own.source):
                cleared, submitted_at = cleared_at(finding, own), session.submitted_at
                if not cleared or (submitted_at and submitted_at < cleared):
                    found.append(finding)
    return list(dict.fromkeys(found))


def holds_on(session: Session) -> Iterator[str]:
    """Why a record that has no issued certificate can go no further."""
    day = session.calibrated_on or _today()
    for finding in findings_on(session):
        if not finding.decisions.filter(session=session).exists():
            message = _(
                "This record is held: it rests on %(standard)s, which was found out of tolerance "
                "since %(day)s. Measure again with a sound standard, or ask an approver to "
                "release it in finding %(finding)s."
            )
            yield message % {"standard": finding.standard, "day": finding.since, "finding": finding}
    for use in session.uses.all():
        if use.certificate and use.certificate.withdrawn_on:
            message = _(
                "This record is held: certificate %(number)s of %(standard)s no longer stands. "
                "It must go back to its calibrator."
            )
            yield message % {"number": use.certificate, "standard": use.standard}
        elif not session.is_draft and (why := why_unusable(use.standard, day)):
            yield _("This record is held. %(why)s") % {"why": why}


def why_unusable(standard: Standard, day: date) -> str:
    """Why a standard cannot be used on a day, or nothing if it can."""
    words = {"standard": standard, "day": day.isoformat()}
    if not standard.in_service_on(day):
        return _("%(standard)s is out of service on %(day)s. Choose another standard.") % words
    if standard.certificate_on(day) is None:
        message = _(
            "%(standard)s has no traceability certificate that is valid on %(day)s. "
            "Add its certificate, or choose another standard."
        )
        return message % words
    if (failed_on := unanswered_failure(standard)) and failed_on <= day:
        message = _(
            "%(standard)s failed its intermediate check on %(day)s. "
            "Open a finding on its page, or choose another standard."
        )
        return message % {"standard": standard, "day": failed_on.isoformat()}
    return ""


def unanswered_failure(standard: Standard) -> date | None:
    """The day of the first failed check that no finding takes in."""
    days = sorted(check.checked_on for check in standard.checks.all() if not check.passed)
    return next((day for day in days if not standard.findings.covering(day).exists()), None)


def last_known_good(standard: Standard) -> date | None:
    """The last passed check or calibration before the fault showed.

    Without a failed check it may be the newest certificate that showed it, so that one counts
    only if it is the only one.
    """
    failed_on = unanswered_failure(standard)
    calibrations = [day for each in standard.certificates.all() if (day := each.calibrated_on)]
    passed = standard.checks.filter(passed=True).values_list("checked_on", flat=True)
    if failed_on:
        return max((day for day in (*passed, *calibrations) if day < failed_on), default=failed_on)
    return max((*passed, *(calibrations[1:] or calibrations)), default=None)


def cleared_at(finding: Finding, own: TraceabilityCertificate) -> datetime | None:
    standing = finding.decisions.filter(session=own.source_id, outcome=Decision.Outcome.STANDS)
    return standing.values_list("decided_at", flat=True).first()


def _today() -> date:
    return Lab.current().today()
