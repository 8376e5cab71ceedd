"""Funds, accounts and counterparties."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from funds import services
from funds.ledger.kinds import CounterpartyKind
from funds.models import Account, Counterparty, Fund
from funds.models.funds import ONLY_BY_RECLASSIFYING
from funds.rules import presets
from funds.screens.common import BooksForm, card_of
from navsite.people.access import Guarded
from navsite.people.models import User
from navsite.people.roles import CHIEF, COMPANY, EVERYONE
from navsite.screens.actions import Action
from navsite.screens.forms import ReasonForm, RecordForm
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource


def preset_choices() -> list[tuple[str, str]]:
    return [("", ""), *((name, presets.load(name).title) for name in presets.names())]


class FundForm(BooksForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding:
            self.fields["ruleset"] = forms.ChoiceField(
                label=_("Ruleset"), choices=preset_choices, help_text=_("A preset to start from. It can be amended.")
            )
            self.order_fields(["code", "name", "kind", "ruleset", "formed_on", "first_nav_date"])
        self.fields["first_nav_date"].help_text = _(
            "For a fund that has been kept in other books: the first date whose NAV you will calculate here. "
            "Leave it blank for a new fund."
        )
        for name in self.instance.sealed_fields():
            self.fields[name].help_text = ONLY_BY_RECLASSIFYING


class ReclassifyingForm(ReasonForm):
    kind, parent = forms.fields_for_model(Fund, ["kind", "parent"]).values()
    field_order = ["kind", "parent", "reason"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.row:
            self.initial = forms.model_to_dict(self.row, ["kind", "parent"])


@register
class Funds(Resource):
    model, menu, order = Fund, Menu.BOOKS, 10
    readers, form, searched_globally = EVERYONE, FundForm, True
    columns = ("code", "name", "kind", "depositary", "formed_on")
    shown = card_of(Fund)
    search = ("code", "name")
    filters = ("kind",)
    main_tabs = ("navs", "fund-positions", "operations", "fund-statements", "contracts", "fund-fees", "rulesets")
    empty_hint = _("Add a fund, or ask an administrator to assign one to you.")
    actions = (
        Action(
            "reclassify",
            _("Change the kind or the pension fund"),
            CHIEF,
            services.reclassify,
            ReclassifyingForm,
            lambda user, fund: bool(fund.sealed_fields()) and fund.parent_id in {None, *user.fund_ids},
            _(
                "This corrects the fund's card for all dates, past ones too. Approved NAVs stay sealed; "
                "those that it would change, a pension fund's total among them, are reported for recalculation."
            ),
            _("Saved."),
        ),
    )

    def save(self, user: User, form: RecordForm) -> Guarded:
        if preset := form.cleaned_data.get("ruleset"):
            return services.create_fund(user, form.instance, presets.load(preset), preset)
        return super().save(user, form)


@register
class Accounts(Resource):
    model, menu, order, form = Account, Menu.BOOKS, 30, BooksForm
    columns = ("code", "fund", "kind", "counterparty", "currency", "number")
    search = ("code", "number", "counterparty__name")
    shown_on = ("fund",)
    empty_hint = _("Add each bank and broker account. Its balance then follows from the operations.")


_K = CounterpartyKind
_BUSINESSES = (_K.COMPANY, _K.BANK, _K.BROKER)


class CounterpartyForm(BooksForm):
    only_for = {
        **dict.fromkeys(("bik", "bank_number"), (_K.BANK,)),
        **dict.fromkeys(("sme_register", "spv_of", "approved_insurer"), (_K.COMPANY,)),
        **dict.fromkeys(("okved", "revenue", "revenue_undisclosed", "group"), _BUSINESSES),
        **dict.fromkeys(("legal_form", "kpp"), (*_BUSINESSES, _K.STATE, _K.REGION)),
    }

    def kinds_of(self, name: str) -> list[str]:
        return list(self.only_for.get(name, ()))


@register
class Counterparties(Resource):
    model, menu, order, form = Counterparty, Menu.REFERENCE, 10, CounterpartyForm
    readers, searched_globally = COMPANY, True
    columns = ("name", "code", "kind", "country", "inn")
    shown = card_of(Counterparty)
    main_tabs = ("counterparty-credit", "contracts", "securities", "credit-events", "risk-tasks", "history")
    empty_hint = _("Add the banks, brokers, issuers and tenants that the funds deal with, or load a table of them.")
    search = ("code", "name", "inn")
    filters = ("kind",)
