"""Keeping a logger's file with a draft, and taking scans from it."""

import hashlib
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import asdict
from typing import Any, cast

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import FileResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from instruments.actions.records.drafts import check_may_edit, edit_session, locked_draft
from instruments.actions.records.rows import moves_of
from instruments.actions.records.steps import refuse_if_stale
from instruments.form.cells import rows_of
from instruments.loggers.grids import Grid, grid_at
from instruments.loggers.originals import log_in, original
from instruments.loggers.reading.log import Log
from instruments.loggers.scans.mapping import DISPLACED, displaced, in_file_order, paired
from instruments.loggers.scans.preview import Choices, Preview, preview_of
from instruments.methods import Severity
from instruments.methods.typed import as_mapping
from instruments.models import Session
from instruments.models.loggers import LoggerFile, LoggerImport
from instruments.spreadsheets import DateOrder
from instruments.wording import fault_of
from laboratory import audit, files
from laboratory.models import User
from laboratory.refusals import Invalid

FAR_FROM_THE_SETTING = 0.1  # of the setting, beyond the spread of the readings


def add_file(user: User, session: Session, upload: UploadedFile) -> LoggerFile:
    """The same file a second time is the first."""
    check_may_edit(user, session)
    content = files.read_upload(upload, "file")
    names = "\n".join(channel.name for channel in log_in(content).channels)
    with transaction.atomic():  # only now, since a large file takes seconds to read
        session = locked_draft(user, session)
        file, is_new = session.logger_files.get_or_create(
            sha256=hashlib.sha256(content).hexdigest(),
            defaults={
                "name": upload.name,
                "stored": files.store("loggers", content, ""),
                "logger": hashlib.sha256(names.encode()).hexdigest(),
                "uploaded_by": user,
            },
        )
        if is_new:
            audit.append(user, session, "logger_file_added", _naming(file))
    return file


def download_file(user: User, file: LoggerFile) -> FileResponse:
    content = original(file)
    audit.note_download(user, file.session, file.name)
    return files.attachment(content, file.name)


def answered_order(file: LoggerFile) -> DateOrder | None:
    """A file's date order is asked for once."""
    last = file.imports.exclude(date_order="").last()
    return cast(DateOrder, last.date_order) if last else None


def remembered(file: LoggerFile, grid: Grid) -> list[str] | None:
    """The last mapping of such a grid from a logger with these very channels."""
    earlier = LoggerImport.objects.filter(file__logger=file.logger, unit=grid.unit).reverse()
    mappings = earlier.values_list("channels", flat=True)[:100]
    return next((each for each in mappings if len(each) == grid.sensors), None)


def proposed_channels(file: LoggerFile, log: Log, grid: Grid) -> list[str]:
    names = remembered(file, grid) or in_file_order(log, grid.unit)
    return [*names, *[""] * grid.sensors][: grid.sensors]


def preview_scans(file: LoggerFile, grid: Grid, asked: Mapping[str, Any]) -> Preview:
    """Whatever `asked` leaves out of the choices is proposed."""
    grid.require_shape()
    log = log_in(content := original(file))
    if order := asked.get("date_order") or (log.times.beginnings and answered_order(file)):
        log = log_in(content, order)
    channels = asked.get("channels") or proposed_channels(file, log, grid)
    if len(channels) != grid.sensors:
        message = _("Name %(count)d channels, one for each sensor. A blank stands for none.")
        raise Invalid(message % {"count": grid.sensors}, code="count", path="channels")
    if grid.interval and asked.get("interval") not in (None, grid.interval):
        message = _("The method sets the interval: %(time)s.") % {"time": grid.rows.interval}
        raise Invalid(message, code="unchangeable", path="interval")
    interval = grid.interval or asked.get("interval")
    choices = Choices(channels, interval, asked.get("start"), asked.get("spacing"))
    preview = preview_of(log, choices, grid.unit, grid.count, grid.setting)
    if preview.scans and grid.is_by_channel and (moved := displaced(log, channels, grid.unit)):
        preview.displaced, place = moved, preview.place.at("channels")
        place.report(Severity.NOTE, "displaced", DISPLACED, sensors=paired(moved, channels))
    if preview.scans:
        _compare_with_the_record(preview, grid, file.session)
    return preview


def _compare_with_the_record(preview: Preview, grid: Grid, session: Session) -> None:
    place, days = preview.place.at("grid"), preview.days
    readings = [float(text) for scan in preview.scans for text in scan.readings if text]
    low, high, setting = min(readings), max(readings), grid.setting
    if setting is not None and max(low - setting, setting - high) > max(
        abs(setting) * FAR_FROM_THE_SETTING, high - low
    ):
        template = gettext_noop(
            "The readings lie from %(low)g to %(high)g, far from this table's %(setting)g. "
            "Check the table and the window."
        )
        place.report(Severity.NOTE, "far", template, low=low, high=high, setting=setting)
    if days and (day := session.calibrated_on) and day not in days:
        template = gettext_noop("These scans are of %(logged)s, but the record is of %(day)s.")
        place.report(Severity.NOTE, "other_day", template, logged=days[0], day=day)
    if grid.cells:
        template = gettext_noop(
            "The table's %(count)d readings will be replaced. The history keeps them."
        )
        place.report(Severity.NOTE, "replaces", template, count=len(grid.cells))


def take_scans(
    user: User, file: LoggerFile, revision: int | None, asked: Mapping[str, Any]
) -> tuple[Session, Preview]:
    session = file.session
    check_may_edit(user, session)
    refuse_if_stale(session, revision)  # and again under the lock, so the grid is still this one
    grid = grid_at(session, asked["grid"])
    preview = preview_scans(file, grid, asked)
    if preview.obstacles:
        raise Invalid.because(map(fault_of, preview.obstacles))
    values = {grid.section: deepcopy(getattr(session, grid.section))}
    rows = rows_of(grid.method, values, grid.section, grid.item)
    rows[grid.row] = as_mapping(rows[grid.row]) | {grid.field: [s.readings for s in preview.scans]}
    with transaction.atomic():
        session = edit_session(user, session, revision, values)
        taken = file.imports.create(
            grid=grid.path,
            moves=len(moves_of(session)),
            unit=grid.unit,
            channels=preview.choices.channels,
            displaced=list(preview.displaced),
            converted=preview.conversions(grid.unit),
            date_order=preview.log.times.date_order or "",
            interval=preview.choices.interval or 0,
            scans=[asdict(scan) for scan in preview.scans],
        )
        told = {
            "logger_channels": "; ".join(name or "—" for name in taken.channels),
            "logger_lines": ", ".join(str(scan.line) for scan in preview.scans),
            "logger_conversion": "; ".join(taken.converted),
        }
        changes = _naming(file) | audit.differences({}, told)
        audit.append(user, session, "scans_taken", changes, session.return_reason)
    return session, preview


def _naming(file: LoggerFile) -> audit.Changes:
    return {"logger_file": (None, file.name), "digest": (None, file.sha256)}
