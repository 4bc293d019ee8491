"""A register is uploaded, its questions are answered, and its preview is confirmed."""

from datetime import timedelta

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from instruments.models.imports import RegisterImport
from instruments.registers import tasks
from instruments.registers.reading.layout import Answers
from laboratory import audit, files
from laboratory.models import User
from laboratory.models.base import locked
from laboratory.refusals import Invalid, Stale, WrongState
from laboratory.work import queue
from uncertainty.errors import shown

SMALL = 50_000  # bytes: several hundred rows, for which nobody need wait on a worker
PREVIEWS_KEPT = timedelta(days=7)

State = RegisterImport.State


@transaction.atomic
def upload_register(user: User, register: str, upload: File[bytes]) -> RegisterImport:
    user.require_staff()
    stored = files.store("registers", files.read_upload(upload, "file"), "")
    forgotten = timezone.now() - PREVIEWS_KEPT
    RegisterImport.objects.filter(state=State.PREVIEWED, asked_at__lt=forgotten).delete()
    job = RegisterImport(register=register, name=shown(upload.name or "", 200), file=stored)
    job = _set_going(user, job, State.READING)
    if job.state == State.PREVIEWED and "columns" not in job.preview:
        fault = job.preview["questions"][0]
        raise Invalid(fault["message"], code=fault["code"], path="file")
    return job


@transaction.atomic
def answer(user: User, job: RegisterImport, answers: Answers) -> RegisterImport:
    """Previews it anew, with these in place of the answers that it had."""
    job = _previewed(user, job)
    job.answers = answers
    return _set_going(user, job, State.READING)


def confirm(user: User, job: RegisterImport, digest: str) -> RegisterImport:
    """Imports the preview of this digest. If the lab has changed under it, it is renewed."""
    with transaction.atomic():
        job = _previewed(user, job)
        if not job.preview.get("digest"):
            message = _("Nothing can be imported while a question is open or a row is refused.")
            raise WrongState(message, code="not_importable")
        if digest == job.preview["digest"]:
            job = _set_going(user, job, State.IMPORTING)
    if job.state == State.PREVIEWED:
        message = _("Nothing was imported, since the preview has changed. Look at it again.")
        raise Stale(message, code="stale")
    return job


def retry(user: User, job: RegisterImport) -> None:
    user.require_staff()
    if RegisterImport.objects.owed().filter(pk=job.pk).update(failure=""):
        queue(tasks.work_on.delay, job.pk)


def _previewed(user: User, job: RegisterImport) -> RegisterImport:
    user.require_staff()
    # Before the lock, which a worker holds for as long as it imports.
    if job.state != State.PREVIEWED or (job := locked(job)).state != State.PREVIEWED:
        message = _("This register is being read or imported, or has been imported.")
        raise WrongState(message, code="not_previewed")
    return job


def _set_going(user: User, job: RegisterImport, state: str) -> RegisterImport:
    asked = {"asked_by": user, "asked_at": timezone.now(), "language": translation.get_language()}
    audit.save_checked(job, asked | {"state": state})
    if default_storage.size(job.file) > SMALL:
        queue(tasks.work_on.delay, job.pk)
    else:
        tasks.do(job)
        job.refresh_from_db()
    return job
