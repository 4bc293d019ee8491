from contextlib import suppress

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from certificates.actions import load_signing_key, rotate_signing_key
from certificates.signing import UnusableKey, current_key
from laboratory import files
from laboratory.models import Role
from laboratory.pages.context import Request
from laboratory.pages.forms import form_page, posted, refusals_shown_on


class KeyForm(forms.Form):
    file = forms.FileField(label=_("PKCS#12 file"), widget=forms.FileInput({"accept": ".p12,.pfx"}))
    passphrase = forms.CharField(
        label=_("Passphrase"),
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )


def signing_key(request: Request) -> HttpResponse:
    request.user.require(Role.ADMINISTRATOR)
    form = KeyForm(**posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            pkcs12 = files.read_upload(form.cleaned_data["file"], "file")
            load_signing_key(request.user, pkcs12, form.cleaned_data["passphrase"])
            messages.success(request, _("New certificates will be signed with this key."))
            return redirect("signing-key")
    key = None
    with suppress(UnusableKey):  # the page's warning tells of it
        key = current_key()
    return form_page(
        request,
        form,
        "certificates/key.html",
        title=_("Signing key"),
        key=key,
        is_stamped=bool(settings.TIMESTAMP_URL),
    )


@require_POST
def rotate(request: Request) -> HttpResponse:
    rotate_signing_key(request.user)
    messages.success(request, _("New certificates will be signed with this key."))
    return redirect("signing-key")
