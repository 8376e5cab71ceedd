"""Contracts and their schedules."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.ledger.contracts import SHAPES, ContractKind, Purpose
from funds.models.funds import OfFund, check_currency_is_kept
from funds.models.parties import Counterparty
from navsite.facts.base import one_per
from navsite.facts.fields import ChoiceOf, Code, Currency, Day, Money, Number, not_negative
from navsite.text import day


class Contract(OfFund):
    table, key = "contracts", ("fund", "code")

    code = Code(_("Code"))
    kind = ChoiceOf(ContractKind, _("Kind"))
    counterparty = models.ForeignKey(
        Counterparty, models.PROTECT, "+", null=True, blank=True, verbose_name=_("Counterparty")
    )
    currency = Currency(_("Currency"))
    amount = Money(_("Amount"), validators=[not_negative])
    start = Day(_("Start"))
    end = Day(_("End"), null=True, blank=True, help_text=_("If blank, on demand."))
    rate = Number(_("Rate, % a year"), null=True, blank=True)
    early_rate = Number(_("Rate on early termination, % a year"), null=True, blank=True)
    purpose = ChoiceOf(Purpose, _("Purpose"), blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Contract"), _("Contracts")
        constraints = one_per("fund", "code")
        ordering = ["fund_id", "code"]

    def __str__(self) -> str:
        return self.code

    @classmethod
    def fields_of_kind(cls, kind: str) -> list[str]:
        return SHAPES[ContractKind(kind)].fields

    def clean(self) -> None:
        super().clean()
        check_currency_is_kept(self)
        if self.start and self.end and self.end < self.start:
            raise ValidationError({"end": _("The end is before the start.")})


class ContractFlow(OfFund):
    table, key = "contract_flows", ("fund", "contract", "date")

    contract = models.ForeignKey(Contract, models.PROTECT, "+", verbose_name=_("Contract"))
    date = Day(_("Date"))
    principal = Money(_("Principal"), validators=[not_negative])
    interest = Money(_("Interest"), validators=[not_negative])

    class Meta:
        verbose_name, verbose_name_plural = _("Scheduled payment"), _("Contract schedules")
        constraints = one_per("fund", "contract", "date")
        ordering = ["contract_id", "date"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.date)}"
