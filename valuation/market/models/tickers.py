"""What a venue has called a security, and when."""

from collections.abc import Sequence
from typing import Self

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from funds.models import Security
from navsite.facts.base import Edited, one_per
from navsite.facts.fields import Code, Day, Publisher
from navsite.text import Refusal


class Ticker(Edited):
    """On its days it stands in for the ticker on the security's card."""

    table, key = "tickers", ("security", "venue", "ticker")

    security = models.ForeignKey(Security, models.PROTECT, "+", verbose_name=_("Security"))
    venue = Publisher(_("Venue"))
    ticker = Code(_("Ticker"))
    since = Day(_("From date"), null=True, blank=True)
    until = Day(_("To date"), null=True, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("Ticker by date"), _("Tickers by date")
        constraints = one_per("security", "venue", "ticker")
        ordering = ["security_id", "venue", "until"]

    def __str__(self) -> str:
        return f"{self.security}, {self.ticker}"

    def clean(self) -> None:
        if self.since and self.until and self.until < self.since:
            raise ValidationError({"until": _("The end is before the start.")})

    @classmethod
    def check_together(cls, rows: Sequence[Self]) -> None:
        for row in (row for row in rows if row.pk):
            others = cls.objects.filter(venue=row.venue, ticker__iexact=row.ticker).exclude(security=row.security_id)
            if row.since:
                others = others.filter(Q(until=None) | Q(until__gte=row.since))
            if row.until:
                others = others.filter(Q(since=None) | Q(since__lte=row.until))
            if others.exists():
                raise Refusal("Two securities would have the ticker {ticker} on the same day.", ticker=row.ticker)
