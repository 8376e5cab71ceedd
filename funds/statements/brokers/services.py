"""Accounting for a broker's trades: automatically where it is plain, and otherwise as an accountant says."""

from collections import Counter
from contextlib import suppress
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from funds import journal
from funds.models import Operation, Security
from funds.statements.bookkeeper import LINK_DAYS
from funds.statements.brokers import entries
from funds.statements.brokers.booking import Plan, TradeKeeper, is_ours
from funds.statements.brokers.typed import Typed
from funds.statements.models import Booking, BrokerTrade, MatchKind
from funds.statements.services import lock_books, match_reported
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.text import Message, Refusal


def _in_turn(trades: QuerySet[Any]) -> list[BrokerTrade]:
    related = ("fund", "account", "dealt_account", "commission_account")
    return list(trades.select_related(*related).order_by("settle_date", "date", "pk"))


@transaction.atomic
def book_waiting(user: User | None, fund_id: int, upload: Any = None) -> TradeKeeper | None:
    """Try every trade of the fund that waits. Gives what became of them; None if there are none."""
    fund = lock_books(user, fund_id)
    if not (trades := _in_turn(BrokerTrade.waiting().filter(fund=fund))):
        return None
    keeper = TradeKeeper(fund, trades)
    keeper.plan_all()
    keeper.write(user, upload)
    audit.record(user, Event.CHANGED, fund, str(summary(keeper)))
    return keeper


@transaction.atomic
def book_again(user: User) -> None:
    """After securities or operations are entered. The income on what is then held can be matched too."""
    for fund_id in sorted(set(BrokerTrade.waiting().for_user(user).values_list("fund", flat=True))):
        book_waiting(user, fund_id)
        match_reported(user, fund_id)


def summary(keeper: TradeKeeper) -> Message:
    kinds = Counter(plan.booking.kind for plan in keeper.plans.values())
    return Message(
        "Trades booked: {booked}; already in the books: {found}; left for an accountant: {left}.",
        booked=kinds[MatchKind.BOOKED],
        found=kinds[MatchKind.FOUND] + kinds[MatchKind.OPENING],
        left=len(keeper.obstacles),
    )


def _open(user: User | None, trade: BrokerTrade) -> tuple[TradeKeeper, BrokerTrade]:
    fund = lock_books(user, trade.fund_id)
    if not (fresh := _in_turn(BrokerTrade.waiting().filter(pk=trade.pk))):
        raise Refusal("This trade is already accounted for.")
    return TradeKeeper(fund, fresh), fresh[0]


def _finish(user: User | None, keeper: TradeKeeper, trade: BrokerTrade) -> None:
    keeper.write(user)
    if trade in keeper.obstacles:
        raise keeper.obstacles[trade]
    booking = keeper.plans[trade].booking
    note = ": ".join(filter(None, (booking.kind.label, str(booking.operation or booking.reason))))
    audit.record(user, Event.CHANGED, trade, note)


@transaction.atomic
def book(user: User | None, trade: BrokerTrade, security: Security | None = None) -> None:
    """As a trade of its own, whatever else the journal has."""
    keeper, trade = _open(user, trade)
    if security and trade.isin and security.isin not in ("", trade.isin):
        raise Refusal("The report gives the ISIN {isin}, and this security has another.", isin=trade.isin)
    keeper.book(trade, entries.deal_of(trade, security or keeper.security_of(trade)), user)
    _finish(user, keeper, trade)


def _deal(keeper: TradeKeeper, trade: BrokerTrade) -> Operation | None:
    with suppress(Refusal):
        return entries.deal_of(trade, keeper.security_of(trade))
    return None


def linkable(trade: BrokerTrade) -> list[Operation]:
    """Operations of a near date that deal in the same, and that other trades do not wholly stand for."""
    keeper = TradeKeeper(trade.fund, [trade])
    deal, before = _deal(keeper, trade), keeper.earlier(trade, "operation")
    found = Typed([trade], LINK_DAYS).like(deal, LINK_DAYS) if deal else []
    return list(dict.fromkeys([*found, *([before] if before and not is_ours(before) else [])]))


def _check_nothing_is_booked(keeper: TradeKeeper, trade: BrokerTrade) -> None:
    if (before := keeper.earlier(trade, "operation")) and is_ours(before):
        raise Refusal("It is linked to operation {number}. Undo that first.", number=before.reference)


@transaction.atomic
def link(user: User | None, trade: BrokerTrade, operation: Operation, with_commission: bool = False) -> None:
    keeper, trade = _open(user, trade)
    _check_nothing_is_booked(keeper, trade)
    if operation not in linkable(trade):
        raise Refusal("This operation is another deal, or other trades already stand for it.")
    deal = _deal(keeper, trade)
    keeper.link(trade, operation, deal, user=user)
    if with_commission:
        keeper.add_commission(trade, deal)
    _finish(user, keeper, trade)


@transaction.atomic
def set_aside(user: User | None, trade: BrokerTrade, reason: str) -> None:
    """For a trade that the books hold in another form, or that the broker has cancelled."""
    keeper, trade = _open(user, trade)
    _check_nothing_is_booked(keeper, trade)
    if not reason.strip():
        raise Refusal("Give the reason for the change.")
    booking = Booking(trade=trade, kind=MatchKind.SET_ASIDE, reason=reason, user=user)
    booking.commission = keeper.earlier(trade, "commission")
    keeper.plans[trade] = Plan(booking)
    _finish(user, keeper, trade)


@transaction.atomic
def undo(user: User | None, trade: BrokerTrade, reason: str) -> None:
    """Reverse what was booked from the trade, and let go of what was only linked to it."""
    lock_books(user, trade.fund_id)
    if not (booking := Booking.objects.filter(trade=trade, undone_at=None).first()):
        raise Refusal("Nothing in the books stands for this trade.")
    if not reason.strip():
        raise Refusal("Give the reason for the change.")
    linked = Operation.current().filter(pk__in=[booking.operation_id or 0, booking.commission_id or 0])
    for operation in filter(is_ours, linked):
        journal.reverse(user, operation, reason)
    Booking.objects.filter(pk=booking.pk).update(undone_at=timezone.now())
    audit.record(user, Event.CHANGED, trade, reason)
