"""The fields in which people say who they are, and prove it."""

from typing import Any

from django import forms
from django.contrib.auth.forms import UsernameField
from django.utils.translation import gettext_lazy as _

APP_OR_RECOVERY = _("The six digits in your authenticator app, or one of your recovery codes.")


def username_field(**attributes: Any) -> forms.CharField:
    return UsernameField(label=_("User name"), max_length=150, widget=forms.TextInput(attributes))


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


def code_field(help_text: Any, **attributes: Any) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "one-time-code", **attributes})
    return forms.CharField(label=_("Code"), max_length=40, widget=widget, help_text=help_text)
