"""The uncertainty evaluation report (测量不确定度评定报告), of a record or of a saved budget."""

from django.http import FileResponse
from django.utils.translation import gettext as _

from certificates.printing import render_pdf
from instruments.models import Session
from laboratory import audit, files
from laboratory.models import Lab, User
from laboratory.refusals import WrongState
from workbench.maths import RADICAL
from workbench.models import Budget
from workbench.report import of_budget, of_record

__all__ = ["budget_report", "record_report"]


def record_report(user: User, session: Session) -> FileResponse:
    user.require_staff()
    return _download(user, session, "record", of_record.contents(session, Lab.current()))


def budget_report(user: User, budget: Budget) -> FileResponse:
    user.require_staff()
    if budget.is_running:
        message = _("Monte Carlo has not finished. Download the report when it has.")
        raise WrongState(message, code="results_pending")
    return _download(user, budget, "budget", of_budget.contents(budget, Lab.current()))


def _download(
    user: User, subject: Session | Budget, kind: str, contents: dict[str, object]
) -> FileResponse:
    pdf = render_pdf(f"report/{kind}.html", contents, {"radical": RADICAL})
    audit.note_download(user, subject, "report")
    return files.attachment(pdf, f"{subject.number}-uncertainty.pdf")
