"""Form fields for passwords and one-time codes."""

from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _

from navsite.screens.registry import Text


def own_password_field(label: Text = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "current-password"})
    return forms.CharField(label=label or _("Your password"), strip=False, widget=widget)


def new_password_field(label: Text = "", *, hint: bool = True) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    help_text = _("At least 10 characters.") if hint else ""
    return forms.CharField(label=label or _("Password"), strip=False, widget=widget, help_text=help_text)


class CodeField(forms.CharField):
    default_validators = [RegexValidator(r"\A[0-9]{6}\Z", _("The code has six digits."))]

    def __init__(self, *, autofocus: bool = False) -> None:
        attributes = {"autocomplete": "one-time-code", "inputmode": "numeric", "autofocus": autofocus}
        super().__init__(label=_("Code from the authenticator app"), widget=forms.TextInput(attributes))

    def to_python(self, value: Any) -> str:
        """Apps show it as “123 456”."""
        return "".join(str(super().to_python(value)).split())
