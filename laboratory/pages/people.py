from typing import Any

import django_tables2 as tables
from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from laboratory.access.lockout import is_locked
from laboratory.actions.people import save_person
from laboratory.models import AuditEvent, Role, User
from laboratory.pages.access.fields import new_password_field
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page
from laboratory.pages.lists import list_page

ROLE_FIELDS = [f"is_{role}" for role in Role]
ROLES_AUTHORISE = _(
    "Giving a role authorises the person for all methods from today. "
    "You can narrow or end that under “Authorisations”."
)


class AccountForm(RowForm[User]):
    """An account without roles, as a customer's user has."""

    password = new_password_field()

    class Meta(RowForm.Meta):
        model = User
        fields = ["name", "post", "username", "email"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.fields["password"].required = False
            self.fields["password"].help_text = _("Leave blank to keep the password.")
            self.fields["is_active"] = forms.BooleanField(
                label=_("May sign in"), required=False, initial=self.instance.is_active
            )

    def _events(self) -> int:
        """A sign-in while the form is open is no edit."""
        edits = AuditEvent.objects.filter(action__in=["created", "changed", "password_set"])
        return edits.about(self.instance).count() if self.instance.pk else 0


class PersonForm(AccountForm):
    field_order = [*AccountForm.Meta.fields, *ROLE_FIELDS]

    class Meta(AccountForm.Meta):
        fields = [*AccountForm.Meta.fields, *ROLE_FIELDS]


class PeopleTable(tables.Table):
    name = tables.Column(linkify=True)
    username = tables.Column()
    post = tables.Column()
    roles = tables.Column(_("Roles"), orderable=False, empty_values=())
    is_active = tables.BooleanColumn(yesno=(_("Yes"), _("No")))

    def render_roles(self, value: list[Role]) -> str:
        return " · ".join(str(role.label) for role in value) or str(_("Customer"))


def people(request: Request) -> HttpResponse:
    request.user.require(Role.ADMINISTRATOR)
    return list_page(
        request,
        User.objects.visible_to(request.user),
        PeopleTable,
        template="laboratory/people.html",
        title=_("People"),
        add="person-add",
        add_label=_("Add a colleague"),
    )


def edit(request: Request, pk: int | None = None) -> HttpResponse:
    request.user.require(Role.ADMINISTRATOR)
    person = get_object_or_404(User.objects.visible_to(request.user), pk=pk) if pk else User()
    return edit_page(
        request,
        AccountForm if person.is_customer else PersonForm,
        person,
        save_person,
        "laboratory/person.html",
        is_locked=pk and is_locked(person),
        intro="" if person.is_customer else ROLES_AUTHORISE,
        title=person.name or _("Add a colleague"),
        back=reverse("people"),
        then=reverse("people"),
    )
