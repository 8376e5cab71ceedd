"""What loaded files cover, and what a source is known not to have."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from funds.models import Security
from navsite.facts.base import Observed, one_current_per
from navsite.facts.fields import Day, Publisher, Symbol
from navsite.text import day, show


class BoardDay(Observed):
    """What one of the exchange's files held of one board's day."""

    table, key = "board_days", ("venue", "date", "board", "part")

    venue = Publisher(_("Venue"))
    date = Day(_("Date"))
    board = Symbol(_("Trading board"))
    part = models.CharField(_("Part of the board"), max_length=200)
    tickers = models.TextField(_("Tickers in the file"), blank=True)
    whole = models.BooleanField(_("The whole board"), default=False, blank=True)
    first_row = models.PositiveIntegerField(_("First row of the page"), null=True, blank=True)
    last_row = models.PositiveIntegerField(_("Last row of the page"), null=True, blank=True)
    total_rows = models.PositiveIntegerField(_("Rows on all pages"), null=True, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Loaded day of a board"), _("Loaded days of boards")
        constraints = one_current_per("venue", "date", "board", "part")
        ordering = ["-date", "board", "part"]

    def __str__(self) -> str:
        return f"{show(self.venue, 'publisher')}, {self.board}, {day(self.date)}"


class Unpriced(Observed):
    """From this day until its next price, the source has none for the security."""

    table, key = "unpriced", ("security", "date", "source")

    date = Day(_("Date"), help_text=_("It holds from this day until the source's next price of the security."))
    security = models.ForeignKey(Security, models.PROTECT, "+", db_index=False, verbose_name=_("Security"))
    source = Publisher(_("Source"))

    class Meta:
        verbose_name, verbose_name_plural = _("Source has no price"), _("Sources with no price")
        constraints = one_current_per("security", "date", "source")
        ordering = ["-date", "id"]

    def __str__(self) -> str:
        return f"{self.security}, {show(self.source, 'publisher')}, {day(self.date)}"
