"""Exchange rates and interest rates."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Security
from funds.models.parties import COUNTRY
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
        _check_term(self)


def _check_term(row: "BankRate | RepoRate") -> None:
    if row.days_to is not None and row.days_from is not None and row.days_to < row.days_from:
        raise ValidationError({"days_to": _("The end is before the start.")})


class RepoRate(Observed):
    table, key = "repo_rates", ("date", "security", "days_from")

    date = Day(_("Date"))
    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    days_from = models.PositiveIntegerField(_("Term from, days"))
    days_to = models.PositiveIntegerField(_("Term to, days"), null=True, blank=True)
    low = Number(_("Lowest rate, %"))
    high = Number(_("Highest rate, %"))
    last = Number(_("Rate of the last deal, %"))

    class Meta:
        verbose_name, verbose_name_plural = _("Exchange repo rate"), _("Exchange repo rates")
        constraints = one_current_per("date", "security", "days_from")
        ordering = ["-date", "security_id", "days_from"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name}, {day(self.date)}"

    def clean(self) -> None:
        _check_term(self)
        if None not in (self.low, self.high, self.last) and not self.low <= self.last <= self.high:
            raise ValidationError({"last": _("The last rate must lie between the lowest and the highest.")})


class Haircut(Observed):
    table, key = "haircuts", ("date", "security")

    date = Day(_("Date"))
    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    discount = Number(
        _("Discount, %"),
        validators=[not_negative, MaxValueValidator(100)],
        help_text=_("The clearing house's market-risk rate for repos with the central counterparty."),
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Clearing house's discount"), _("Clearing house's discounts")
        constraints = one_current_per("date", "security")
        ordering = ["-date", "security_id"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name}, {day(self.date)}"


class CountryPremium(Observed):
    table, key = "country_premiums", ("date", "country")

    date = Day(_("Date"))
    country = models.CharField(_("Country"), max_length=2, validators=[COUNTRY])
    premium = Number(_("Premium, %"), validators=[not_negative])

    class Meta:
        verbose_name, verbose_name_plural = _("Country-risk premium"), _("Country-risk premiums")
        constraints = one_current_per("date", "country")
        ordering = ["-date", "country"]

    def __str__(self) -> str:
        return f"{self.country}, {day(self.date)}"
