"""Where a report that has just been loaded disagrees with earlier ones, or with the books."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from funds.models import Fund
from funds.statements.brokers.extracts import Listing
from funds.statements.checks import BalanceKind, checks
from funds.statements.models import BankPayment, Booking, BrokerTrade, Match, MatchKind
from navsite.people.models import User
from navsite.text import Message

#: So many of each kind are named.
NAMED = 10


def disagreements(user: User | None, listings: Sequence[Listing]) -> Iterator[Message]:
    for fund in Fund.objects.for_user(user).filter(code__in={one.fund for one in listings}):
        own = [one for one in listings if one.fund == fund.code]
        yield from _first(list(_merged_payments(own)))
        own = [_with_other_markets(one, own) for one in own]
        yield from _first([said for one in own for said in _dropped_trades(fund, one)])
        yield from _first([said for one in own for said in _dropped_payments(fund, one)])
        yield from _first(list(_mismatches(fund, own)))


def _with_other_markets(listing: Listing, loaded: Sequence[Listing]) -> Listing:
    """A broker may send a report for each market. What one of them lists, the others do not omit."""
    trades, payments = listing.trades, listing.payments
    for other in filter(listing.is_of_another_market, loaded):
        trades = trades | other.trades
        if payments is not None and other.payments:
            payments = payments | other.payments
    return replace(listing, trades=trades, payments=payments)


def _merged_payments(loaded: Sequence[Listing]) -> Iterator[Message]:
    """A movement has no number, so equal ones of two markets are stored as one."""
    for one, other in combinations(loaded, 2):
        if one.payments and other.payments and one.is_of_another_market(other):
            for _account, day, _direction, amount, _number in one.payments & other.payments:
                yield Message(
                    "Reports of two markets both have a movement of {amount:money} on {day:date}, and it is "
                    "loaded once. If there were two, enter the second by hand.",
                    amount=amount,
                    day=day,
                )


def _first(found: list[Message]) -> Iterator[Message]:
    distinct = list({str(message): message for message in found}.values())
    yield from distinct[:NAMED]
    if len(distinct) > NAMED:
        yield Message("Other such rows: {count}.", count=len(distinct) - NAMED)


def _covered(rows: QuerySet[Any], fund: Fund, listing: Listing) -> QuerySet[Any]:
    within = rows.filter(fund=fund, account__code__in=listing.accounts, date__range=(listing.start, listing.end))
    return within.order_by("date", "pk")


def _dropped_trades(fund: Fund, listing: Listing) -> Iterator[Message]:
    """A broker cancels a trade, or gives it another date or number, by leaving it out of a later report."""
    aside = Booking.standing().filter(trade=OuterRef("pk"), kind__in=(MatchKind.SET_ASIDE, MatchKind.OPENING))
    stored = BrokerTrade.objects.filter(~Exists(aside), reported_on__lte=listing.end, cancelled=False)
    for account, day, number, side in _covered(stored, fund, listing).values_list(
        "account__code", "date", "number", "side"
    ):
        if (account, day, number, side) not in listing.trades:
            yield Message(
                "Trade № {number} of {day:date} was in another report, and this one omits it. "
                "If the broker has cancelled or replaced it, undo its matching and set it aside. "
                "If it belongs to another market's report, leave it.",
                number=number,
                day=day,
            )


def _dropped_payments(fund: Fund, listing: Listing) -> Iterator[Message]:
    if listing.payments is None:
        return
    aside = Match.standing().filter(payment=OuterRef("pk"), kind__in=(MatchKind.SET_ASIDE, MatchKind.OPENING))
    stored = _covered(BankPayment.objects.filter(~Exists(aside)).exclude(nature=""), fund, listing)
    for row in stored.select_related("account"):
        if row.occurrence > listing.payments[row.account.code, row.date, row.direction, row.amount, row.number]:
            yield Message(
                "The movement of {amount:money} on {day:date} was in another report, and this one omits it. "
                "If the broker has cancelled or replaced it, undo its matching and set it aside. "
                "If it belongs to another market's report, leave it.",
                amount=row.amount,
                day=row.date,
            )


def _mismatches(fund: Fund, listings: Sequence[Listing]) -> Iterator[Message]:
    """Of each account's last report in the load, and of its latest of all. Unknown securities are listed apart."""
    ends = {account: one.end for one in sorted(listings, key=lambda one: one.end) for account in one.accounts}
    for day in sorted({*ends.values(), dt.date.max}):
        for check in (one for one in checks([fund.pk], day) if not one.agrees):
            of_cash = check.kind is BalanceKind.CASH and check.date >= ends.get(check.subject.code, dt.date.max)
            of_holding = check.kind is BalanceKind.BROKER and check.date >= min(ends.values())
            if of_cash or (of_holding and not isinstance(check.subject, str)):
                yield Message("A closing balance differs from the books. {check}", check=str(check))
