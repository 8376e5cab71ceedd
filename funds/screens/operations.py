"""The journal."""

import secrets
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds import journal
from funds.ledger.operations import EFFECTS, TRADES, OperationKind
from funds.models import Counterparty, Fund, Operation
from funds.postponing import postpone
from funds.screens.common import FUND_CODE, BooksForm
from funds.screens.operation_kinds import kinds_for
from funds.statements import twins
from navsite.facts.fields import DayInput
from navsite.people.models import User
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.forms import ReasonForm, RecordForm, as_id
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource
from navsite.text import N_, Labelled


class Reversal(Labelled):
    REVERSED = "reversed", N_("Reversed")
    REVERSAL = "reversal", N_("Reversal")


def _reversal(row: Any) -> Reversal | None:
    return Reversal.REVERSAL if row.reverses_id else Reversal.REVERSED if row.is_reversed else None


REVERSAL = Column("reversal", _("Mark"), _reversal, "state")


_K = OperationKind


class OperationForm(BooksForm):
    shapes = EFFECTS
    hints = {
        "amount": {
            (_K.BUY, _K.SELL): _("In the account's currency, with accrued coupon."),
            (_K.OPENING_HOLDING,): _("What was paid, if it is valued from its cost."),
            (_K.UNITS_REDEEMED,): _("Before any discount and tax."),
            (_K.EXCHANGE,): _("What is sold, in the account's currency."),
            (_K.WRITE_OFF,): _("In the currency of the debt."),
            (_K.PORTFOLIO_IN, _K.PORTFOLIO_OUT): _(
                "Enter the opposite operation in the other portfolio, on the day that its account shows it."
            ),
        },
        "to_amount": {
            tuple(kind for kind in _K if "to_amount" in EFFECTS[kind].allows): _(
                "Only for a debt in another currency than the account's. If blank, at the day's official rates."
            ),
            (_K.EXCHANGE,): _("What is bought."),
        },
        "date": {(_K.OPENING_CLAIM,): _("The day it fell due, or a dividend's record date.")},
    }
    #: Hidden until there is a doubt to answer.
    separate = forms.BooleanField(
        label=_("This is another payment than the one in the statement"), required=False, widget=forms.HiddenInput
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The number travels with the form, so sending it twice cannot book the operation twice.
        self.initial.setdefault("reference", f"{timezone.localdate():%y%m%d}-{secrets.randbelow(10**6):06}")
        fund = Fund.objects.for_user(self.user).filter(pk=as_id(self["fund"].value())).first()
        self.fields["kind"].widget.choices = [("", ""), *kinds_for(fund)]
        self.order_fields(["fund", "kind", "date", "reference"])


class PostponingForm(ReasonForm):
    field_order = ["settle_date", "counterparty", "reason"]

    settle_date = DayInput(label=_("New settlement date"))
    counterparty = forms.ModelChoiceField(Counterparty.objects.all(), label=_("Counterparty"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.setdefault("counterparty", self.row and self.row.counterparty_id)


@register
class Operations(Resource):
    model, menu, order, form = Operation, Menu.BOOKS, 20, OperationForm
    columns = (
        *("reference", "date", FUND_CODE, "kind", "account", "security", "contract", "quantity", "amount"),
        REVERSAL,
    )
    shown = (
        *(field.name for field in Operation.input_fields()),
        *(REVERSAL, "reverses", "reason", "added_by", "added_at", "upload"),
    )
    search = ("reference", "security__name", "security__code", "contract__code")
    filters = ("kind", "date")
    empty_hint = _("Load a table of operations or a bank statement, or add an operation by hand.")
    shown_on = ("fund", "account", "security", "contract")
    actions = (
        Action(
            "reverse",
            _("Reverse"),
            Operation.writers,
            journal.reverse,
            ReasonForm,
            when=lambda user, row: not _reversal(row) and row.kind != _K.SECURITIES_TAKEN_OVER,
            explanation=_("Both entries stay in the journal, and neither counts on any date."),
            done=_("The operation is reversed."),
        ),
        Action(
            "postpone",
            _("Postpone settlement"),
            Operation.writers,
            postpone,
            PostponingForm,
            when=lambda user, row: row.kind in TRADES and not _reversal(row),
            explanation=_(
                "For a deal that the counterparty has not settled on time. It is reversed and entered again with the "
                "new date, and the delay counts from the date first agreed."
            ),
            done=_("The settlement is postponed."),
        ),
    )

    def save(self, user: User, form: RecordForm) -> Operation:
        try:
            return twins.enter(user, form.instance, separate=form.cleaned_data["separate"])
        except twins.AlreadyBooked:
            form.fields["separate"].widget = forms.CheckboxInput()
            raise

    def rows(self, user: User) -> QuerySet[Any]:
        reversals = Operation.objects.filter(reverses__isnull=False)  # as their index has it
        return super().rows(user).annotate(is_reversed=Exists(reversals.filter(reverses=OuterRef("pk"))))
