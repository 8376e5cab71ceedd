"""Contracts, their schedules, and changes in their terms."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from funds import contracts
from funds.ledger.contracts import LEASES, SHAPES, ContractKind
from funds.models.contracts import PERIODS, Contract, ContractChange, ContractFlow, RentForecast
from funds.screens.common import FUND_CODE, BooksForm, card_of
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource

_C = ContractKind


class ContractForm(BooksForm):
    starts_with = {"currency": "RUB", "period_months": 1}
    shapes = SHAPES
    hints = {
        "amount": {
            (_C.DEPOSIT, _C.LOAN, _C.REPO, _C.REVERSE_REPO): _("The principal. It enters the NAV with its payment."),
            LEASES: _("The rent for one period."),
            (_C.MINIMUM_BALANCE,): _("The balance that is kept."),
            (_C.SECURITIES_LENT, _C.SECURITIES_BORROWED): _("The sum on which the fee runs."),
            (_C.PROPERTY,): _("What it cost. The NAV takes the appraiser's value."),
        },
        "end": {
            tuple(kind for kind in _C if kind not in (*LEASES, _C.PROPERTY)): _("If blank, on demand."),
            LEASES: _("If blank, with no fixed term."),
            (_C.PROPERTY,): _("The day it left the fund, if it has."),
        },
        "rate": {(_C.LEASE,): _("The capitalisation rate, if one is known.")},
    }


class ScheduleForm(ActionForm):
    months = forms.TypedChoiceField(label=_("Interest period"), choices=PERIODS, coerce=int)
    month_ends = forms.BooleanField(label=_("Pay on the last day of each calendar period"), required=False)
    instalments = forms.BooleanField(label=_("Repay the principal in equal parts"), required=False)


class TermsForm(ActionForm):
    """Asks only for the terms that this kind of contract has."""

    _terms = forms.fields_for_model(ContractChange, ["date", "agreed_on", "end", "rate", "early_rate", "rent"])
    date, agreed_on, end, rate, early_rate, rent = _terms.values()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.row:
            asked = ["date", "agreed_on", *ContractChange.changeable(self.row.kind)]
            self.fields = {name: self.fields[name] for name in asked}


@register
class Contracts(Resource):
    model, menu, order, form = Contract, Menu.BOOKS, 32, ContractForm
    columns = ("code", FUND_CODE, "kind", "counterparty", "amount", "currency", "start", "end", "rate")
    shown = card_of(Contract)
    search = ("code", "number", "counterparty__name", "description")
    filters = ("kind", "purpose", "end")
    shown_on = ("fund", "counterparty")
    searched_globally = True
    empty_hint = _("Add a deposit, a loan, a lease or an invoice. Its interest or rent then accrues by itself.")
    actions = (
        Action(
            "change-terms",
            _("Change the terms"),
            ContractChange.writers,
            contracts.change_terms,
            TermsForm,
            explanation=_("For an amendment, an extension or an early end. NAVs before its date stay as they are."),
            done=_("The new terms are recorded."),
        ),
        Action(
            "draw-up-schedule",
            _("Draw up the schedule"),
            ContractFlow.writers,
            contracts.draw_up_schedule,
            ScheduleForm,
            when=lambda user, row: contracts.takes_schedule(row),
            explanation=_("Without a schedule, all is due at the end. Check the result against the contract."),
            done=_("The schedule is drawn up."),
        ),
    )


@register
class ContractFlows(Resource):
    model = ContractFlow
    columns = ("date", "contract", "principal", "interest", "agreed_on")
    filters = ("date",)
    totals = ("principal", "interest")
    shown_on = ("contract",)
    empty_hint = _("Without a schedule, all is due at the end, and rent follows the terms of the lease.")

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind != ContractKind.PROPERTY


@register
class ContractChanges(Resource):
    model = ContractChange
    columns = ("date", "contract", "end", "rate", "early_rate", "rent", "agreed_on")
    shown_on = ("contract",)
    empty_hint = _("The terms have not been changed.")

    def is_tab_of(self, parent: Any) -> bool:
        return bool(ContractChange.changeable(parent.kind))


@register
class RentForecasts(Resource):
    model = RentForecast
    columns = (
        "date",
        "contract",
        replace(Column.of(RentForecast, "year"), style=""),
        "annual_rent",
        "asset_value",
        "multiplier",
    )
    shown = columns
    shown_on = ("contract",)
    empty_hint = _("Enter the rent expected for each year, or one forecast for all years.")

    def is_tab_of(self, parent: Any) -> bool:
        return bool(parent.rent_unset_from)
