from typing import Any

import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from laboratory.actions.people import change_password, create_token, save_person
from laboratory.models import Role, User
from laboratory.pages.context import Request
from laboratory.pages.forms import RowForm, edit_page, form_page, posted, refusals_shown_on
from laboratory.pages.lists import list_page

ROLE_FIELDS = [f"is_{role}" for role in Role]


def new_password_field(label: Any = _("Password")) -> forms.CharField:  # noqa: B008
    return forms.CharField(
        label=label,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text=_("At least 8 characters, and not a common password."),
    )


def own_password_field(label: Any = _("Your password")) -> forms.CharField:  # noqa: B008
    widget = forms.PasswordInput({"autocomplete": "current-password"})
    return forms.CharField(label=label, strip=False, widget=widget)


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


class PersonForm(AccountForm):
    field_order = [*AccountForm.Meta.fields, *ROLE_FIELDS]

    class Meta(AccountForm.Meta):
        fields = [*AccountForm.Meta.fields, *ROLE_FIELDS]


class PasswordForm(forms.Form):
    current_password = own_password_field(_("Current password"))
    password = new_password_field(_("New password"))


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
        title=person.name or _("Add a colleague"),
        back=reverse("people"),
        then=reverse("people"),
    )


def account(request: Request) -> HttpResponse:
    form = PasswordForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            update_session_auth_hash(request, change_password(request.user, **form.cleaned_data))
            messages.success(request, _("Your password has been changed."))
            return redirect("account")
    return _account_page(request, form)


@require_POST
def add_token(request: Request) -> HttpResponse:
    return _account_page(request, PasswordForm(), token=create_token(request.user, request.user))


def _account_page(request: Request, form: PasswordForm, token: str = "") -> HttpResponse:
    return form_page(request, form, "laboratory/account.html", title=_("My account"), token=token)
