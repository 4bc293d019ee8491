"""The form's page, and what its scripts call."""

from contextlib import suppress
from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from instruments.actions.records import review, rows
from instruments.actions.records.cells import save_cells
from instruments.actions.records.drafts import check_may_edit
from instruments.form import cells
from instruments.form.devices import DeviceChoice
from instruments.form.drawing import form_context
from instruments.form.messages import Calculating, RowChange, Seen, Typing, answering, sent
from instruments.form.outcome import basis_of, outcome_of
from instruments.models import Session
from laboratory.models import Role
from laboratory.pages.context import Request
from laboratory.pages.forms import refusals_shown_on
from laboratory.refusals import Invalid


def _session(request: Request, pk: int) -> Session:
    sessions = Session.objects.visible_to(request.user).select_related("version")
    return get_object_or_404(sessions, pk=pk)


def _named(request: Request, pk: int) -> Session:
    """Just enough for an action, which reads the record under its lock."""
    session = get_object_or_404(Session.objects.visible_to(request.user).only("id"), pk=pk)
    request.user.require(Role.CALIBRATOR)
    return session


def edit(request: Request, pk: int) -> HttpResponse:
    session = _session(request, pk)
    if not (session.is_draft and request.user.is_calibrator):
        return redirect(session)
    choice = DeviceChoice(user=request.user, initial={"customer": session.device.customer_id})
    context = form_context(request.user, session, request.GET.getlist("open"))
    context |= {"title": session.number, "choice": choice}
    return render(request, "instruments/form/page.html", context)


@answering
def calculate(request: Request, pk: int) -> dict[str, Any]:
    """What the record would come to with these edits. Nothing is stored."""
    session = _session(request, pk)
    check_may_edit(request.user, session)
    typing = sent(request, Calculating)
    method, record = session.method, {name: getattr(session, name) for name in Session.OBSERVED}
    for each in typing.edits:
        with suppress(Invalid):  # it is in the head, or its save will say what is wrong
            cells.check_storable(each.new)
            cells.put(method, record, cells.address_of(method, each.path), each.new)
    outcome = outcome_of(session, typing.basis, typing.budget)
    return {"revision": session.revision, "outcome": outcome}


@answering
def save(request: Request, pk: int) -> dict[str, Any]:
    session, typing = _named(request, pk), sent(request, Typing)
    saved = save_cells(request.user, session, typing.revision, typing.moves, typing.edits)
    basis = basis_of(saved.session)
    return {
        "revision": saved.session.revision,
        "stale": saved.stale,
        "stored": saved.stored,
        "conflicts": saved.conflicts,
        "refused": saved.refused,
        "basis": asdict(basis),
        "outcome": outcome_of(saved.session, basis, typing.budget),
    }


@answering
def change_rows(request: Request, pk: int) -> dict[str, Any]:
    session, asked = _named(request, pk), sent(request, RowChange)
    on = (request.user, session, asked.revision)
    if asked.change == "insert":
        rows.insert_rows(*on, asked.path, asked.at, asked.count)
    elif asked.change == "remove":
        rows.remove_row(*on, asked.path, asked.at)
    else:
        rows.set_adjusted(*on, asked.path.partition(".")[2], asked.change == "adjust")
    return {}


@answering
def choose_device(request: Request, pk: int) -> dict[str, Any]:
    """Finds or adds a device. The form then saves it as it does any cell."""
    check_may_edit(request.user, _session(request, pk))
    choice = DeviceChoice(request.POST, user=request.user)
    if choice.is_valid():
        with refusals_shown_on(choice):
            return {"device": choice.chosen().pk}
    raise Invalid.of_form(choice)


@answering
def submit(request: Request, pk: int) -> dict[str, Any]:
    session = review.submit(request.user, _named(request, pk), sent(request, Seen).revision)
    messages.success(request, _("Submitted. The record now waits for verification."))
    return {"url": session.get_absolute_url()}
