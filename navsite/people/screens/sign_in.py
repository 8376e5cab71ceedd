"""Signing in and out. Nobody is signed in until both the password and, if they use one, the code are right."""

import time

from django import forms
from django.contrib import messages
from django.contrib.auth.forms import UsernameField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from navsite.people import second_factor, signing_in
from navsite.people.models import User
from navsite.people.screens.fields import CodeField, own_password_field
from navsite.screens.actions import attempt
from navsite.screens.registry import page
from navsite.text import Message

#: In the session, between the two steps: the user, their session hash, the time, and where they were going.
HALFWAY = "halfway"
SECONDS_FOR_THE_CODE = 300


class SignInForm(forms.Form):
    username = UsernameField(label=_("Login"), max_length=150, widget=forms.TextInput({"autofocus": True}))
    password = own_password_field(_("Password"))


class CodeForm(forms.Form):
    code = CodeField(recovery=True, autofocus=True)


def _destination(request: HttpRequest) -> str:
    wanted = request.POST.get("next") or request.GET.get("next", "")
    return wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else "/"


@page("sign-in/", "sign-in", None)
@sensitive_post_parameters()
def password_step(request: HttpRequest) -> HttpResponse:
    form, destination = SignInForm(request.POST or None), _destination(request)
    done, user = attempt(form, lambda: signing_in.check_password(request, **form.cleaned_data))
    if not done:
        return render(request, "people/sign_in.html", {"form": form, "next": destination})
    if second_factor.is_on(user):
        request.session.cycle_key()
        request.session[HALFWAY] = [user.pk, user.get_session_auth_hash(), time.time(), destination]
        return redirect("sign-in-code")
    signing_in.sign_in(request, user)
    return signing_in.remember_browser(request, user, redirect(destination))


@page("sign-in/code/", "sign-in-code", None)
@sensitive_post_parameters()
def code_step(request: HttpRequest) -> HttpResponse:
    pk, session_hash, began, destination = request.session.get(HALFWAY, [None, "", 0, ""])
    user = User.objects.filter(pk=pk, is_active=True).first()
    if not user or user.get_session_auth_hash() != session_hash or time.time() - began > SECONDS_FOR_THE_CODE:
        return redirect("sign-in")
    form = CodeForm(request.POST or None)
    if not attempt(form, lambda: signing_in.check_code(request, user, form.cleaned_data["code"]))[0]:
        return render(request, "people/sign_in.html", {"form": form})
    del request.session[HALFWAY]
    signing_in.sign_in(request, user)
    if len(form.cleaned_data["code"]) == second_factor.RECOVERY_LENGTH:
        left = second_factor.recovery_codes_left(user)
        messages.warning(request, str(Message("You signed in with a recovery code. Codes left: {left}.", left=left)))
    return signing_in.remember_browser(request, user, redirect(destination))


@page("sign-out/", "sign-out", None)
@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    signing_in.sign_out(request)
    return redirect("sign-in")
