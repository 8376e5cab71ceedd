"""Where an administrator lands, and adding a depositary in one form."""

from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from navsite.api.queries import query
from navsite.people.models import User
from navsite.people.roles import ADMINISTRATOR
from navsite.people.screens.fields import new_password_field
from navsite.people.screens.users import Users
from navsite.screens.actions import Action
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Menu, Request, add_action, page
from valuation.onboarding import installation
from valuation.onboarding.steps import progress

TITLE = _("Setting up")


@page("setup/", "setup", ADMINISTRATOR, title=TITLE, menu=Menu.SETTINGS, order=1, home_of=ADMINISTRATOR)
def setup(request: Request) -> HttpResponse:
    return render(request, "onboarding/setup.html", {"title": TITLE} | progress(installation.steps()))


@query(None, "setup", TITLE, ADMINISTRATOR)
def setup_json(user: User) -> dict[str, Any]:
    return {"steps": [step.as_json() for step in installation.steps()]}


class DepositaryForm(ActionForm):
    name = forms.CharField(label=_("Name of the depositary"), max_length=500)
    code = forms.CharField(label=_("Code"), max_length=64, help_text=_("A short name by which files refer to it."))
    inn = forms.CharField(label=_("INN"), max_length=20, required=False)
    person = forms.CharField(label=_("Full name of its employee"), max_length=200)
    username = forms.CharField(label=_("Login"), max_length=150)
    password = new_password_field()
    email = forms.EmailField(label=_("E-mail"), required=False)

    def clean_password(self) -> str:
        validate_password(self.cleaned_data["password"])
        return self.cleaned_data["password"]


add_action(
    Users,
    Action(
        "add-depositary",
        _("Add a depositary"),
        ADMINISTRATOR,
        installation.add_depositary,
        DepositaryForm,
        explanation=_("Its employee will see only the approved NAVs of funds whose cards name this depositary."),
        done=_("Saved."),
        on_list=True,
    ),
)
