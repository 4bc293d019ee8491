import time

from django import forms
from django.contrib.auth import login, logout
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from laboratory.actions import sign_in as actions
from laboratory.models import User
from laboratory.pages.access.fields import (
    APP_OR_RECOVERY,
    code_field,
    own_password_field,
    username_field,
)
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on
from laboratory.web.throttling import address_of, throttled

HALF_WAY = "awaiting_code"  # in the session, between the password and the code
SECONDS_FOR_THE_CODE = 600


class SignInForm(forms.Form):
    username = username_field(autofocus=True)
    password = own_password_field(_("Password"))


class CodeForm(forms.Form):
    code = code_field(APP_OR_RECOVERY, autofocus=True)


def begin(request: HttpRequest, person: User) -> None:
    """Signs in someone who has proved who they are."""
    actions.record_sign_in(person, address_of(request))
    request.session.pop(HALF_WAY, None)
    login(request, person)


@login_not_required
def sign_in(request: Request) -> HttpResponse:
    return _check_password(request) if request.method == "POST" else _page(request, SignInForm())


@throttled
def _check_password(request: Request) -> HttpResponse:
    form = SignInForm(request.POST)
    if form.is_valid():
        with refusals_shown_on(form):
            person = actions.check_password(**form.cleaned_data, address=address_of(request))
            if not person.has_second_factor:
                begin(request, person)
                return redirect(_next(request))
            request.session.cycle_key()
            request.session[HALF_WAY] = {
                "person": person.pk,
                "proof": person.get_session_auth_hash(),
                "until": time.time() + SECONDS_FOR_THE_CODE,
                "next": _next(request),
            }
            return redirect("login-code")
    return _page(request, form)


def _page(request: Request, form: SignInForm) -> HttpResponse:
    words = {"title": _("Sign in"), "button": _("Sign in")}
    return form_page(request, form, "laboratory/access/login.html", next=_next(request), **words)


def _next(request: Request) -> str:
    wanted = request.POST.get("next") or request.GET.get("next", "")
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
    return wanted if is_ours and wanted.isprintable() and len(wanted) < 1000 else reverse("home")


@login_not_required
@throttled
def second_step(request: Request) -> HttpResponse:
    begun = request.session.get(HALF_WAY, {})
    person = User.objects.filter(pk=begun.get("person"), is_active=True).first()
    if (
        not person
        or begun["proof"] != person.get_session_auth_hash()
        or begun["until"] < time.time()
    ):
        return redirect("login")
    form = CodeForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            actions.check_code(person, form.cleaned_data["code"], address_of(request))
            begin(request, person)
            return redirect(begun["next"])
    return form_page(
        request,
        form,
        "laboratory/access/door.html",
        title=_("Enter your code"),
        button=_("Sign in"),
        back=reverse("login"),
    )


@login_not_required
@require_POST
def sign_out(request: Request) -> HttpResponse:
    if request.user.is_authenticated:
        actions.record_sign_out(request.user)
    logout(request)
    return redirect("login")
