"""Uploading a logger's file, previewing its scans and taking them."""

from collections.abc import Iterator
from decimal import Decimal
from http import HTTPStatus
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from instruments.actions.records.drafts import check_may_edit
from instruments.loggers import actions, plots
from instruments.loggers.forms import ChoicesForm, UploadForm
from instruments.loggers.grids import Grid, grids_of
from instruments.loggers.originals import log_in, original
from instruments.loggers.reading.log import Channel
from instruments.loggers.scans.converting import conversion
from instruments.loggers.scans.preview import Preview
from instruments.loggers.scans.window import duration, minutes
from instruments.loggers.sources import sources_of
from instruments.models import Session
from instruments.models.loggers import LoggerFile
from instruments.wording import fault_of, in_language
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on
from laboratory.refusals import Invalid, Stale


def _file(request: Request, pk: int) -> LoggerFile:
    return get_object_or_404(LoggerFile.objects.visible_to(request.user), pk=pk)


def upload(request: Request, pk: int) -> HttpResponse:
    session = get_object_or_404(Session.objects.visible_to(request.user), pk=pk)
    check_may_edit(request.user, session)
    query = urlencode({"grid": request.GET.get("grid", "")})
    form = UploadForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            file = actions.add_file(request.user, session, form.cleaned_data["file"])
            return redirect(f"{file.get_absolute_url()}?{query}")
    context = {"session": session, "query": query, "title": _("Import from a logger")}
    return form_page(request, form, "instruments/loggers/upload.html", **context)


def download(request: Request, pk: int) -> FileResponse:
    return actions.download_file(request.user, _file(request, pk))


def scans(request: Request, pk: int) -> HttpResponse:
    """A GET previews the choices in its address, and a POST takes what was previewed."""
    file = _file(request, pk)
    session, data = file.session, request.POST or request.GET
    check_may_edit(request.user, session)
    grids = list(grids_of(session))
    grid = _grid_meant(grids, data.get("grid", ""))
    log = log_in(original(file))
    proposed = {
        "channels": actions.proposed_channels(file, log, grid),
        "date_order": actions.answered_order(file),
    }
    form = ChoicesForm(data, log, grid, proposed)
    is_valid = form.is_valid()
    asked = form.asked() | {"grid": grid.path}
    context = {"title": _("Import from a logger"), "file": file, "session": session, "form": form}
    context |= {"grids": grids, "grid": grid}
    try:
        grid.require_shape()
    except Invalid as refusal:
        context["lacking"] = refusal
    if request.method == "POST" and is_valid:
        try:
            return _take(request, file, grid, asked)
        except (Stale, Invalid) as refusal:
            context["refusal"] = refusal
    with refusals_shown_on(form):
        context |= _shown(actions.preview_scans(file, grid, asked), file, grid, form)
    status = HTTPStatus.BAD_REQUEST if request.method == "POST" else HTTPStatus.OK
    return render(request, "instruments/loggers/scans.html", context, status=status)


def _grid_meant(grids: list[Grid], path: str) -> Grid:
    """An item's path stands for its first grid that is still blank."""
    if not (
        within := [grid for grid in grids if f"{grid.path}.".startswith(f"{path}.") or not path]
    ):
        raise Http404
    return next((grid for grid in within if not grid.cells), within[0])


def _take(request: Request, file: LoggerFile, grid: Grid, asked: dict[str, Any]) -> HttpResponse:
    seen = request.POST.get("revision", "")
    revision = int(seen) if seen.isdecimal() and len(seen) < 10 else -1
    session, preview = actions.take_scans(request.user, file, revision, asked)
    said = {"count": len(preview.scans), "name": file.name, "grid": in_language(grid.name)}
    messages.success(request, _("%(grid)s: %(count)d scans taken from %(name)s.") % said)
    return redirect("session-edit", session.pk)


def _shown(preview: Preview, file: LoggerFile, grid: Grid, form: ChoicesForm) -> dict[str, Any]:
    for fault in map(fault_of, preview.obstacles):
        if fault["path"] != "date_order":  # the page asks that in its own words
            form.add_error(
                fault["path"] if fault["path"] in form.fields else None, fault["message"]
            )
    start, proposal, notes = preview.start, preview.proposal, preview.notes
    if proposal:
        form.fields["start"].widget.attrs["placeholder"] = minutes(proposal.start)
    return {
        "preview": preview,
        "overview": plots.overview(preview, grid.unit),
        "close_up": plots.close_up(preview, grid.unit),
        "channels": [_described(channel, grid) for channel in preview.log.channels],
        "is_remembered": preview.choices.channels == actions.remembered(file, grid),
        "conversions": preview.conversions(grid.unit),
        "notes": [fault_of(problem)["message"] for problem in notes],
        "reason": _reason(preview, grid),
        "companions": list(_companions(file, grid, start)) if preview.is_timed else [],
        "rows": [
            (
                scan,
                scan.stamp or duration(scan.seconds),
                zip(scan.readings, scan.logged, strict=True),
            )
            for scan in preview.scans
        ],
        "previewed": {name: form[name].value() or "" for name in form.fields}
        | {"start": _exactly(start or 0), "grid": grid.path, "revision": file.session.revision},
    }


def _companions(file: LoggerFile, grid: Grid, start: float | None) -> Iterator[dict[str, Any]]:
    """Humidity is read together with temperature, but each would get a proposal of its own."""
    others = [
        (source.grid, source.taken.scans[0]["seconds"])
        for source in sources_of(file.session)
        if source.taken.file_id == file.pk and source.grid.unit != grid.unit
    ]
    if all(seconds != start for _other, seconds in others):
        for other, seconds in others:
            yield {"grid": other, "about": minutes(seconds), "start": _exactly(seconds)}


def _exactly(seconds: float) -> str:
    """In minutes."""
    return f"{seconds / 60:.6f}".rstrip("0").rstrip(".")


def _described(channel: Channel, grid: Grid) -> dict[str, Any]:
    readings = set(filter(None, channel.readings))
    ends = [pick(readings, key=float) for pick in (min, max) if readings]
    return {"channel": channel, "ends": ends, "fits": conversion(channel.unit, grid.unit)}


def _reason(preview: Preview, grid: Grid) -> str:
    if not (proposal := preview.proposal):
        return ""
    stable = _(
        "The first stable window starts at %(start)s min, about %(level)s. No sensor's mean moves "
        "by more than %(drift)s from its first half to its second, which is within the scatter."
    )
    unstable = _(
        "No window is stable. The steadiest starts at %(start)s min, about %(level)s, and a "
        "sensor's mean moves by %(drift)s from its first half to its second."
    )
    places = max(1 - Decimal(max(proposal.drift, preview.resolution)).adjusted(), 0)
    reason = (stable if proposal.stable else unstable) % {
        "start": minutes(proposal.start),
        "level": f"{proposal.level:.{places}f} {grid.unit}",
        "drift": f"{proposal.drift:.{places}f} {grid.unit}",
    }
    is_other = preview.scans and preview.start != proposal.start
    return " ".join([reason, _("You have chosen another.")]) if is_other else reason
