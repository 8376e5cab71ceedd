"""Tokens, the schema, and its offline documentation."""

from operator import attrgetter

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from navsite.api import tokens
from navsite.api.endpoints import reply
from navsite.api.models import Token
from navsite.api.schema import document
from navsite.facts.fields import DayInput
from navsite.people.passwords import confirm_password
from navsite.people.roles import EVERYONE
from navsite.screens.actions import Action, attempt
from navsite.screens.columns import Column
from navsite.screens.heading import Link
from navsite.screens.registry import Menu, Request, page, register
from navsite.screens.resources import Resource


@page("api/schema/", "api-schema", None)
def schema(request: Request) -> HttpResponse:
    return reply(document())


@page("api/docs/", "api-docs", None)
def documentation(request: Request) -> HttpResponse:
    return render(request, "api/docs.html")


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("What will use it."))
    expires_on = DayInput(label=_("Works through"), required=False)
    password = forms.CharField(label=_("Your password"), strip=False, widget=forms.PasswordInput)


@page("tokens/issue/", "token-issue", EVERYONE)
@never_cache
def issue(request: Request) -> HttpResponse:
    """Only in the browser, so that a token cannot breed others."""
    form, above = TokenForm(request.POST or None), [Link(_("API tokens"), reverse("tokens:list"))]

    def work() -> str:
        confirm_password(request.user, form.cleaned_data["password"])
        return tokens.issue(request.user, form.cleaned_data["name"], form.cleaned_data["expires_on"])

    done, secret = attempt(form, work)
    context = {
        "title": _("Issue a token"),
        "submit": _("Issue a token"),
        "above": above,
        "form": form,
        "secret": secret,
    }
    return render(request, "api/issued.html" if done else "screens/form.html", context)


@register
class Tokens(Resource):
    model, name, menu, order, readers = Token, "tokens", Menu.SETTINGS, 70, EVERYONE
    columns = (
        "name",
        "user",
        Column("state", _("Status"), attrgetter("state"), "state"),
        "created_at",
        "expires_on",
        "last_used_on",
    )
    list_template = "api/tokens.html"
    empty_hint = _("A token lets a program do what you can do, through the REST API.")
    actions = (
        Action("revoke", _("Revoke the token"), EVERYONE, tokens.revoke, when=lambda user, token: not token.revoked_at),
    )
