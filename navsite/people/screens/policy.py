"""The administrator's rules for signing in: those in force, above the list of their changes."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from navsite.people import services
from navsite.people.models import SignInPolicy
from navsite.people.roles import ADMINISTRATOR, AUDITOR
from navsite.screens.actions import Action
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource

RULES = ("second_factor_required", "idle_minutes", "session_hours")
_FIELDS = forms.fields_for_model(SignInPolicy, (*RULES, "reason"))


class PolicyForm(ActionForm):
    second_factor_required, idle_minutes, session_hours, reason = _FIELDS.values()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = forms.model_to_dict(SignInPolicy.in_force(), RULES)


@register
class SignInRules(Resource):
    model, name, menu, order = SignInPolicy, "sign-in-rules", Menu.SETTINGS, 15
    readers = ADMINISTRATOR | AUDITOR
    columns = ("at", "user", *RULES, "reason")
    list_template = "people/policy.html"
    actions = (
        Action(
            "change",
            _("Change the sign-in rules"),
            ADMINISTRATOR,
            services.set_policy,
            PolicyForm,
            done=_("Saved."),
            on_list=True,
            primary=True,
        ),
    )

    def list_context(self, request: Request, rows: QuerySet[Any]) -> dict[str, Any]:
        policy, shown = SignInPolicy.in_force(), [column for column in self.list_columns if column.name in RULES]
        return {"card": [(column.label, column.cell(policy, request.user)) for column in shown]}
