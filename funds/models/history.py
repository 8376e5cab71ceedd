"""Events in a fund's life, and the figures that it brings from other books."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from funds.ledger.events import NOT_NAV_DATES, FundEventKind
from funds.ledger.kinds import Recipient
from funds.models.funds import OfFund
from navsite.facts.base import one_per
from navsite.facts.fields import ChoiceOf, Day, Money, not_negative
from navsite.people.access import GuardedQuerySet
from navsite.text import day


class FundEvent(OfFund):
    table, key, affects_from = "fund_events", ("fund", "date", "kind"), "date"

    date = Day(_("Date"), help_text=_("It becomes a NAV date, unless it begins or ends an additional issue."))
    kind = ChoiceOf(FundEventKind, _("Event"))

    class Meta:
        verbose_name, verbose_name_plural = _("Fund event"), _("Fund events")
        constraints = one_per("fund", "date", "kind")
        ordering = ["fund_id", "-date"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {day(self.date)}"

    @classmethod
    def nav_dates(cls) -> GuardedQuerySet:
        return cls.objects.exclude(kind__in=NOT_NAV_DATES)

    def clean(self) -> None:
        if self.fund_id and self.date and self.date < self.fund.formed_on:
            raise ValidationError({"date": _("This is before formation ended.")})


class BroughtIn(OfFund):
    """A figure from before the fund's first NAV here."""

    affects_from = "date"

    date = Day(_("Date"))

    class Meta:
        abstract = True

    def clean(self) -> None:
        if not (self.fund_id and self.date):
            return
        if self.date < self.fund.formed_on:
            raise ValidationError({"date": _("This is before formation ended.")})
        if self.date >= self.fund.kept_from:
            text = _(
                "The fund's NAVs are calculated here from {date}. "
                "Give an earlier date, or change that one on the fund's card."
            )
            raise ValidationError({"date": text.format(date=day(self.fund.kept_from))})


class EarlierNav(BroughtIn):
    table, key = "earlier_navs", ("fund", "date")

    nav = Money(_("NAV, RUB"))

    class Meta:
        verbose_name, verbose_name_plural = _("NAV before moving in"), _("NAVs before moving in")
        constraints = one_per("fund", "date")
        ordering = ["fund_id", "-date"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {day(self.date)}"


class OpeningFee(BroughtIn):
    table, key = "opening_fees", ("fund", "date", "recipient")

    date = Day(_("Date"), help_text=_("The last NAV date before moving in. Balances are at its end."))
    recipient = ChoiceOf(Recipient, _("Recipient"))
    accrued = Money(_("Accrued this year"), validators=[not_negative])
    reserve = Money(_("Unused reserve"), help_text=_("Negative if invoices have exceeded it."))
    payable = Money(_("Fee payable"), help_text=_("Negative if paid in advance."))

    class Meta:
        verbose_name, verbose_name_plural = _("Opening fee"), _("Opening fees")
        constraints = one_per("fund", "date", "recipient")
        ordering = ["fund_id", "-date", "recipient"]

    def __str__(self) -> str:
        return f"{self.get_recipient_display()} {day(self.date)}"

    def clean(self) -> None:
        super().clean()
        if self.reserve is not None and self.accrued is not None and self.reserve > self.accrued:
            raise ValidationError({"reserve": _("The unused reserve cannot exceed what has accrued this year.")})
