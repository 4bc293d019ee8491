"""Every kind of work that a row can owe. The sweep and the status page know only this list."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from certificates.models import Certificate
from certificates.tasks import issue
from instruments.models import RegisterImport, Session
from instruments.registers.tasks import work_on
from instruments.tasks import compute
from laboratory import work
from laboratory.mail import deliver
from laboratory.models import Mail, Role, User
from workbench.models import Budget
from workbench.tasks import simulate


@dataclass(frozen=True)
class Job:
    name: str
    title: StrOrPromise
    task: Any  # takes a row's id
    owed: Callable[[], QuerySet[Any]]  # rows with a `failure`, which is blank until one fails
    not_before: str = ""  # the field, if the task puts off its own next try

    @property
    def queue(self) -> str:
        return work.queue_of(self.task)

    def due(self) -> list[int]:
        by_now = {f"{self.not_before}__lte": timezone.now()} if self.not_before else {}
        return list(self.owed().filter(**by_now).order_by("pk").values_list("pk", flat=True))

    def failed(self) -> QuerySet[Any]:
        return self.owed().exclude(failure="").order_by("pk")


def _waiting_mail() -> QuerySet[Mail]:
    return Mail.objects.filter(state=Mail.State.WAITING)


JOBS = [
    Job("results", _("Results to compute"), compute, Session.objects.owed_results),
    Job("certificates", _("Certificates to issue"), issue, Certificate.objects.owed_pdf),
    Job("mail", _("E-mail to send"), deliver, _waiting_mail, not_before="next_try_at"),
    Job("budgets", _("Monte Carlo runs"), simulate, Budget.objects.owed_run),
    Job("imports", _("Registers to import"), work_on, RegisterImport.objects.owed),
]


@transaction.atomic
def retry_failed(user: User) -> None:
    user.require(Role.ADMINISTRATOR)
    for job in JOBS:
        at_once = {job.not_before: timezone.now()} if job.not_before else {}
        for pk in job.failed().values_list("pk", flat=True):
            if job.failed().filter(pk=pk).update(failure="", **at_once):
                work.queue(job.task.delay, pk)
