import segno
from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from laboratory.access import codes
from laboratory.actions import second_factor as actions
from laboratory.pages.access.fields import APP_OR_RECOVERY, code_field, own_password_field
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on

SEED = "second_factor_seed"  # in the session, until the app has shown that it has the key


class TurnOnForm(forms.Form):
    code = code_field(_("The six digits that the app now shows."), inputmode="numeric")
    password = own_password_field()


class TurnOffForm(forms.Form):
    code = code_field(APP_OR_RECOVERY)
    password = own_password_field()


def turn_on(request: Request) -> HttpResponse:
    if request.user.has_second_factor:
        return redirect("account")
    seed, form = request.session.setdefault(SEED, codes.new_seed()), TurnOnForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            person, recovery = actions.turn_on(request.user, seed, **form.cleaned_data)
            del request.session[SEED]
            update_session_auth_hash(request, person)
            context = {"title": _("Keep your recovery codes"), "codes": recovery}
            return render(request, "laboratory/access/recovery_codes.html", context)
    qr_code = segno.make(codes.key_to_scan(seed, request.user))
    return form_page(
        request,
        form,
        "laboratory/access/second_factor.html",
        title=_("Turn on two-step sign-in"),
        qr_code=qr_code.svg_data_uri(scale=4, light="white"),
        key=codes.key_to_type(seed),
        button=_("Turn on"),
        back="" if request.user.owes_second_factor else reverse("account"),
    )


def turn_off(request: Request) -> HttpResponse:
    if not request.user.has_second_factor:
        return redirect("account")
    form = TurnOffForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            actions.turn_off(request.user, **form.cleaned_data)
            messages.success(request, _("Two-step sign-in is off."))
            return redirect("account")
    return form_page(
        request,
        form,
        title=_("Turn off two-step sign-in"),
        intro=_("To move to a new phone, or for new recovery codes, turn it off and on again."),
        button=_("Turn off"),
        back=reverse("account"),
    )
