"""The form that asks what was overdue, and what income had not come, when a fund moved in."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from funds.models import Operation
from funds.screens.funds import Funds
from navsite.facts.fields import NumberInput, positive
from navsite.screens.actions import Action
from navsite.screens.forms import ActionForm
from navsite.screens.registry import add_action
from valuation.onboarding.moving_in import past
from valuation.onboarding.moving_in.books import FirstBooks


class PastForm(ActionForm):
    preface_template = "onboarding/past.html"
    wide = True

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.contracts: list[tuple[past.Begun, str]] = []
        self.income: list[tuple[past.Income, str]] = []
        if not self.row:
            return
        books = FirstBooks(self.row)
        self.date = books.opening_date
        for begun in past.begun_contracts(books):
            self.contracts.append((begun, name := f"overdue_{begun.contract.pk}"))
            if begun.unpaid:
                self._ask(name, begun.contract, initial=begun.likely_overdue, max_value=begun.unpaid, decimal_places=2)
        for due in past.recent_income(books):
            self.income.append((due, name := f"awaited_{due.security.pk}_{due.date:%Y%m%d}"))
            self._ask(name, due.security, required=False, decimal_places=10, validators=[positive])

    def _ask(self, name: str, subject: Any, **options: Any) -> None:
        self.fields[name] = NumberInput(label=str(subject), max_digits=20, **options)
        self.fields[name].widget.attrs["aria-label"] = str(subject)

    def rows(self) -> Iterator[tuple[forms.BoundField, str]]:
        return iter(())

    def contract_rows(self) -> list[tuple[past.Begun, forms.BoundField | None]]:
        return [(begun, self[name] if name in self.fields else None) for begun, name in self.contracts]

    def income_rows(self) -> list[tuple[past.Income, forms.BoundField]]:
        return [(due, self[name]) for due, name in self.income]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        return {
            "overdue": {begun.contract.pk: data[name] for begun, name in self.contracts if name in data},
            "awaited": {(due.security.pk, due.date): data[name] for due, name in self.income if data.get(name)},
        }


add_action(
    Funds,
    Action(
        "bring-in",
        _("Enter the settlements before the move"),
        Operation.writers,
        past.bring_in,
        PastForm,
        when=lambda user, fund: past.is_open(FirstBooks(fund)),
        explanation=_("Payments that fell due in the former books count as made on time, except those you name here."),
        done=_("The settlements are entered as operations."),
    ),
)
