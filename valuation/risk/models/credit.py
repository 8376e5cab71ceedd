"""Credit events and collateral."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Contract, Counterparty
from funds.models.funds import OfFund
from navsite.facts.base import Edited, one_per
from navsite.facts.fields import ChoiceOf, Day, Money, Number, not_negative
from navsite.people.roles import ACCOUNTING, RISK
from navsite.text import day
from valuation.engine.facts.risk import CollateralKind, CreditEventKind


class CreditEvent(Edited):
    table, key, affects_from = "credit_events", ("counterparty", "date", "kind"), "date"
    writers = ACCOUNTING | RISK

    counterparty = models.ForeignKey(Counterparty, models.PROTECT, "+", verbose_name=_("Counterparty"))
    date = Day(_("Date"))
    kind = ChoiceOf(CreditEventKind, _("Kind"))
    ended_on = Day(_("Ended on"), null=True, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Credit event"), _("Credit events")
        constraints = one_per("counterparty", "date", "kind")
        ordering = ["-date"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {day(self.date)}"


class Collateral(OfFund):
    table, key, writers = "collateral", ("fund", "contract", "kind", "provider"), ACCOUNTING | RISK

    contract = models.ForeignKey(Contract, models.PROTECT, "+", verbose_name=_("Contract"))
    kind = ChoiceOf(CollateralKind, _("Kind"))
    value = Money(_("Value"), validators=[not_negative])
    discount = Number(_("Discount, %"), null=True, blank=True, validators=[not_negative, MaxValueValidator(100)])
    provider = models.ForeignKey(Counterparty, models.PROTECT, "+", null=True, blank=True, verbose_name=_("Provider"))

    class Meta:
        verbose_name = verbose_name_plural = _("Collateral")
        constraints = one_per("fund", "contract", "kind", "provider")
        ordering = ["contract_id", "kind"]

    def __str__(self) -> str:
        return self.get_kind_display()
