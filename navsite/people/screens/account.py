"""A user's own password and authenticator app. Only in the browser, so that a token cannot take an account over."""

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django_otp.util import random_hex

from navsite.people import second_factor, services
from navsite.people.models import SignInPolicy
from navsite.people.passwords import confirm_password
from navsite.people.roles import EVERYONE
from navsite.people.screens.fields import CodeField, new_password_field, own_password_field
from navsite.screens.actions import attempt
from navsite.screens.registry import Request, Text, page

#: In the session: the key that is being set up, so that a mistyped code does not mean scanning again.
NEW_KEY = "new_key"


class PasswordChangeForm(forms.Form):
    old_password = own_password_field()
    new_password1 = new_password_field(_("New password"))
    new_password2 = new_password_field(_("Password again"), hint=False)

    def clean(self) -> None:
        if not self.errors and self.cleaned_data["new_password1"] != self.cleaned_data["new_password2"]:
            self.add_error("new_password2", _("The two passwords differ."))


class ProofForm(forms.Form):
    password = own_password_field()
    code = CodeField()


def _done(request: Request, message: Text) -> HttpResponse:
    """This session goes on, though the others have ended."""
    update_session_auth_hash(request, request.user)
    messages.success(request, message)
    return redirect("home")


@page("password/", "password", EVERYONE)
def own_password(request: Request) -> HttpResponse:
    user, form = request.user, PasswordChangeForm(request.POST or None)

    def change() -> None:
        confirm_password(user, form.cleaned_data["old_password"])
        services.set_password(user, user, form.cleaned_data["new_password1"])

    if attempt(form, change)[0]:
        return _done(request, _("Password changed"))
    return render(request, "screens/form.html", {"form": form, "title": _("Change password"), "submit": _("Save")})


@page("second-factor/", "second-factor", EVERYONE)
def own_second_factor(request: Request) -> HttpResponse:
    user, form = request.user, ProofForm(request.POST or None)
    context = {"form": form, "title": _("Sign-in with a code"), "policy": SignInPolicy.in_force()}
    # The form says which way it goes, so that sending “turn on” twice cannot turn it off.
    if second_factor.is_on(user):
        if "off" in request.POST and attempt(form, lambda: second_factor.turn_off(user, **form.cleaned_data))[0]:
            return _done(request, _("Sign-in with a code turned off"))
        return render(request, "people/second_factor.html", context)
    key = request.session.setdefault(NEW_KEY, random_hex())
    if attempt(form, lambda: second_factor.turn_on(user, key, **form.cleaned_data))[0]:
        del request.session[NEW_KEY]
        return _done(request, _("Sign-in with a code turned on"))
    setup = {"picture": second_factor.picture(user, key), "key": second_factor.spelled(key)}
    return render(request, "people/second_factor.html", context | setup)
