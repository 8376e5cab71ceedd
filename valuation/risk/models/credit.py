"""Credit events, financial statements and collateral."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.ledger.contracts import ContractKind
from funds.ledger.kinds import CounterpartyKind
from funds.models import Contract, Counterparty, Security
from funds.models.funds import OfFund
from navsite.dates import month_end
from navsite.facts.base import Edited, one_per
from navsite.facts.fields import ChoiceOf, Day, Money, Number, not_negative, positive
from navsite.people.roles import ACCOUNTING, RISK
from navsite.text import day
from valuation.engine.facts.risk import CollateralKind, CreditEventKind

_E, _C, _K = CreditEventKind, CollateralKind, ContractKind
_UNSECURED = (_K.PAYABLE, _K.LEASE, _K.REPO, _K.SECURITIES_BORROWED, _K.PROPERTY)
_OF_INDIVIDUALS = (_E.INCOME_LOSS, _E.CRIMINAL_CASE, _E.ENFORCEMENT, _E.CONVICTION, _E.MISSING_PERSON, _E.DEATH)


class CreditEvent(Edited):
    table, key, affects_from = "credit_events", ("counterparty", "date", "kind"), "date"
    writers = ACCOUNTING | RISK

    counterparty = models.ForeignKey(Counterparty, models.PROTECT, "+", verbose_name=_("Counterparty"))
    date = Day(_("Date"))
    kind = ChoiceOf(CreditEventKind, _("Kind"))
    ended_on = Day(
        _("Ended on"),
        null=True,
        blank=True,
        help_text=_("When its cause ended: the licence was restored, the restructured debt repaid, the case closed."),
    )
    source = models.TextField(_("Source of the information"), blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Credit event"), _("Credit events")
        constraints = one_per("counterparty", "date", "kind")
        ordering = ["-date"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {day(self.date)}"

    def clean(self) -> None:
        if self.date and self.ended_on and self.ended_on < self.date:
            raise ValidationError({"ended_on": _("The end is before the start.")})
        personal = self.kind in _OF_INDIVIDUALS and self.counterparty_id
        if personal and self.counterparty.kind != CounterpartyKind.INDIVIDUAL:
            raise ValidationError({"kind": _("This event can happen only to an individual.")})


class FinancialStatement(Edited):
    table, key, affects_from = "financial_statements", ("counterparty", "period_end", "months"), "published_on"
    writers = ACCOUNTING | RISK

    counterparty = models.ForeignKey(Counterparty, models.PROTECT, "+", verbose_name=_("Counterparty"))
    period_end = Day(_("Reporting date"))
    months = models.PositiveSmallIntegerField(_("Months in the period"), help_text=_("3, 6, 9 or 12."))
    published_on = Day(_("Published or received on"))
    net_assets = Money(_("Net assets, RUB"))
    revenue = Money(_("Revenue for the period, RUB"), validators=[not_negative])
    prior_revenue = Money(
        _("Revenue a year earlier, RUB"),
        null=True,
        blank=True,
        validators=[not_negative],
        help_text=_("If blank, it is taken from that year's statement."),
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Financial statement"), _("Financial statements")
        constraints = one_per("counterparty", "period_end", "months")
        ordering = ["-period_end"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.period_end)}"

    def clean(self) -> None:
        if self.months not in (None, 3, 6, 9, 12):
            raise ValidationError({"months": _("3, 6, 9 or 12.")})
        if self.period_end and self.period_end != month_end(self.period_end):
            raise ValidationError({"period_end": _("A reporting date is the last day of a month.")})
        if self.period_end and self.published_on and self.published_on < self.period_end:
            raise ValidationError({"published_on": _("A statement cannot appear before its reporting date.")})


class Collateral(OfFund):
    table, writers = "collateral", ACCOUNTING | RISK
    key = ("fund", "contract", "kind", "name", "provider", "security", "backs", "starts_on")

    contract = models.ForeignKey(Contract, models.PROTECT, "+", verbose_name=_("Contract"))
    kind = ChoiceOf(CollateralKind, _("Kind"))
    name = models.CharField(
        _("What is pledged"), max_length=300, blank=True, help_text=_("Tells apart two pledges of one kind.")
    )
    value = Money(_("Value"), validators=[not_negative], help_text=_("In the contract's currency."))
    discount = Number(
        _("Discount, %"),
        null=True,
        blank=True,
        validators=[not_negative, MaxValueValidator(100)],
        help_text=_("The appraiser's or the clearing house's. Where the rules set one too, the greater applies."),
    )
    provider = models.ForeignKey(
        Counterparty, models.PROTECT, "+", null=True, blank=True, verbose_name=_("Guarantor, insurer or pledgor")
    )
    security = models.ForeignKey(Security, models.PROTECT, "+", null=True, blank=True, verbose_name=_("Security"))
    quantity = Number(
        _("Quantity"),
        null=True,
        blank=True,
        validators=[positive],
        help_text=_("With a security and its quantity, the value is that of each NAV date."),
    )
    backs = models.ForeignKey(
        Counterparty,
        models.PROTECT,
        "+",
        null=True,
        blank=True,
        verbose_name=_("Secures the guarantee of"),
        help_text=_("If blank, it secures the debt itself."),
    )
    starts_on = Day(_("In force from"), null=True, blank=True)
    ends_on = Day(_("In force through"), null=True, blank=True)

    class Meta:
        verbose_name = verbose_name_plural = _("Collateral")
        constraints = one_per("fund", "contract", "kind", "name", "provider", "security", "backs", "starts_on")
        ordering = ["contract_id", "kind"]

    def __str__(self) -> str:
        return self.name or self.get_kind_display()

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str] | None:
        return None if kind == _C.SECURITIES else ["name", "discount", "provider", "backs", "starts_on", "ends_on"]

    def clean(self) -> None:
        super().clean()
        if self.contract_id and self.contract.kind in _UNSECURED:
            raise ValidationError({"contract": _("Collateral secures only what is owed to the fund.")})
        if self.backs_id and self.kind in (_C.GUARANTEE, _C.INSURANCE) and self.backs_id == self.provider_id:
            raise ValidationError({"backs": _("A guarantee cannot secure itself.")})
        if self.kind in (_C.GUARANTEE, _C.INSURANCE) and not self.provider_id and self.discount is None:
            raise ValidationError({"provider": _("Name the guarantor or the insurer.")})
        if (self.security_id is None) != (self.quantity is None) or (self.security_id and self.kind != _C.SECURITIES):
            raise ValidationError({"quantity": _("A security and its quantity go together, in pledged securities.")})
        if self.starts_on and self.ends_on and self.ends_on < self.starts_on:
            raise ValidationError({"ends_on": _("The end is before the start.")})
