"""The Bank of Russia's rates."""

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from navsite.facts.base import Observed, one_current_per
from navsite.facts.fields import ChoiceOf, Currency, Day, Number, not_negative, positive
from navsite.text import day
from valuation.engine.facts.market import BankRateKind


class FxRate(Observed):
    table, key = "fx_rates", ("date", "currency", "base")

    date = Day(_("Date"))
    currency = Currency(_("Currency"))
    rate = Number(_("Exchange rate"), validators=[positive])
    nominal = models.PositiveIntegerField(_("Units of currency"), default=1, validators=[MinValueValidator(1)])
    base = Currency(_("Quoted in"), default="RUB")

    class Meta:
        verbose_name, verbose_name_plural = _("Exchange rate"), _("Exchange rates")
        constraints = one_current_per("date", "currency", "base")
        ordering = ["-date", "currency"]

    def __str__(self) -> str:
        return f"{self.currency}/{self.base}, {day(self.date)}"


class KeyRate(Observed):
    table, key = "key_rate", ("date",)

    date = Day(_("Date"))
    rate = Number(_("Rate, % a year"), validators=[not_negative])

    class Meta:
        verbose_name = verbose_name_plural = _("Key rate")
        constraints = one_current_per("date")
        ordering = ["-date"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name}, {day(self.date)}"


class BankRate(Observed):
    table, key, affects_from = "bank_rates", ("month", "kind", "currency", "days_from"), "published_on"

    month = Day(_("Month"))
    published_on = Day(_("Published on"))
    kind = ChoiceOf(BankRateKind, _("Kind"))
    currency = Currency(_("Currency"))
    days_from = models.PositiveIntegerField(_("Term from, days"))
    days_to = models.PositiveIntegerField(_("Term to, days"), null=True, blank=True)
    rate = Number(_("Rate, % a year"))

    class Meta:
        verbose_name, verbose_name_plural = _("Weighted average rate"), _("Weighted average rates")
        constraints = one_current_per("month", "kind", "currency", "days_from")
        ordering = ["-month", "kind", "currency", "days_from"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.currency}, {self.month:%m.%Y}"

    def clean(self) -> None:
        if self.month:
            self.month = self.month.replace(day=1)
        if self.days_to is not None and self.days_from is not None and self.days_to < self.days_from:
            raise ValidationError({"days_to": _("The end is before the start.")})
