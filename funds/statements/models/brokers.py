"""What brokers' reports say, how the books account for it, and the layouts that people have described."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _

from funds.ledger.securities import SecurityKind
from funds.models import Account, Operation
from funds.models.funds import OfFund, check_same_fund
from funds.statements.brokers.instruments import Instrument
from funds.statements.brokers.layout import ReportLayout, TradeSide, built_in, from_document
from funds.statements.brokers.trades import DealKind
from funds.statements.models.balances import Stated
from funds.statements.models.payments import MatchKind
from navsite.facts.base import Edited, one_current_per, one_per
from navsite.facts.fields import ChoiceOf, Day, Money, Number, not_negative, positive
from navsite.money import ZERO
from navsite.people.access import Guarded, GuardedQuerySet
from navsite.text import day


class _OfInstrument(models.Model):
    """In the broker's words, since the books may not know it yet."""

    name = models.CharField(_("Name of the instrument"), max_length=500, blank=True)
    isin = models.CharField(_("ISIN"), max_length=12, blank=True)
    ticker = models.CharField(_("Ticker or registration number"), max_length=100, blank=True)
    security_kind = ChoiceOf(SecurityKind, _("Kind of security"), blank=True)

    class Meta:
        abstract = True

    @property
    def described(self) -> Instrument:
        return Instrument.of(self)


def _other_account(label: Any) -> Any:
    return models.ForeignKey(Account, models.PROTECT, "+", null=True, blank=True, db_index=False, verbose_name=label)


class BrokerTrade(_OfInstrument, OfFund):
    """Its key is the same in every report that has it. A later report may settle or correct it."""

    table, key, feeds_nav = "broker_trades", ("fund", "account", "date", "number", "side"), False

    account = models.ForeignKey(Account, models.PROTECT, "+", verbose_name=_("Account"))
    date = Day(_("Date"))
    number = models.CharField(_("Trade number"), max_length=80)
    side = ChoiceOf(TradeSide, _("Purchase or sale"))
    deal = ChoiceOf(DealKind, _("Kind of trade"), default=DealKind.SECURITY)
    quantity = Number(_("Quantity"), decimal_places=10, validators=[positive])
    price = Number(_("Price"), null=True, blank=True)
    amount = Money(_("Amount with accrued coupon"), null=True, blank=True, validators=[not_negative])
    accrued = Money(_("Accrued coupon of the trade"), default=ZERO, validators=[not_negative])
    commission = Money(_("Commission"), default=ZERO, validators=[not_negative])
    commission_account = _other_account(_("Account that pays the commission"))
    dealt_account = _other_account(_("Account of the currency dealt in"))
    settle_date = Day(_("Settlement date"))
    settled = models.BooleanField(_("The trade is settled"), default=True, blank=True)
    cancelled = models.BooleanField(_("The trade is cancelled"), default=False, blank=True)
    reported_on = Day(_("Last day of the report"))
    comment = models.TextField(_("Broker's comment"), blank=True)
    #: Why the last attempt to book it failed.
    obstacle = models.TextField(_("Why it is not booked"), blank=True, editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Trade in a broker's report"), _("Trades in brokers' reports")
        constraints = one_per("fund", "account", "date", "number", "side")
        ordering = ["-date", "-id"]

    def __str__(self) -> str:
        return f"{self.get_side_display()}: {self.name or self.described.code}, № {self.number}, {day(self.date)}"

    def clean(self) -> None:
        check_same_fund(self)
        if not self.described.code:
            raise ValidationError({"name": _("Give the instrument's name, ISIN or ticker.")})
        if self.date and self.settle_date and self.settle_date < self.date:
            raise ValidationError({"settle_date": _("Settlement is before the operation.")})
        if self.amount is None and self.deal != DealKind.DERIVATIVE:
            raise ValidationError({"amount": _("This kind of operation needs it.")})
        if self.deal == DealKind.CURRENCY and not self.dealt_account_id:
            raise ValidationError({"dealt_account": _("This kind of operation needs it.")})

    @classmethod
    def waiting(cls) -> GuardedQuerySet:
        """Those that the books do not account for as the broker last gave them."""
        return cls.objects.filter(~Exists(Booking.standing().filter(trade=OuterRef("pk"), outdated=False)))


class Booking(Guarded):
    """Says how the books account for a trade. Reversing its operation ends it."""

    fund_path = "trade__fund"

    trade = models.ForeignKey(BrokerTrade, models.PROTECT, "bookings")
    kind = ChoiceOf(MatchKind)
    operation = models.ForeignKey(Operation, models.PROTECT, "+", null=True)
    commission = models.ForeignKey(Operation, models.PROTECT, "+", null=True)
    #: How much of the operation it stands for, since people type a day's total.
    share = Number(default=ZERO)
    #: A later report has changed the trade.
    outdated = models.BooleanField(default=False)
    reason = models.TextField(blank=True)
    #: None: made automatically.
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, db_index=False)
    made_at = models.DateTimeField(auto_now_add=True)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.get_kind_display()

    @classmethod
    def standing(cls) -> QuerySet[Any]:
        return cls.objects.filter(undone_at=None, operation__reversals=None)


class BrokerHolding(_OfInstrument, Stated):
    table, key = "broker_holdings", ("fund", "account", "date", "instrument")

    account = models.ForeignKey(Account, models.PROTECT, "+", verbose_name=_("Account"))
    instrument = models.CharField(_("Code in the report"), max_length=500)
    quantity = Number(_("Quantity"), decimal_places=10)

    class Meta:
        verbose_name, verbose_name_plural = _("Holding in a broker's report"), _("Holdings in brokers' reports")
        constraints = one_current_per("fund", "account", "date", "instrument")
        ordering = ["-date", "fund_id", "id"]

    def __str__(self) -> str:
        return f"{self.name or self.instrument}, {day(self.date)}"

    def clean(self) -> None:
        check_same_fund(self)

    @property
    def described(self) -> Instrument:
        said = Instrument.of(self)
        return said if said.code == self.instrument else Instrument.described(self.name, self.isin, self.instrument)


class BrokerLayout(Edited):
    """A `ReportLayout` that somebody described on the mapping screen."""

    feeds_nav = False

    name = models.CharField(_("Name"), max_length=200)
    document = models.JSONField(_("Sections and words"), editable=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Layout of a broker's report"), _("Layouts of brokers' reports")
        constraints = one_per("name")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def in_use(cls) -> list[ReportLayout]:
        """The newest first. One that has the name of a built-in layout replaces it."""
        saved = list(map(from_document, cls.objects.order_by("-pk").values_list("document", flat=True)))
        return [*saved, *(layout for layout in built_in() if all(layout.name != other.name for other in saved))]
