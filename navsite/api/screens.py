"""Tokens, the schema, and its offline documentation."""

import json
from operator import attrgetter

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from navsite.api import tokens
from navsite.api.endpoints import reply
from navsite.api.models import Token
from navsite.api.schema import document
from navsite.facts.fields import DayInput
from navsite.people.passwords import confirm_password
from navsite.people.roles import EVERYONE
from navsite.people.screens.fields import own_password_field
from navsite.screens.actions import Action, attempt
from navsite.screens.columns import Column
from navsite.screens.heading import Link
from navsite.screens.registry import Menu, Request, page, register
from navsite.screens.resources import Resource
from navsite.screens.sent_once import shown_once
from navsite.text import N_, translate

#: Swagger UI has no translations, so the page replaces its words with ours.
_SWAGGER = {
    "Authorize": N_("Enter a token"),
    "Available authorizations": N_("API token"),
    "Authorized": N_("The token is entered"),
    "Logout": N_("Forget the token"),
    "Close": N_("Close the window"),
    "Value:": N_("API token"),
    "Filter by tag": N_("Find a section by its address"),
    "Parameters": N_("Parameters of the request"),
    "No parameters": N_("No parameters"),
    "Name": N_("Name"),
    "Description": N_("Description"),
    "Try it out": N_("Try the request"),
    "Cancel": N_("Cancel"),
    "Reset": N_("Restore the example"),
    "Execute": N_("Send the request"),
    "Clear": N_("Clear the reply"),
    "Request body": N_("Body of the request"),
    "Request URL": N_("Address of the request"),
    "Responses": N_("Replies of the API"),
    "Server response": N_("Reply of the server"),
    "Response body": N_("Body of the reply"),
    "Response headers": N_("Headers of the reply"),
    "Code": N_("Code"),
    "Details": N_("Description"),
    "Media type": N_("Media type"),
    "Example Value": N_("Example of a value"),
    "Edit Value": N_("Edit"),
    "Schema": N_("Schema of the data"),
    "Download": N_("Download"),
}


@page("api/schema/", "api-schema", None)
def schema(request: Request) -> HttpResponse:
    return reply(document("ru" if request.GET.get("language") == "ru" else "en"))


@page("api/docs/", "api-docs", None)
def documentation(request: Request) -> HttpResponse:
    words = {english: translate(ours) for english, ours in _SWAGGER.items()} if get_language() == "ru" else {}
    return render(request, "api/docs.html", {"title": _("API documentation"), "words": json.dumps(words)})


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("What will use it."))
    expires_on = DayInput(label=_("Works through"), required=False)
    password = own_password_field()


@page("tokens/issue/", "token-issue", EVERYONE)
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
        "back": above[0].url,
        "secret": secret,
    }
    if done:
        return shown_once(render(request, "api/issued.html", context))
    return render(request, "screens/form.html", context)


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
        Action(
            "revoke",
            _("Revoke the token"),
            EVERYONE,
            tokens.revoke,
            when=lambda user, token: not token.revoked_at,
            explanation=_("The program that uses it loses access at once. This cannot be undone."),
        ),
    )
