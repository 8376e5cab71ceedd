"""Venues' quotes and other sources' prices."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Security
from navsite.facts.base import Observed, one_current_per
from navsite.facts.fields import Currency, Day, Number, Publisher, Symbol, not_negative, positive
from navsite.text import day, show


def _figure(label: Any) -> Number:
    return Number(label, null=True, blank=True, validators=[not_negative])


class Quote(Observed):
    table, key = "quotes", ("security", "date", "venue")

    date = Day(_("Date"))
    security = models.ForeignKey(Security, models.PROTECT, "+", db_index=False, verbose_name=_("Security"))
    venue = Publisher(_("Venue"), help_text=_("MOEX, SPB Exchange, or another's code in the fund's rules."))
    trades = models.PositiveIntegerField(_("Number of trades"), null=True, blank=True)
    volume = _figure(_("Volume, pieces"))
    value = _figure(_("Turnover"))
    low = _figure(_("Low"))
    high = _figure(_("High"))
    close = _figure(_("Close price"))
    waprice = _figure(_("Weighted average price"))
    market_price2 = _figure(_("Market price 2"))
    bid = _figure(_("Bid"))
    offer = _figure(_("Offer"))
    currency = Currency(_("Currency"), blank=True, help_text=_("If blank, the security's."))
    negotiated_trades = models.PositiveIntegerField(_("Number of negotiated trades"), null=True, blank=True)
    negotiated_volume = _figure(_("Negotiated volume, pieces"))
    negotiated_value = _figure(_("Negotiated turnover"))
    clearing_price = _figure(_("Clearing price"))
    board = Symbol(
        _("Trading board"), blank=True, default="", db_default="", help_text=_("Set from the exchange's own files.")
    )
    published_as = models.CharField(
        _("Name in the exchange's file"),
        max_length=100,
        blank=True,
        default="",
        db_default="",
        help_text=_("Set from the exchange's own files."),
    )
    #: It was entered by itself, and so says nothing of the venue's other securities on its day.
    alone = models.BooleanField(default=False, db_default=False, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Quote"), _("Quotes")
        constraints = one_current_per("security", "venue", "date")
        indexes = [models.Index(fields=["date", "venue"], name="quotes_by_day")]
        ordering = ["-date", "venue", "id"]

    def __str__(self) -> str:
        return f"{self.security}, {show(self.venue, 'publisher')}, {day(self.date)}"

    def clean(self) -> None:
        if self.low and self.high and self.low > self.high:
            raise ValidationError({"low": _("The low is above the high.")})

    def save(self, *args: Any, **kwargs: Any) -> None:
        """Imports do not come this way, and a correction keeps the mark of what it corrects."""
        self.alone = self.alone or not self.versions().exists()
        super().save(*args, **kwargs)


class VenueDay(Observed):
    """All of a venue's results for this day were loaded, so a security with no row did not trade."""

    table, key = "venue_days", ("venue", "date")

    venue = Publisher(_("Venue"))
    date = Day(_("Date"))

    class Meta:
        verbose_name, verbose_name_plural = _("Loaded trading day"), _("Loaded trading days")
        constraints = one_current_per("venue", "date")
        ordering = ["-date", "venue"]

    def __str__(self) -> str:
        return f"{show(self.venue, 'publisher')}, {day(self.date)}"


class VenueClosure(Observed):
    table, key = "venue_closures", ("venue", "date")

    venue = Publisher(_("Venue"))
    date = Day(_("Date"))

    class Meta:
        verbose_name, verbose_name_plural = _("Day without trading"), _("Days without trading")
        constraints = one_current_per("venue", "date")
        ordering = ["-date", "venue"]

    def __str__(self) -> str:
        return f"{show(self.venue, 'publisher')}, {day(self.date)}"


class Price(Observed):
    table, key = "prices", ("security", "date", "source")

    date = Day(_("Date"))
    security = models.ForeignKey(Security, models.PROTECT, "+", db_index=False, verbose_name=_("Security"))
    source = Publisher(
        _("Source"), help_text=_("NSD, Unit value, or another's code in the fund's rules, such as BVAL.")
    )
    price = Number(
        _("Price"),
        validators=[not_negative],
        help_text=_("For one piece, in the security's currency. For a bond: per cent of face, without accrued coupon."),
    )
    score = _figure(_("Score"))
    method = models.PositiveSmallIntegerField(
        _("Number of the method"), null=True, blank=True, help_text=_("In the source's methodology, if it names one.")
    )

    class Meta:
        verbose_name, verbose_name_plural = _("Price from a source"), _("Prices from sources")
        constraints = one_current_per("security", "date", "source")
        indexes = [models.Index(fields=["source", "date"], name="prices_by_day")]
        ordering = ["-date", "id"]

    def __str__(self) -> str:
        return f"{self.security}, {show(self.source, 'publisher')}, {day(self.date)}"


class IndexedFace(Observed):
    table, key = "indexed_faces", ("security", "date")

    date = Day(_("Date"))
    security = models.ForeignKey(Security, models.PROTECT, "+", db_index=False, verbose_name=_("Security"))
    face_value = Number(_("Indexed face"), validators=[positive], help_text=_("Before any repayment of the face."))

    class Meta:
        verbose_name, verbose_name_plural = _("Indexed face"), _("Indexed faces")
        constraints = one_current_per("security", "date")
        ordering = ["-date", "id"]

    def __str__(self) -> str:
        return f"{self.security}, {day(self.date)}"


class BondDay(Observed):
    """What the exchange published of a bond's terms for a day."""

    table, key = "bond_days", ("security", "date")

    date = Day(_("Date"))
    security = models.ForeignKey(Security, models.PROTECT, "+", db_index=False, verbose_name=_("Security"))
    accrued = _figure(_("Accrued coupon"))
    face_value = Number(_("Outstanding face"), null=True, blank=True, validators=[positive])
    currency = Currency(_("Currency of the accrued coupon"), blank=True, help_text=_("If blank, the security's."))
    converted_on = Day(
        _("Converted at the rate of"), null=True, blank=True, help_text=_("If blank, the date of the figures.")
    )

    class Meta:
        verbose_name = _("Exchange's accrued coupon and face")
        verbose_name_plural = _("Exchange's accrued coupons")
        constraints = one_current_per("security", "date")
        ordering = ["-date", "id"]

    def __str__(self) -> str:
        return f"{self.security}, {day(self.date)}"
