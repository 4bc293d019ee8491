"""What an administrator can do for someone who cannot get in."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from laboratory.access.lockout import is_locked
from laboratory.actions import resets, second_factor
from laboratory.actions.people import lift_lockout
from laboratory.models import Role, User
from laboratory.pages.access.fields import own_password_field
from laboratory.pages.context import Request, link_to
from laboratory.pages.forms import form_page, posted, refusals_shown_on


class ConfirmationForm(forms.Form):
    password = own_password_field()


def _person(request: Request, pk: int) -> User:
    request.user.require(Role.ADMINISTRATOR)
    return get_object_or_404(User.objects.visible_to(request.user), pk=pk)


def access(request: Request, pk: int) -> HttpResponse:
    return _access_page(request, _person(request, pk))


def _access_page(request: Request, person: User, link: str = "") -> HttpResponse:
    context = {
        "title": _("Sign-in and tokens"),
        "person": person,
        "is_locked": is_locked(person),
        "tokens": person.tokens.usable().order_by("-pk"),
        "link": link,
    }
    return render(request, "laboratory/access/access.html", context)


@require_POST
def unlock(request: Request, pk: int) -> HttpResponse:
    lift_lockout(request.user, _person(request, pk))
    messages.success(request, _("The lockout has been lifted."))
    return redirect("person-access", pk)


def reset_link(request: Request, pk: int) -> HttpResponse:
    person, form = _person(request, pk), ConfirmationForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            path = resets.hand_over(request.user, person, **form.cleaned_data)
            return _access_page(request, person, link_to(request, path))
    intro = _("Whoever holds the link can choose this person's password.")
    return _ask(request, form, person, _("Make a password link"), intro)


def reset_second_factor(request: Request, pk: int) -> HttpResponse:
    person, form = _person(request, pk), ConfirmationForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            second_factor.reset(request.user, person, **form.cleaned_data)
            messages.success(request, _("Two-step sign-in is off."))
            return redirect("person-access", pk)
    intro = _("Their sign-ins and tokens end, and their password alone will let them in.")
    return _ask(request, form, person, _("Reset two-step sign-in"), intro)


def _ask(
    request: Request, form: ConfirmationForm, person: User, deed: object, intro: object
) -> HttpResponse:
    back = reverse("person-access", args=[person.pk])
    return form_page(
        request, form, above=person.name, title=deed, button=deed, intro=intro, back=back
    )
