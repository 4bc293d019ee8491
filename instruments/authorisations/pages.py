from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.authorisations.actions import authorise
from instruments.models import LabMethod
from laboratory.models import AuditEvent, Authorisation, Lab, Role, User
from laboratory.models.authorisations import SIGNING_ROLES
from laboratory.pages.context import Request
from laboratory.pages.forms import DateInput, edit_page
from laboratory.pages.tabled import Line, TabledForm


@dataclass(frozen=True)
class Cell:
    periods: list[tuple[Authorisation, bool]]  # each with whether it holds today
    through_all: bool


def _methods() -> dict[str, object]:
    """The retired ones too, whose last records and replacements must still be signed."""
    names: dict[str, object] = {"": _("All methods")}
    for method in LabMethod.objects.prefetch_related("versions"):
        name = _("%(method)s (retired)") if method.retired_at else "%(method)s"
        names[method.code] = name % {"method": method}
    return names


def _colleagues(request: Request) -> Any:
    return User.objects.visible_to(request.user).filter(customer_account=None)


def matrix(request: Request) -> HttpResponse:
    """Every colleague may read it, to find who can sign."""
    request.user.require_staff()
    methods, today = _methods(), Lab.current().today()
    people = _colleagues(request).filter(is_active=True).prefetch_related("authorisations")
    rows = [
        (person, role.label, [_cell(person, role, code, today) for code in methods])
        for person in people
        for role in SIGNING_ROLES
        if role in person.roles
    ]
    context = {"title": _("Authorisations"), "methods": methods.values(), "rows": rows}
    return render(request, "instruments/authorisations.html", context)


def _cell(person: User, role: Role, code: str, today: date) -> Cell:
    periods = [(a, a.holds_on(today)) for a in person.authorisations.all() if a.role == role]
    return Cell(
        [(each, holds) for each, holds in periods if each.method == code],
        bool(code) and any(holds for each, holds in periods if not each.method),
    )


class AuthorisationLine(Line):
    role = forms.ChoiceField(
        label=_("Role"), choices=[("", "—"), *((role.value, role.label) for role in SIGNING_ROLES)]
    )
    method = forms.ChoiceField(label=_("Method"), choices=_methods, required=False)
    valid_from = forms.DateField(label=_("Valid from"), widget=DateInput)
    valid_until = forms.DateField(label=_("Valid until"), widget=DateInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.empty_permitted = True  # the number of a row that was removed stays in use


class AuthorisationsForm(TabledForm[User]):
    line_classes = {"authorisations": AuthorisationLine}

    class Meta(TabledForm.Meta):
        model = User
        fields: list[str] = []

    def stored_lines(self, name: str) -> list[Any]:
        return list(self.instance.authorisations.values(*Authorisation.TERMS))

    def _events(self) -> int:
        return AuditEvent.objects.filter(action="authorised").about(self.instance).count()


def edit(request: Request, pk: int) -> HttpResponse:
    request.user.require(Role.ADMINISTRATOR)
    person = get_object_or_404(_colleagues(request), pk=pk)
    return edit_page(
        request,
        AuthorisationsForm,
        person,
        authorise,
        "instruments/authorisations_form.html",
        above=person,
        title=_("Authorisations"),
        back=reverse("authorisations"),
        then=reverse("authorisations"),
    )
