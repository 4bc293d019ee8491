from collections.abc import Callable

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import translation

from instruments.models.imports import Outcome, PreviewedRow, RegisterImport
from instruments.registers.importing import Reading, carry_out, plan_for, read
from instruments.registers.planning.plan import Plan
from instruments.registers.previews import summary_of, told
from instruments.registers.progress import Report, batches, claimed, unreported
from laboratory.refusals import Invalid
from laboratory.storage.bulk import insert_all
from laboratory.work import LONG, noting_failure, task_in

State = RegisterImport.State


@task_in(LONG)
def work_on(import_id: int) -> None:
    """Previews a register or imports it, whichever is owed, unless another worker is doing so."""
    owed = RegisterImport.objects.owed().filter(pk=import_id)
    with noting_failure(owed), claimed(import_id) as tell:
        if tell and (job := owed.first()):
            with translation.override(job.language):
                do(job, tell)


def do(job: RegisterImport, tell: Callable[[int], object] = unreported) -> None:
    def between(start: int, end: int) -> Report:
        def report(share: float) -> None:
            tell(int(start + share * (end - start)))

        return report

    still_owed = RegisterImport.objects.filter(pk=job.pk, state=job.state, asked_at=job.asked_at)
    is_confirmed = job.state == State.IMPORTING
    tell(0)
    try:
        with default_storage.open(job.file) as file:
            reading = read(job.register, file.read(), job.answers, between(15, 30))
    except Invalid as refusal:
        still_owed.update(
            state=State.PREVIEWED, preview={"questions": refusal.problems}, failure=""
        )
        return
    plan, is_imported = None if is_confirmed else plan_for(reading), False
    with transaction.atomic():
        if not still_owed.select_for_update().exists():
            return
        if plan is None:
            digest = job.preview["digest"]
            plan, is_imported = carry_out(job.asked_by, reading, job.name, digest, between(35, 100))
        job.rows.all().delete()
        preview = summary_of(reading, plan)
        if not is_imported:
            _keep_rows(job, reading, plan, between(50, 100))
            preview |= {"digest": plan.digest() if plan.is_sound else None, "renewed": is_confirmed}
        state = State.IMPORTED if is_imported else State.PREVIEWED
        still_owed.update(state=state, preview=preview, failure="")


def _keep_rows(job: RegisterImport, reading: Reading, plan: Plan, report: Report) -> None:
    for lines in batches(plan.lines, report):
        insert_all(
            [
                PreviewedRow(
                    register_import_id=job.pk,
                    number=line.number,
                    outcome=line.outcome,
                    is_remarked=bool(line.notes) and line.outcome != Outcome.SKIPPED,
                    says=told(line, reading.layout),
                )
                for line in lines
            ]
        )
