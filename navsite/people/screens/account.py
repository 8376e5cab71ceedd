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
    old_password = own_password_field(_("Current password"))
    new_password1 = new_password_field(_("New password"))
    new_password2 = new_password_field(_("Password again"), hint=False)

    def clean(self) -> None:
        if not self.errors and self.cleaned_data["new_password1"] != self.cleaned_data["new_password2"]:
            self.add_error("new_password2", _("The two passwords differ."))


class ProofForm(forms.Form):
    password = own_password_field()
    code = CodeField(recovery=True)


class SetupForm(ProofForm):
    code = CodeField(recovery=False)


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
    return _manage_app(request) if second_factor.is_on(request.user) else _set_app_up(request)


def _set_app_up(request: Request) -> HttpResponse:
    user, form = request.user, SetupForm(request.POST or None)
    key = request.session.setdefault(NEW_KEY, random_hex())
    done, codes = attempt(form, lambda: second_factor.turn_on(user, key, **form.cleaned_data))
    if done:
        del request.session[NEW_KEY]
        update_session_auth_hash(request, user)
        messages.success(request, _("Sign-in with a code turned on"))
        return _show_once(request, codes)
    setup = {"picture": second_factor.picture(user, key), "key": second_factor.spelled(key)}
    return _app_page(request, form=form, policy=SignInPolicy.in_force(), **setup)


def _manage_app(request: Request) -> HttpResponse:
    """The button says what is wanted, so that sending “turn on” twice changes nothing."""
    user, form = request.user, ProofForm(request.POST or None)
    if "off" in request.POST and attempt(form, lambda: second_factor.turn_off(user, **form.cleaned_data))[0]:
        return _done(request, _("Sign-in with a code turned off"))
    if "renew" in request.POST:
        done, codes = attempt(form, lambda: second_factor.renew_recovery_codes(user, **form.cleaned_data))
        if done:
            return _show_once(request, codes)
    return _app_page(request, form=form, left=second_factor.recovery_codes_left(user))


def _app_page(request: Request, **context: object) -> HttpResponse:
    return render(request, "people/second_factor.html", {"title": _("Sign-in with a code"), **context})


def _show_once(request: Request, codes: list[str]) -> HttpResponse:
    return render(request, "people/recovery_codes.html", {"title": _("Recovery codes"), "codes": codes})
