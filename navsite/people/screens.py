"""Signing in, one's own password, and the administrator's users and audit log."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from navsite.people import services
from navsite.people.models import AuditEntry, User
from navsite.people.roles import ADMINISTRATOR, AUDITOR, CHIEF, EVERYONE
from navsite.screens.actions import Action, attempt
from navsite.screens.forms import ActionForm, RecordForm
from navsite.screens.registry import Menu, Request, page, register
from navsite.screens.resources import Resource

page("sign-in/", "sign-in", None)(LoginView.as_view(template_name="people/sign_in.html"))
page("sign-out/", "sign-out", None)(LogoutView.as_view())


@page("password/", "password", EVERYONE)
def own_password(request: Request) -> HttpResponse:
    user = request.user
    form = PasswordChangeForm(user, request.POST or None)
    if attempt(form, lambda: services.set_password(user, user, form.cleaned_data["new_password1"]))[0]:
        update_session_auth_hash(request, user)
        messages.success(request, _("Password changed"))
        return redirect("home")
    return render(request, "screens/form.html", {"form": form, "title": _("Change password"), "submit": _("Save")})


def _password_field() -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=_("Password"), strip=False, widget=widget, help_text=_("At least 10 characters."))


class UserForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding:
            self.fields["password"] = _password_field()


class PasswordForm(ActionForm):
    password = _password_field()


@register
class Users(Resource):
    model, name, menu, order = User, "users", Menu.SETTINGS, 10
    readers = writers = ADMINISTRATOR
    fields = ("username", "name", "email", "role", "depositary", "all_funds", "funds", "is_active")
    form = UserForm
    columns = ("name", "username", "role", "depositary", "all_funds", "is_active")
    search = ("name", "username", "email")
    filters = ("role", "is_active")
    actions = (
        Action("password", _("Set a password"), ADMINISTRATOR, services.set_password, PasswordForm, done=_("Saved.")),
    )

    def save(self, user: User, form: RecordForm) -> User:
        data = form.cleaned_data
        return services.save_user(user, form.instance, data["funds"], data.get("reason", ""), data.get("password", ""))


@register
class AuditLog(Resource):
    model, name, menu, order = AuditEntry, "audit", Menu.SETTINGS, 80
    readers = ADMINISTRATOR | AUDITOR | CHIEF
    columns = ("at", "user", "event", "fund", "subject", "note")
    search = ("subject", "note", "user__name", "user__username")
    filters = ("event", "fund", "at")
