from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from instruments.models import IntermediateCheck, Outage
from instruments.pages.standards import visible_standard
from instruments.upkeep.actions import record_check, save_outage
from laboratory.models import Lab, User
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page

REPEATED = ("compared", "unit", "reference", "limit")


class CheckForm(RowForm[IntermediateCheck]):
    class Meta(RowForm.Meta):
        model = IntermediateCheck
        fields = ["checked_on", "checked_by", *REPEATED, "value", "remarks"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        people: Any = self.fields["checked_by"]
        people.queryset = User.objects.filter(is_active=True, customer_account=None)


class OutageForm(RowForm[Outage]):
    class Meta(RowForm.Meta):
        model = Outage
        fields = ["out_on", "back_on", "reason"]


def add_check(request: Request, pk: int) -> HttpResponse:
    """A check starts from the last one, but for its value."""
    standard = visible_standard(request, pk)
    last = standard.checks.values(*REPEATED).first() or {}
    check = IntermediateCheck(
        standard=standard, checked_on=Lab.current().today(), checked_by=request.user, **last
    )
    return edit_page(
        request,
        CheckForm,
        check,
        record_check,
        above=standard,
        title=_("Record an intermediate check"),
        intro=_("The outcome follows from the numbers. A saved check cannot be changed."),
        back=standard.get_absolute_url(),
    )


def add_outage(request: Request, pk: int) -> HttpResponse:
    outage = Outage(standard=visible_standard(request, pk), out_on=Lab.current().today())
    return _outage_form(request, outage, _("Take out of service"))


def edit_outage(request: Request, pk: int) -> HttpResponse:
    outage = get_object_or_404(Outage.objects.visible_to(request.user), pk=pk)
    return _outage_form(request, outage, _("Out-of-service period"))


def _outage_form(request: Request, outage: Outage, title: object) -> HttpResponse:
    return edit_page(
        request,
        OutageForm,
        outage,
        save_outage,
        above=outage.standard,
        title=title,
        intro=_("No record of these days can be submitted with this standard."),
        back=outage.get_absolute_url(),
    )
