"""A person's own page: their password, their second factor and their API tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from laboratory.actions import people as actions
from laboratory.models import ApiToken
from laboratory.pages.access.fields import new_password_field, own_password_field
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on


class PasswordForm(forms.Form):
    current_password = own_password_field(_("Current password"))
    password = new_password_field(_("New password"))


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Token name"), max_length=60, help_text=_("The program that will use it.")
    )
    days = forms.IntegerField(label=_("Days until it expires"), initial=90)
    password = own_password_field()


def account(request: Request) -> HttpResponse:
    form = PasswordForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            person = actions.change_password(request.user, **form.cleaned_data)
            update_session_auth_hash(request, person)
            messages.success(request, _("Your password has been changed."))
            return redirect("account")
    return _account_page(request, form)


def add_token(request: Request) -> HttpResponse:
    form = TokenForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            token = actions.create_own_token(request.user, **form.cleaned_data)
            return _account_page(request, PasswordForm(), new_token=token)
    return form_page(
        request, form, title=_("Make a token"), button=_("Make a token"), back=reverse("account")
    )


@require_POST
def revoke_token(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(ApiToken.objects.visible_to(request.user), pk=pk)
    actions.revoke_token(request.user, token)
    messages.success(request, _("The token no longer works."))
    is_own = token.user_id == request.user.pk
    return redirect("account") if is_own else redirect("person-access", token.user_id)


def _account_page(request: Request, form: PasswordForm, **context: Any) -> HttpResponse:
    tokens = request.user.tokens.usable().order_by("-pk")
    return form_page(
        request,
        form,
        "laboratory/access/account.html",
        title=_("My account"),
        tokens=tokens,
        **context,
    )
