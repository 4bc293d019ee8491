from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from certificates.actions import load_signing_key
from certificates.signing import UnusableKey, check_key, current_key, root_certificate_pem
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
    key = fault = None
    try:
        key = current_key()
        check_key()
    except UnusableKey as refusal:
        fault = refusal
    return form_page(
        request, form, "certificates/key.html", title=_("Signing key"), key=key, refusal=fault
    )


@login_not_required
def root_certificate(request: HttpRequest) -> FileResponse:
    return files.attachment(root_certificate_pem(), "root-certificate.crt")
