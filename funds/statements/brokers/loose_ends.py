"""What brokers' reports leave to be done: securities to create, and settlements that did not come."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from funds.ledger.securities import SecurityKind
from funds.models import Security
from funds.statements.brokers.holdings import latest_holdings
from funds.statements.brokers.instruments import Finder, Instrument
from funds.statements.brokers.trades import DealKind
from funds.statements.models import AccountBalance, Booking, BrokerTrade


class Unknown(NamedTuple):
    instrument: Instrument
    #: What it was paid for in; blank if it is only held.
    currency: str

    def links(self) -> list[tuple[str, str]]:
        """The forms that create it, filled from the report."""
        name, isin, ticker, kind = self.instrument
        is_number = not ticker[:1].isalpha()
        known = {"code": (isin if is_number else ticker or isin or name)[:64], "name": name or ticker or isin}
        known |= {"isin": isin, "registration_number" if is_number else "ticker": ticker, "kind": kind}
        typed = {field: value for field, value in (known | {"currency": self.currency}).items() if value}
        exchange = [(_("Add by ISIN"), f"{reverse('securities:by-isin')}?{urlencode({'isin': isin})}")] if isin else []
        return [*exchange, (_("Create from the report"), f"{reverse('securities:create')}?{urlencode(typed)}")]


def unknown_securities(fund_ids: Iterable[int]) -> list[Unknown]:
    """Those of waiting trades and of the latest holdings."""
    ids, finder, found = list(fund_ids), Finder(Security.objects.order_by()), {}
    trades = BrokerTrade.waiting().filter(fund__in=ids, deal__in=(DealKind.SECURITY, DealKind.DERIVATIVE))
    for trade in trades.select_related("account"):
        guess = SecurityKind.FUTURE if trade.deal is DealKind.DERIVATIVE else SecurityKind.BOND if trade.accrued else ""
        described = trade.described._replace(security_kind=trade.security_kind or guess)
        found[described.code] = Unknown(described, trade.account.currency)
    for holding in latest_holdings(ids).exclude(quantity=0):
        found.setdefault(holding.described.code, Unknown(holding.described, ""))
    return sorted((one for one in found.values() if not finder.find(one.instrument)), key=lambda one: str(one[0]))


def overdue(trades: QuerySet[Any]) -> QuerySet[Any]:
    """Trades that the books have settled by a day for which the broker has reported without settling them."""
    settles = Booking.standing().filter(trade=OuterRef("pk"), operation__isnull=False)
    stated = AccountBalance.current().filter(account=OuterRef("trade__account"))
    passed = Q(operation__settle_date__lte=F("trade__reported_on")) | Exists(
        stated.filter(date__gte=OuterRef("operation__settle_date"))
    )
    return trades.filter(Exists(settles.filter(passed)), settled=False, cancelled=False)
