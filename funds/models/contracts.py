"""Contracts, their schedules, changes in their terms, and forecasts of rent."""

import datetime as dt
from collections.abc import Iterator, Sequence
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.ledger import contracts as ledger
from funds.ledger.contracts import BORROWING, LEASES, SHAPES, AssetKind, ContractKind, Purpose
from funds.ledger.kinds import AccountKind
from funds.ledger.positions import needs_schedule
from funds.ledger.terms import terms_on
from funds.models.funds import Account, OfFund, check_currency_is_kept
from funds.models.parties import COUNTRY, Counterparty
from funds.models.securities import Security
from funds.models.sensible_terms import absurdities
from navsite.facts.base import one_per
from navsite.facts.fields import ChoiceOf, Code, Currency, Day, Money, Number, not_negative, positive
from navsite.facts.records import records
from navsite.text import Refusal, day

#: Any kind's row in a file may have these; the other optional fields are refused where they mean nothing.
_ON_ANY_KIND = {"counterparty", "end", "rate", "early_rate", "purpose"}
_BY_KIND = sorted({name for shape in SHAPES.values() for name in shape.fields})
PERIODS = [(1, _("A month")), (3, _("A quarter")), (6, _("Half a year")), (12, _("A year"))]


def _per_cent(label: Any, **options: Any) -> Any:
    limits = [not_negative, MaxValueValidator(1000)]
    return Number(label, null=True, blank=True, validators=limits, **options)


def _optional(model: type[models.Model], label: Any, **options: Any) -> Any:
    return models.ForeignKey(model, models.PROTECT, "+", null=True, blank=True, verbose_name=label, **options)


def _refuse(errors: Iterator[tuple[str, Any]]) -> None:
    if found := dict(errors):
        raise ValidationError(found)


class Contract(OfFund):
    table, key = "contracts", ("fund", "code")
    new_affects_from = "start"

    code = Code(_("Code"))
    kind = ChoiceOf(ContractKind, _("Kind"))
    counterparty = _optional(Counterparty, _("Counterparty"))
    account = _optional(Account, _("Account"))
    currency = Currency(_("Currency"))
    amount = Money(_("Amount"), validators=[not_negative], help_text=_("For a lease, the rent for one period."))
    start = Day(_("Start"))
    end = Day(_("End"), null=True, blank=True, help_text=_("If blank, on demand."))
    rate = _per_cent(_("Rate, % a year"), help_text=_("For a lease, the capitalisation rate, if one is known."))
    early_rate = _per_cent(
        _("Rate on early termination, % a year"), help_text=_("If blank, it cannot be terminated early.")
    )
    capitalised_months = models.PositiveSmallIntegerField(
        _("Interest is capitalised every"),
        choices=PERIODS,
        null=True,
        blank=True,
        help_text=_("Counted from the start. If blank, interest is simple."),
    )
    purpose = ChoiceOf(Purpose, _("Purpose"), blank=True)
    asset_kind = ChoiceOf(AssetKind, _("Kind of property"), blank=True)
    in_kind = models.BooleanField(
        _("Settled in kind"),
        default=False,
        help_text=_("By the securities named, or else by property that is appraised under this contract."),
    )
    security = _optional(Security, _("Security"))
    quantity = Number(_("Quantity"), decimal_places=10, null=True, blank=True, validators=[positive])
    on_exchange = models.BooleanField(_("Made on the exchange"), default=False)
    spread = _per_cent(_("Credit spread, %"), help_text=_("Fixed at the first leg. If blank, the rating group's."))
    period_months = models.PositiveSmallIntegerField(_("Rent period"), choices=PERIODS, null=True, blank=True)
    due_day = models.PositiveSmallIntegerField(
        _("Rent is due by day"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(31)],
        help_text=_("Of the month after the period, or if paid in advance of its first month."),
    )
    in_advance = models.BooleanField(_("Rent is paid in advance"), default=False)
    indexation = _per_cent(_("Yearly indexation, %"))
    rent_unset_from = Day(
        _("Rent is not set from"),
        null=True,
        blank=True,
        help_text=_("If it will follow turnover or be fixed later. From this day the rent forecasts apply."),
    )
    in_property = models.BooleanField(_("The right of use is appraised with the building"), default=False)
    number = models.CharField(_("Contract number"), max_length=100, blank=True, help_text=_("If blank, the code."))
    signed_on = Day(_("Contract date"), null=True, blank=True, help_text=_("If blank, the start."))
    account_number = models.CharField(_("Deposit account number"), max_length=40, blank=True)
    subordinated = models.BooleanField(_("Subordinated deposit"), default=False)
    mortgage_note = models.BooleanField(_("Certified by a mortgage note"), default=False)
    description = models.CharField(_("Kind and use of the object"), max_length=500, blank=True)
    cadastral_number = models.CharField(_("Cadastral number"), max_length=100, blank=True)
    address = models.CharField(_("Address of the object"), max_length=500, blank=True)
    country = models.CharField(
        _("Country of the object"), max_length=2, blank=True, validators=[COUNTRY], help_text=_("If blank, Russia.")
    )
    stake = Number(_("Stake in the capital, %"), null=True, blank=True, validators=[positive, MaxValueValidator(100)])

    class Meta:
        verbose_name, verbose_name_plural = _("Contract"), _("Contracts")
        constraints = one_per("fund", "code")
        ordering = ["fund_id", "code"]

    def __str__(self) -> str:
        return self.code

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str]:
        return [*SHAPES[ContractKind(kind)].fields, "number", "signed_on"]

    @classmethod
    def check_together(cls, rows: Sequence[Self]) -> None:
        from funds.journal import check_nothing_is_oversold

        for fund_id in sorted({row.fund_id for row in rows if row.kind in BORROWING}):
            check_nothing_is_oversold(fund_id)

    def clean(self) -> None:
        super().clean()
        check_currency_is_kept(self)
        if self.kind in SHAPES:
            _refuse(self._misfits())
            _refuse(self._contradictions())
            _refuse(absurdities(self.start, self.end, self.indexation))

    def _misfits(self) -> Iterator[tuple[str, Any]]:
        shape = SHAPES[self.kind]
        for name in _BY_KIND:
            value = getattr(self, f"{name}_id", None) or getattr(self, name)
            given = value not in (None, "") and value is not False
            if not given and name in shape.required:
                yield name, _("This kind of contract needs it.")
            elif given and name not in shape.fields and name not in _ON_ANY_KIND:
                yield name, _("This kind of contract does not take it.")

    def _contradictions(self) -> Iterator[tuple[str, Any]]:
        if self.start and self.end and self.end < self.start:
            yield "end", _("The end is before the start.")
        if self.start and self.rent_unset_from and not self.start <= self.rent_unset_from <= (self.end or dt.date.max):
            yield "rent_unset_from", _("This is outside the term of the lease.")
        if self.capitalised_months and not self.rate:
            yield "rate", _("Interest that is capitalised needs its rate.")
        if self.purpose == Purpose.EXPENSE and self.kind != ContractKind.PAYABLE:
            yield "purpose", _("An expense is entered as a payable.")
        if self.account and self.account.kind != AccountKind.BANK:
            yield "account", _("A minimum balance is kept on a bank account.")
        elif self.account and self.account.currency != self.currency:
            yield "account", _("The account and the contract are in different currencies.")
        if bool(self.security) != bool(self.quantity):
            yield "quantity" if self.security else "security", _("Give both the security and its quantity.")
        elif self.on_exchange and not self.security:
            yield "security", _("An exchange repo is tested against the rates for its security.")
        elif self.security and not self.in_kind and "in_kind" in SHAPES[self.kind].fields:
            yield "in_kind", _("Securities are named only for a debt that is settled in kind.")


class ContractFlow(OfFund):
    table, key = "contract_flows", ("fund", "contract", "date", "agreed_on")

    contract = models.ForeignKey(Contract, models.PROTECT, "+", verbose_name=_("Contract"))
    date = Day(_("Date"))
    principal = Money(_("Principal"), validators=[not_negative])
    interest = Money(_("Interest"), validators=[not_negative])
    agreed_on = Day(
        _("New schedule from"),
        null=True,
        blank=True,
        help_text=_("Blank for the original schedule. A new one replaces it whole, payments already made included."),
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Scheduled payment"), _("Contract schedules")
        constraints = one_per("fund", "contract", "date", "agreed_on")
        ordering = ["contract_id", models.F("agreed_on").desc(nulls_last=True), "date"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.date)}"

    def clean(self) -> None:
        super().clean()
        contract = getattr(self, "contract", None)
        if contract and self.date and self.date < contract.start:
            raise ValidationError({"date": _("This is before the contract starts.")})
        if contract and contract.kind == ContractKind.PROPERTY:
            raise ValidationError(
                {"contract": _("Property is appraised. Enter payments under a receivable or a payable.")}
            )
        if contract and self.principal and SHAPES[contract.kind].notional:
            raise ValidationError({"principal": _("Only interest is paid under this kind of contract.")})


class ContractChange(OfFund):
    """An amendment. Unlike a correction of the contract's record, it leaves earlier NAVs as they were."""

    table, key = "contract_changes", ("fund", "contract", "date")

    contract = models.ForeignKey(Contract, models.PROTECT, "+", verbose_name=_("Contract"))
    date = Day(_("In force from"))
    end = Day(_("New end"), null=True, blank=True)
    rate = _per_cent(_("New rate, % a year"))
    early_rate = _per_cent(_("New rate on early termination, % a year"))
    rent = Money(_("New rent for a period"), null=True, blank=True, validators=[not_negative])
    agreed_on = Day(
        _("Agreed on"),
        null=True,
        blank=True,
        help_text=_("If blank, the day it takes effect. NAVs before the agreement keep the old terms."),
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Change of terms"), _("Changes of terms")
        constraints = one_per("fund", "contract", "date")
        ordering = ["contract_id", "date"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.date)}"

    @staticmethod
    def changeable(kind: ContractKind) -> list[str]:
        terms = [name for name in ("end", "rate", "early_rate") if name in SHAPES[kind].fields]
        return [*terms, "rent"] if kind in LEASES else terms

    @classmethod
    def check_together(cls, rows: Sequence[Self]) -> None:
        """The dues must follow from the new terms."""
        changed = {row.contract_id for row in rows}
        changes = records(cls.objects.filter(contract__in=changed), ledger.ContractChange)
        flows = records(ContractFlow.objects.filter(contract__in=changed), ledger.ContractFlow)
        for contract in records(Contract.objects.filter(pk__in=changed), ledger.Contract):
            made = [row for row in changes if row.contract == contract.code]
            listed = [row for row in flows if row.contract == contract.code]
            if since := needs_schedule(terms_on(contract, made, listed, dt.date.max)):
                raise Refusal(
                    "The payments under {contract} cannot be worked out from the change of {day:date}. "
                    "Enter its new schedule, agreed on that day.",
                    contract=contract.code,
                    day=since,
                )

    def clean(self) -> None:
        super().clean()
        if contract := getattr(self, "contract", None):
            _refuse(self._contradictions(contract))
            if self.end:
                _refuse(("end", why) for _name, why in absurdities(contract.start, self.end, contract.indexation))

    def _contradictions(self, contract: Contract) -> Iterator[tuple[str, Any]]:
        given = [name for name in ("end", "rate", "early_rate", "rent") if getattr(self, name) is not None]
        if not given:
            yield "date", _("Give at least one new term.")
        for name in given:
            if name not in self.changeable(contract.kind):
                yield name, _("This kind of contract does not take it.")
        if self.date and self.date < contract.start:
            yield "date", _("This is before the contract starts.")
        if self.end and self.end < contract.start:
            yield "end", _("The end is before the start.")


class RentForecast(OfFund):
    table, key, affects_from = "rent_forecasts", ("fund", "contract", "date", "year"), "date"

    contract = models.ForeignKey(Contract, models.PROTECT, "+", verbose_name=_("Contract"))
    date = Day(_("In force from"), help_text=_("NAVs before this day keep the earlier forecast."))
    year = models.PositiveSmallIntegerField(
        _("Year of the rent"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1990), MaxValueValidator(2199)],
        help_text=_("If blank, every year that has no forecast of its own."),
    )
    annual_rent = Money(_("Rent for the year"), null=True, blank=True, validators=[not_negative])
    asset_value = Money(
        _("Appraised value of the let asset"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("Where the rent cannot be forecast, it is this value over the multiplier."),
    )
    multiplier = Number(_("Gross rent multiplier"), null=True, blank=True, validators=[positive])

    class Meta:
        verbose_name, verbose_name_plural = _("Rent forecast"), _("Rent forecasts")
        constraints = one_per("fund", "contract", "date", "year")
        ordering = ["contract_id", "-date", "year"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.date)}"

    def clean(self) -> None:
        super().clean()
        _refuse(self._contradictions())

    def _contradictions(self) -> Iterator[tuple[str, Any]]:
        if (contract := getattr(self, "contract", None)) and not contract.rent_unset_from:
            yield "contract", _("First enter on the lease the day from which its rent is not set.")
        given = [figure is not None for figure in (self.annual_rent, self.asset_value, self.multiplier)]
        if given not in ([True, False, False], [False, True, True]):
            yield "annual_rent", _("Give either the rent, or both the asset's value and the multiplier.")
