from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from laboratory import mail
from laboratory.actions import resets
from laboratory.pages.access.fields import new_password_field
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on
from laboratory.web.throttling import throttled


class ForgottenForm(forms.Form):
    name_or_email = forms.CharField(label=_("User name or e-mail"), max_length=254)


class NewPasswordForm(forms.Form):
    password = new_password_field(_("New password"))


@login_not_required
@throttled
def forgotten(request: Request) -> HttpResponse:
    title = _("Forgotten password")
    if not mail.is_set_up():
        return render(request, "laboratory/access/no_mail.html", {"title": title})
    form = ForgottenForm(**posted(request))
    if form.is_valid():
        resets.ask_by_mail(**form.cleaned_data)
        messages.info(
            request,
            _(
                "If that account has an e-mail address, a link is on its way. "
                "If none arrives, ask the lab's administrator for one."
            ),
        )
        return redirect("login")
    return form_page(
        request,
        form,
        "laboratory/access/door.html",
        title=title,
        button=_("Send me a link"),
        back=reverse("login"),
    )


@login_not_required
@throttled
def reset(request: Request, pk: int, token: str) -> HttpResponse:
    person, form = resets.holder_of(pk, token), NewPasswordForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            resets.reset_password(person, token, **form.cleaned_data)
            messages.success(request, _("Your password has been changed. Sign in with it."))
            return redirect("login")
    return form_page(
        request,
        form,
        "laboratory/access/door.html",
        title=_("Choose a new password"),
        intro=_("This is for the user %(username)s, whose sign-ins and API tokens will end.")
        % {"username": person.username},
        button=_("Change password"),
    )
