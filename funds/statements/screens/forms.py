"""The forms with which an accountant accounts for a payment."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import Recipient
from funds.ledger.operations import EFFECTS, OperationKind
from funds.models import Account, Contract, Operation, Security
from funds.statements.bookkeeper import LINK_DAYS, Bookkeeper
from funds.statements.client_bank import PaymentDirection
from funds.statements.matching import Clue, Proposal
from navsite.facts.fields import NumberInput
from navsite.screens.forms import ActionForm
from navsite.text import Message


def described(keeper: Bookkeeper, proposal: Proposal) -> str:
    subject = keeper.subject_of(proposal)
    what = f"{proposal.kind.label}: {subject}" if subject else proposal.kind.label
    if proposal.operation:
        return str(Message("Already entered as № {number}. {what}", number=proposal.operation, what=what))
    return what


def grounds(clues: Any) -> str:
    return ", ".join(clue.label for clue in Clue if clue in clues)


class PaymentForm(ActionForm):
    preface_template = "statements/purpose.html"


class ConfirmForm(PaymentForm):
    proposal = forms.CharField(label=_("What the payment is"), widget=forms.RadioSelect)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.row is not None:
            keeper = Bookkeeper(self.row.fund)
            found = keeper.proposals(self.row)
            choices = [(one.key, f"{described(keeper, one)} ({grounds(one.clues)})") for one in found]
            self.fields["proposal"].widget.choices = choices
            self.initial.setdefault("proposal", found[0].key if found else "")
            if not found:
                self.fields["proposal"].help_text = _(
                    "Nothing in the books fits its INN, amount or purpose. "
                    "Assign it by hand, or enter its contract first."
                )


class AssignForm(PaymentForm):
    kind_field = "kind"

    kind = forms.ChoiceField(label=_("Kind"), choices=[(kind.value, _(kind.source_label)) for kind in OperationKind])
    amount = NumberInput(label=_("Amount"), decimal_places=2, help_text=_("Give less to split the payment."))
    contract = forms.ModelChoiceField(Contract.objects.all(), label=_("Contract"), required=False)
    security = forms.ModelChoiceField(Security.objects.all(), label=_("Security"), required=False)
    quantity = NumberInput(label=_("Quantity"), required=False)
    recipient = forms.ChoiceField(
        label=_("Recipient"),
        choices=[("", ""), *((one.value, _(one.source_label)) for one in Recipient)],
        required=False,
    )
    other_account = forms.ModelChoiceField(Account.objects.all(), label=_("The fund's other account"), required=False)
    to_amount = NumberInput(label=_("Amount in the other currency"), decimal_places=2, required=False)
    for_date, closes = forms.fields_for_model(Operation, ["for_date", "closes"]).values()
    separate = forms.BooleanField(
        label=_("This is a separate payment, even if the journal has one of the same amount"), required=False
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sign = 1 if self.row is None or self.row.direction is PaymentDirection.IN else -1
        self.kinds = [
            kind
            for kind, effect in EFFECTS.items()
            if (effect.cash == sign or "to_account" in effect.fields) and kind is not OperationKind.OPENING_CASH
        ]
        if self.row is not None:
            chooser: Any = self.fields["kind"]
            chooser.choices = [("", ""), *((kind.value, kind.label) for kind in self.kinds)]
            self.initial.setdefault("amount", self.row.remainder)
            for name in ("contract", "security", "quantity", "recipient", "closes"):
                if not self.kinds_of(name):
                    del self.fields[name]
            if Bookkeeper(self.row.fund).entered_like(self.row) is None:
                self.fields["separate"].widget = forms.HiddenInput()

    def kinds_of(self, name: str) -> list[str]:
        field = {"other_account": "to_account", "amount": ""}.get(name, name)
        return [kind.value for kind in self.kinds if field in EFFECTS[kind].fields]

    def clean(self) -> dict[str, Any]:
        data = super().clean() or {}
        needed = EFFECTS[OperationKind(data["kind"])].fields if data.get("kind") else []
        if "to_account" in needed and not data.get("other_account"):
            raise ValidationError({"other_account": _("This kind of operation needs it.")})
        return data


class _OperationChoice(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        name = f"{obj} ({subject})" if (subject := obj.contract or obj.security) else obj
        return str(Message("{day:date}, {amount:money}: {name}", day=obj.date, amount=obj.amount, name=name))


class LinkForm(PaymentForm):
    operation = _OperationChoice(Operation.objects.all(), label=_("Operation"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.row is not None:
            keeper = Bookkeeper(self.row.fund)
            free = [move.operation.id for move in keeper.books.unmatched_near(keeper.view(self.row), LINK_DAYS)]
            chooser: Any = self.fields["operation"]
            chooser.widget, chooser.empty_label = forms.RadioSelect(), None
            chooser.queryset = Operation.objects.select_related("contract", "security").filter(
                fund=self.row.fund_id, reference__in=free
            )
            if not free:
                chooser.help_text = _("No operation within a month moves this account this way and is still unmatched.")
