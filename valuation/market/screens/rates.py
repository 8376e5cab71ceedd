"""Exchange rates, interest rates and the calendar."""

from itertools import pairwise
from typing import Any

from django.utils.translation import gettext_lazy as _

from navsite.screens.charts import Point
from navsite.screens.registry import register
from navsite.text import Message
from valuation.market import models
from valuation.market.screens.base import MarketData


@register
class FxRates(MarketData):
    model, order = models.FxRate, 30
    filters = ("currency", "date")
    charted, series, chart_hint = ("rate",), ("nominal", "currency", "base"), _("Choose a currency to see its chart.")

    def series_name(self, *cells: Any) -> str:
        nominal, currency, base = cells
        return str(Message("{base:currency} for {nominal:n} {currency}", base=base, nominal=nominal, currency=currency))


@register
class KeyRates(MarketData):
    model, order = models.KeyRate, 32
    charted = ("rate",)
    filters = ("date",)

    def drawn(self, points: list[Point]) -> list[Point]:
        """As steps, since a rate holds until the next."""
        changes = [(old, new) for old, new in pairwise(points) if old.y != new.y]
        steps = [corner for old, new in changes for corner in (Point(new.x, old.y), new)]
        return list(dict.fromkeys([points[0], *steps, points[-1]]))


@register
class BankRates(MarketData):
    model, order = models.BankRate, 34
    filters = ("kind", "currency", "month")


@register
class RepoRates(MarketData):
    model, order = models.RepoRate, 36
    filters = ("security", "date")
    empty_hint = _("They are needed only while the fund has an exchange repo with a bank.")


@register
class Haircuts(MarketData):
    model, order = models.Haircut, 37
    filters = ("security", "date")
    empty_hint = _("They are needed only where securities are pledged to the fund, as in a reverse repo.")


@register
class CountryPremiums(MarketData):
    model, order = models.CountryPremium, 38
    filters = ("date",)
    empty_hint = _("They are needed only for a deposit at a foreign bank: Russia's, and that of the bank's country.")


@register
class CalendarDays(MarketData):
    model, order = models.CalendarDay, 72
    filters = ("date",)
    empty_hint = _("The calendars of 2015–2027 are built in. Load later years, or days that a decree has moved.")
