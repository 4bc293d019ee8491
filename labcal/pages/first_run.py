from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _

from labcal.founding import first_run_token, set_up
from laboratory.models import Lab
from laboratory.models.lab import time_zones
from laboratory.pages.access.fields import new_password_field, username_field
from laboratory.pages.access.sign_in import begin
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on


class FirstRunForm(forms.Form):
    lab_name = forms.CharField(label=_("The lab's name"), max_length=100)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones, initial=Lab().time_zone)
    address = forms.CharField(label=_("The lab's address"), max_length=200)
    name = forms.CharField(label=_("Your full name"), max_length=60)
    username = username_field()
    password = new_password_field()


@login_not_required
def first_run(request: Request, token: str) -> HttpResponse:
    if Lab.objects.exists() or not constant_time_compare(token, first_run_token()):
        raise Http404
    form = FirstRunForm(**posted(request))
    if form.is_valid():
        person = dict(form.cleaned_data)
        profile = {
            "name": person.pop("lab_name"),
            "address": person.pop("address"),
            "time_zone": person.pop("time_zone"),
        }
        with refusals_shown_on(form):
            begin(request, set_up(profile, person))
            return redirect("home")
    return form_page(
        request,
        form,
        title=_("Set up your lab"),
        intro=_("You will be its administrator. All of this can be changed later."),
        button=_("Set up the lab"),
    )
