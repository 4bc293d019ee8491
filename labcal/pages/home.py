"""Each role's own work."""

from collections.abc import Iterator
from datetime import date

import django_tables2 as tables
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from certificates.following.due import due_between, not_in_the_lab
from certificates.following.progress import Stage, lines_with_stages
from certificates.models import Certificate
from certificates.pages.certificates import CertificateTable
from instruments.authorisations.actions import authorised
from instruments.models import Device, Finding, MethodDraft, Order, OrderLine, Session, Standard
from instruments.pages.methods import DraftTable
from instruments.pages.standards import FindingTable, StandardTable
from instruments.pages.tables import UNBROKEN, OrderTable, SessionTable
from instruments.validity import NOTICE
from labcal.pages.checklist import first_steps
from labcal.pages.devices import DueTable
from labcal.pages.excerpts import Excerpt, excerpt
from labcal.pages.portal import portal
from laboratory import mail
from laboratory.models import Lab, Role, User
from laboratory.pages.context import Request

State = Session.State


class AssignedTable(tables.Table):
    device = tables.Column(linkify=True)
    customer = tables.Column(_("Customer"), "order__customer")
    order = tables.Column(_("Order"), linkify=True, attrs=UNBROKEN)
    promised_on = tables.Column(accessor="order__promised_on", attrs=UNBROKEN)
    begin = tables.TemplateColumn(template_name="labcal/begin.html", verbose_name=_("Record"))


class ReturnedTable(SessionTable):
    return_reason = tables.Column()


def home(request: Request) -> HttpResponse:
    user, lab = request.user, Lab.current()
    if not user.is_staff:
        return portal(request)
    context = {
        "title": _("Home"),
        "sends_mail": mail.is_set_up(),
        "steps": first_steps(user, lab),
        "mine": [each for each in _work_of(user, lab) if each.table.rows],
        "the_labs": [each for each in _watched(user, lab.today()) if each.table.rows],
    }
    return render(request, "labcal/home.html", context)


def _work_of(user: User, lab: Lab) -> Iterator[Excerpt]:
    """The oldest first, and only what this person may sign."""
    sessions = Session.objects.visible_to(user).listed().order_by("id")
    others = sessions.exclude(observers=user)
    if user.is_approver:
        rows = others.filter(authorised(user, Role.APPROVER, lab), state=State.VERIFIED)
        rows = rows if lab.verifier_may_approve else rows.exclude(verifier=user)
        found = excerpt(State.VERIFIED.label, rows, SessionTable, "approvals", ["state"])
        yield found.leading_on(_("Approve several"))
    if user.is_verifier:
        state = State.SUBMITTED
        rows = others.filter(authorised(user, Role.VERIFIER, lab), state=state)
        yield excerpt(state.label, rows, SessionTable, "sessions", ["state"], state=state)
    if user.is_calibrator:
        drafts, known = sessions.filter(state=State.DRAFT, calibrator=user), ["calibrator", "state"]
        for title, rows, table in (
            (_("Returned to you"), drafts.exclude(return_reason=""), ReturnedTable),
            (_("Your drafts"), drafts.filter(return_reason=""), SessionTable),
        ):
            yield excerpt(title, rows, table, "sessions", known, state=State.DRAFT)
        lines = OrderLine.objects.visible_to(user).filter(assignee=user, returned_on=None)
        waiting = lines_with_stages(lines.select_related("device", "order__customer"))
        waiting = waiting.filter(stage=Stage.RECEIVED)
        waiting = waiting.order_by(F("order__promised_on").asc(nulls_last=True), "id")
        yield excerpt(_("Assigned to you"), waiting, AssignedTable, "orders", state="open")


def _watched(user: User, today: date) -> Iterator[Excerpt]:
    """What the whole lab keeps an eye on."""
    findings = Finding.objects.visible_to(user).filter(closed_on=None).select_related("standard")
    yield excerpt(_("Open findings"), findings, FindingTable, "findings")

    drafts = MethodDraft.objects.visible_to(user).listed()
    yield excerpt(_("Drafts of methods, not yet approved"), drafts, DraftTable, "methods")

    stuck = Certificate.objects.visible_to(user).listed().owed_pdf().exclude(failure="")
    title = _("Certificates that could not be issued")
    yield excerpt(title, stuck, CertificateTable, "certificates", ["pdf"], state="approved")

    orders = Order.objects.visible_to(user).listed().open()
    orders = orders.order_by(F("promised_on").asc(nulls_last=True), "id")
    yield excerpt(
        _("Orders promised"),
        orders,
        OrderTable,
        "orders",
        ["reference"],
        state="open",
        sort="promised_on",
    )

    standards = Standard.objects.visible_to(user).listed().lapsing_by(today + NOTICE)
    standards = standards.order_by("valid_until")
    yield excerpt(
        _("Standards about to lapse"), standards, StandardTable, "standards", state="lapsing"
    )

    # Devices that never came back would crowd out the rest; the whole list has them.
    devices = not_in_the_lab(Device.objects.visible_to(user).select_related("customer"))
    due = due_between(devices, today - NOTICE, today + NOTICE)
    yield excerpt(_("Devices due"), due, DueTable, "devices", due="either").leading_on(
        _("Show all")
    )
