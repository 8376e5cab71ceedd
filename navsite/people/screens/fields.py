"""Form fields for passwords and one-time codes."""

from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _

from navsite.people.second_factor import RECOVERY_LENGTH
from navsite.screens.registry import Text


def own_password_field(label: Text = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "current-password"})
    return forms.CharField(label=label or _("Your password"), strip=False, widget=widget)


def new_password_field(label: Text = "", *, hint: bool = True) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    help_text = _("At least 10 characters.") if hint else ""
    return forms.CharField(label=label or _("Password"), strip=False, widget=widget, help_text=help_text)


class CodeField(forms.CharField):
    """From the app; with `recovery`, a recovery code will do."""

    def __init__(self, *, recovery: bool, autofocus: bool = False) -> None:
        attributes = {"autocomplete": "one-time-code", "autofocus": autofocus, "autocapitalize": "none"}
        shape = rf"\A([0-9]{{6}}|[a-z0-9]{{{RECOVERY_LENGTH}}})\Z" if recovery else r"\A[0-9]{6}\Z"
        super().__init__(
            label=_("Code from the authenticator app"),
            help_text=_("Without the phone, enter one of your recovery codes.") if recovery else "",
            widget=forms.TextInput(attributes),
            validators=[RegexValidator(shape, _("The code has six digits."))],
        )

    def to_python(self, value: Any) -> str:
        """Apps show it as “123 456”, and a recovery code has a hyphen."""
        return "".join(str(super().to_python(value)).replace("-", " ").lower().split())
