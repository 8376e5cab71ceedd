"""The first-run page, and the routes that a monitor asks."""

from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from navsite.people import signing_in
from navsite.screens.actions import attempt
from navsite.screens.registry import page
from navsite.serving import first_run, health


@page("health/", "health", None)
@never_cache
def alive(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"status": "ok"})


@page("ready/", "ready", None)
@never_cache
def ready(request: HttpRequest) -> HttpResponse:
    checks = health.checks()
    usable = all(checks[name] for name in health.VITAL)
    status = "ok" if all(checks.values()) else "degraded" if usable else "unavailable"
    return JsonResponse({"status": status, "checks": checks}, status=200 if usable else 503)


class FirstRunForm(forms.Form):
    key = forms.CharField(label=_("Setup key"), help_text=_("The server printed it when it started."))
    name = forms.CharField(label=_("Full name"), max_length=200)
    username = forms.CharField(label=_("Login"), max_length=150)
    email = forms.EmailField(label=_("E-mail"), required=False)
    password = forms.CharField(
        label=_("Password"),
        help_text=_("At least 10 characters."),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    repeated = forms.CharField(label=_("Password again"), strip=False, widget=password.widget)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if first_run.is_setup_key(self["key"].value() or ""):  # it came with the link
            self.fields["key"].widget = forms.HiddenInput()

    def clean_password(self) -> str:
        validate_password(self.cleaned_data["password"])
        return self.cleaned_data["password"]

    def clean(self) -> None:
        if self.cleaned_data.pop("repeated", None) != self.cleaned_data.get("password") and not self.errors:
            self.add_error("repeated", _("The two passwords differ."))


@page("first-run/", "first-run", None)
@never_cache
def first_administrator(request: HttpRequest) -> HttpResponse:
    if not first_run.is_pending():
        return redirect("sign-in")
    form = FirstRunForm(request.POST or None, initial={"key": request.GET.get("key", "")})
    done, administrator = attempt(form, lambda: first_run.create_administrator(**form.cleaned_data))
    if done:
        signing_in.sign_in(request, administrator)
        return redirect("home")
    return render(request, "serving/first_run.html", {"form": form})
