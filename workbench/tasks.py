import hashlib
import json
from contextlib import suppress
from time import monotonic

from django.db import transaction
from django.utils import timezone

from instruments.methods.typed import Json
from laboratory import audit
from laboratory.work import LONG, noting_failure, task_in
from uncertainty import BudgetError
from workbench.evaluation import RunEnded, as_warning, result_of
from workbench.models import Budget, BudgetQuerySet

REPORT_SECONDS = 0.5


@task_in(LONG)
def simulate(budget_id: int) -> None:
    """Runs a budget's Monte Carlo, unless another worker has. No lock is held meanwhile."""
    free = Budget.objects.owed_run().filter(pk=budget_id)
    if not free.update(worked_at=timezone.now(), progress=0, failure=""):
        return
    budget = Budget.objects.get(pk=budget_id)
    owed = Budget.objects.filter(pk=budget_id, revision=budget.revision, progress__isnull=False)
    with noting_failure(owed), suppress(RunEnded):
        result = _run(budget, owed)
        with transaction.atomic():
            if owed.update(result=result, progress=None, worked_at=None):
                digest = hashlib.sha256(json.dumps(result).encode()).hexdigest()
                audit.append(None, budget, "computed", {"results_sha256": (None, digest)})


def _run(budget: Budget, owed: BudgetQuerySet) -> Json:
    reported = monotonic()

    def report(done: int, most: int) -> None:
        nonlocal reported
        if monotonic() - reported >= REPORT_SECONDS:
            reported = monotonic()
            if not owed.update(progress=100 * done // most, worked_at=timezone.now()):
                raise RunEnded  # the budget has been changed since

    try:
        return result_of(budget.definition, budget.round_up, progress=report)
    except BudgetError as error:  # the same seed would meet it again
        return dict(budget.result, warnings=[*budget.result["warnings"], as_warning(error)])
    except Exception:
        owed.update(worked_at=None)  # so that it can be tried again at once
        raise
