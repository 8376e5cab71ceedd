"""The journal."""

import datetime as dt
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from funds.ledger.contracts import SHAPES, ContractKind, Purpose
from funds.ledger.kinds import FundKind, Recipient
from funds.ledger.operations import EFFECTS, IN_FORMATION, ON_DERIVATIVES, ON_FEES, ON_RESERVES, ON_UNITS, OperationKind
from funds.ledger.securities import BondEventKind, SecurityKind
from funds.models.contracts import Contract
from funds.models.funds import Account, Fund, check_same_fund
from funds.models.parties import Counterparty
from funds.models.securities import BondEvent, Dividend, Security
from navsite.facts.base import Added, one_per
from navsite.facts.fields import ChoiceOf, Code, Day, Money, Number, not_negative, positive
from navsite.people.access import GuardedQuerySet
from navsite.text import day

ON_DEBTS = (
    OperationKind.OFFSET,
    OperationKind.WRITE_OFF,
    OperationKind.OPENING_SECURITY_DEPOSIT,
    OperationKind.SECURITY_DEPOSIT_RECEIVED,
    OperationKind.SECURITY_DEPOSIT_RETURNED,
    OperationKind.SECURITY_DEPOSIT_APPLIED,
)
_BY_KIND = sorted({name for effect in EFFECTS.values() for name in effect.fields})

#: Sent with the ids of the `securities` in which a pension fund has new operations, before the journal is checked.
portfolio_securities_changed = Signal()


def _reference(model: type[models.Model], label: Any, **options: Any) -> Any:
    return models.ForeignKey(model, models.PROTECT, "+", null=True, blank=True, verbose_name=label, **options)


class Operation(Added):
    """Never changed. A mistake is reversed by a copy that points to it, and then neither counts on any date."""

    table, key, fund_path, affects_from = "operations", ("fund", "reference"), "fund", "date"
    column_names = {"reference": "id"}

    fund = models.ForeignKey(Fund, models.PROTECT, "+", db_index=False, verbose_name=_("Fund"))
    reference = Code(_("Operation number"), max_length=100)
    date = Day(_("Date"))
    kind = ChoiceOf(OperationKind, _("Kind"))
    account = _reference(Account, _("Account"))
    security = _reference(Security, _("Security"))
    contract = _reference(Contract, _("Contract"))
    recipient = ChoiceOf(Recipient, _("Recipient"), blank=True)
    quantity = Number(_("Quantity"), decimal_places=10, null=True, blank=True, validators=[positive])
    amount = Money(_("Amount"), null=True, blank=True, validators=[not_negative])
    settle_date = Day(_("Settlement date"), null=True, blank=True, help_text=_("If blank, the operation's date."))
    to_account = _reference(Account, _("Receiving account"), db_index=False)
    to_amount = Money(_("Amount in the other currency"), null=True, blank=True, validators=[positive])
    acquired_on = Day(
        _("Acquired on"),
        null=True,
        blank=True,
        help_text=_("For a lot valued from its cost. The amount is then what was paid, accrued coupon included."),
    )
    counterparty = _reference(
        Counterparty, _("Counterparty"), db_index=False, help_text=_("Only for a deal off the exchange.")
    )
    due_date = Day(
        _("Settlement date missed"),
        null=True,
        blank=True,
        help_text=_("The agreed date, if the counterparty did not settle on it."),
    )
    derivative = _reference(Security, _("Future or option"), db_index=False)
    for_date = Day(
        _("For the sum due on"),
        null=True,
        blank=True,
        help_text=_("The due date, a dividend's record date, or the rent period's last day. If blank, the oldest."),
    )
    closes = models.BooleanField(_("Closes the deposit early"), default=False, db_default=False)
    portfolio = _reference(
        Fund,
        _("Other portfolio"),
        db_index=False,
        help_text=_("The securities enter its journal by themselves, with the date and cost of each lot."),
    )
    first_id = models.TextField(_("Number before postponement"), blank=True, default="", db_default="", editable=False)
    reverses = models.ForeignKey(
        "self", models.PROTECT, "reversals", null=True, editable=False, db_index=False, verbose_name=_("Reverses")
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Operation"), _("Operations")
        constraints = [
            *one_per("fund", "reference"),
            models.UniqueConstraint(fields=["reverses"], condition=Q(reverses__isnull=False), name="reversed_once"),
        ]
        indexes = [
            models.Index(fields=["fund", "date"], name="operations_by_date"),
            models.Index(fields=["date"], name="operations_of_all_by_date"),
            models.Index(fields=["to_account"], condition=Q(to_account__isnull=False), name="operations_by_receiver"),
        ]
        ordering = ["-date", "-id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} № {self.reference}"

    @classmethod
    def current(cls) -> GuardedQuerySet:
        reversed_ids = cls.objects.filter(reverses__isnull=False).values("reverses")
        return cls.objects.filter(reverses=None).exclude(pk__in=reversed_ids)

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str]:
        return EFFECTS[OperationKind(kind)].fields

    @classmethod
    def check_together(cls, rows: Sequence[Self]) -> None:
        from funds.journal import check_nothing_is_oversold, check_units_are_not_overpaid

        if ids := {row.security_id for row in rows if row.security_id and row.fund.kind == FundKind.PENSION}:
            portfolio_securities_changed.send(cls, securities=ids)
        for fund_id in sorted({row.fund_id for row in rows if row.quantity}):
            check_nothing_is_oversold(fund_id)
        for fund_id in sorted({row.fund_id for row in rows if row.kind in ON_UNITS}):
            check_units_are_not_overpaid(fund_id)

    def clean(self) -> None:
        if self.kind not in EFFECTS:
            return
        if errors := dict(self._misfits()) or dict(self._contradictions()):
            raise ValidationError(errors)
        check_same_fund(self)

    def _misfits(self) -> Iterator[tuple[str, Any]]:
        values = vars(self)
        needed, barred = _shape(self.kind)
        for name, attribute in needed:
            if values[attribute] is None or values[attribute] == "":
                yield name, _("This kind of operation needs it.")
        for name, attribute in barred:
            value = values[attribute]
            if value is not False and value not in (None, "", self.date if name == "settle_date" else None):
                yield name, _("This kind of operation does not take it.")

    def _against(self, contract: Contract) -> Iterator[tuple[str, Any]]:
        if self.account and self.account.currency == contract.currency and self.to_amount:
            yield "to_amount", _("The account and the contract are in the same currency.")
        if self.closes and contract.kind != ContractKind.DEPOSIT:
            yield "closes", _("Only a deposit is closed early in this way.")
        rouble_payable = contract.kind == ContractKind.PAYABLE and contract.currency == "RUB"
        if self.kind == OperationKind.PAID_BY_MANAGER and not rouble_payable:
            yield "contract", _("Choose a payable in roubles.")
        as_paid = SHAPES[contract.kind].funded or contract.purpose in (Purpose.ADVANCE, Purpose.SERVICE_ADVANCE)
        if self.kind == OperationKind.OPENING_CONTRACT and not as_paid:
            yield "contract", _("This kind of contract counts from its start, and needs no opening entry.")
        elif contract.kind == ContractKind.PROPERTY and self.kind in ON_DEBTS:
            yield "contract", _("Property is appraised. Book this against a lease, a receivable or a payable.")

    def _before_formation(self) -> str:
        if self.kind not in IN_FORMATION:
            return str(_("The fund's formation ended on {day}, and this kind of operation cannot come before that."))
        too_early = self.date < self.fund.formation_from
        return str(_("This is over a year before the fund's formation ended on {day}.")) if too_early else ""

    def _of_deal(self) -> Iterator[tuple[str, Any]]:
        if self.security and SecurityKind(self.security.kind).derivative != (self.kind in ON_DERIVATIVES):
            yield "security", _("Futures and options have kinds of operation of their own, which suit nothing else.")
        if self.derivative and not SecurityKind(self.derivative.kind).derivative:
            yield "derivative", _("This is not a future or an option.")
        if self.kind == OperationKind.WRITE_OFF and bool(self.contract_id) == bool(self.security_id):
            yield "contract", _("Name either the contract or the security.")
        if self.due_date and not self.counterparty_id:
            yield "counterparty", _("Name the counterparty that missed the settlement date.")
        if self.date and self.due_date and not self.date <= self.due_date < (self.settle_date or self.date):
            yield "due_date", _("The missed date must be from the operation's date, and before the settlement date.")

    def _of_handing(self) -> Iterator[tuple[str, Any]]:
        if self.kind == OperationKind.SECURITIES_TAKEN_OVER:
            yield (
                "kind",
                _("Enter the handing over in the portfolio that gives the securities. This entry follows from it."),
            )
        elif (other := self.portfolio) and self.fund_id:
            if other.pk == self.fund_id or (other.parent_id or other.pk) != (self.fund.parent_id or self.fund_id):
                yield "portfolio", _("Choose another portfolio of the same pension fund, or that fund itself.")
            elif self.date and self.date < other.formed_on:
                yield "date", _("That portfolio was formed only on {day}.").format(day=day(other.formed_on))

    def _contradictions(self) -> Iterator[tuple[str, Any]]:
        if self.date and self.fund_id and self.date < self.fund.formed_on and (why := self._before_formation()):
            yield "date", why.format(day=day(self.fund.formed_on))
        if self.date and self.settle_date and self.settle_date < self.date:
            yield "settle_date", _("Settlement is before the operation.")
        if self.date and self.acquired_on and self.acquired_on > self.date:
            yield "acquired_on", _("This is after the operation's date.")
        if self.kind == OperationKind.OPENING_CLAIM and self.date and not _pays_on(self.security, self.date):
            yield "date", _("Give the date of a payment in the bond's schedule, or the record date of a dividend.")
        yield from self._of_deal()
        yield from self._of_handing()
        if self.kind in ON_RESERVES and self.fund_id and self.fund.kind != FundKind.PENSION:
            yield "kind", _("This kind of operation is only for a pension fund.")
        if self.contract:
            yield from self._against(self.contract)
        if self.account and self.account.currency != "RUB" and (self.kind in ON_UNITS or self.kind in ON_FEES):
            yield "account", _("Units and fees are settled through a rouble account.")
        if self.account and self.to_account:
            same_currency = self.account.currency == self.to_account.currency
            if self.account == self.to_account:
                yield "to_account", _("The two accounts are the same.")
            elif same_currency != (self.kind == OperationKind.TRANSFER):
                yield "to_account", _("A transfer keeps the currency, and an exchange changes it.")


def _pays_on(security: Security, day: dt.date) -> bool:
    payments = BondEvent.objects.filter(security=security, date=day).exclude(kind=BondEventKind.OFFER)
    return payments.exists() or Dividend.objects.filter(security=security, record_date=day).exists()


@cache
def _shape(kind: OperationKind) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """The fields that the kind needs and those that it does not take, each with the attribute that stores it."""
    fields = [(field.name, field.attname) for field in Operation._meta.fields if field.name in _BY_KIND]
    effect = EFFECTS[kind]
    return [pair for pair in fields if pair[0] in effect.required], [
        pair for pair in fields if pair[0] not in effect.fields
    ]
