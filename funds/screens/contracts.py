"""Contracts, their schedules, and changes in their terms."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from funds import contracts
from funds.ledger.contracts import ContractKind
from funds.models.contracts import PERIODS, Contract, ContractChange, ContractFlow, RentForecast
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.forms import ActionForm, RecordForm
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource


class ContractForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding:
            self.initial = {"currency": "RUB", "period_months": 1} | {k: v for k, v in self.initial.items() if v}


class ScheduleForm(ActionForm):
    months = forms.TypedChoiceField(label=_("Interest period"), choices=PERIODS, coerce=int)
    month_ends = forms.BooleanField(label=_("Pay on the last day of each calendar period"), required=False)
    instalments = forms.BooleanField(label=_("Repay the principal in equal parts"), required=False)


class TermsForm(ActionForm):
    """Asks only for the terms that this kind of contract has."""

    _terms = forms.fields_for_model(ContractChange, ["date", "end", "rate", "early_rate", "rent"])
    date, end, rate, early_rate, rent = _terms.values()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.row:
            asked = ["date", *ContractChange.changeable(self.row.kind)]
            self.fields = {name: self.fields[name] for name in asked}


def _if_set(name: str) -> Column:
    """A tick or a choice that the card shows only when it is made."""
    column = Column.of(Contract, name)
    if name == "period_months":
        return replace(column, value=lambda row: row.period_months and row.get_period_months_display(), style="")
    return replace(column, value=lambda row: getattr(row, name) or None)


_OPTIONS = ("in_kind", "on_exchange", "period_months", "in_advance", "in_property", "subordinated", "mortgage_note")


@register
class Contracts(Resource):
    model, menu, order, form = Contract, Menu.BOOKS, 32, ContractForm
    columns = ("code", "fund", "kind", "counterparty", "amount", "currency", "start", "end", "rate")
    shown = tuple(_if_set(field.name) if field.name in _OPTIONS else field.name for field in Contract.input_fields())
    search = ("code", "counterparty__name")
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
            when=lambda user, row: row.kind != ContractKind.PROPERTY,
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
    filters = ("agreed_on",)
    totals = ("principal", "interest")
    shown_on = ("contract",)
    empty_hint = _("Without a schedule, all is due at the end, and rent follows the terms of the lease.")

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind != ContractKind.PROPERTY


@register
class ContractChanges(Resource):
    model = ContractChange
    columns = ("date", "contract", "end", "rate", "early_rate", "rent")
    shown_on = ("contract",)
    empty_hint = _("The terms have not been changed.")

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind != ContractKind.PROPERTY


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
