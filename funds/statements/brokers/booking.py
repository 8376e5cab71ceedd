"""Deciding how the books account for a fund's trades, and writing that."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from funds import journal
from funds.ledger.operations import TRADES, OperationKind
from funds.models import Fund, Operation, Security
from funds.statements.brokers import entries
from funds.statements.brokers.instruments import Finder
from funds.statements.brokers.typed import Typed
from funds.statements.models import Booking, BrokerTrade, MatchKind
from navsite.people.models import User
from navsite.text import Message, Refusal

PREFIX = "BROKER-"


@dataclass
class Plan:
    """A booking, with the operations to enter for it and those of an earlier one to reverse."""

    booking: Booking
    new: list[Operation] = field(default_factory=list)
    old: list[Operation] = field(default_factory=list)

    def put(self, name: str, wanted: Operation | None, earlier: Operation | None) -> None:
        """Enter `wanted` in place of `earlier`."""
        if wanted:
            entries.check(wanted)
            wanted.first_id = (earlier.first_id or earlier.reference) if earlier and earlier.kind in TRADES else ""
        setattr(self.booking, name, wanted)
        self.new += [wanted] if wanted else []
        self.old += [earlier] if earlier else []


def is_ours(operation: Operation) -> bool:
    """Entered from a report, and not postponed by a person since."""
    return operation.reference.startswith(PREFIX) and not operation.due_date


class TradeKeeper:
    """Nothing is stored until `write`, whose caller holds the fund's lock."""

    def __init__(self, fund: Fund, trades: Sequence[BrokerTrade]) -> None:
        self.fund, self.trades, self.typed = fund, trades, Typed(trades)
        self.plans: dict[BrokerTrade, Plan] = {}
        self.obstacles: dict[BrokerTrade, Refusal] = {}
        bookings = Booking.objects.filter(trade__in=[trade.pk for trade in trades])
        self._last = {row.trade_id: row for row in bookings.select_related("operation", "commission")}
        linked = [pk for row in self._last.values() for pk in (row.operation_id, row.commission_id) if pk]
        self._reversed = set(Operation.objects.filter(reverses__in=linked).values_list("reverses", flat=True))

    @cached_property
    def finder(self) -> Finder:
        return Finder(Security.objects.order_by())

    @cached_property
    def _openings(self) -> dict[tuple[int | None, int | None], dt.date]:
        kinds = (OperationKind.OPENING_CASH, OperationKind.OPENING_HOLDING)
        rows = Operation.current().filter(fund=self.fund, kind__in=kinds).order_by()
        return {
            (account, held): day for account, held, day in rows.values_list("account", "security").annotate(Max("date"))
        }

    def _opened_on(self, account_id: int | None, security: Security | None = None) -> dt.date:
        keys = (account_id, None), (None, security.pk if security else 0)
        return max(self._openings.get(key, dt.date.min) for key in keys)

    def earlier(self, trade: BrokerTrade, name: str) -> Operation | None:
        """The `operation` or `commission` of the trade's last booking, while it counts."""
        last = self._last.get(trade.pk)
        found = getattr(last, name) if last and not last.undone_at else None
        return found if found and found.pk not in self._reversed else None

    def security_of(self, trade: BrokerTrade) -> Security | None:
        """Where the report's names find none, the one that a person chose for it."""
        before = self.earlier(trade, "operation")
        found: Security | None = self.finder.find(trade.described)
        return found or (before.security if before else None)

    def plan_all(self) -> None:
        """Everything that was typed in is claimed first, so that it does not cast doubt on its neighbours."""
        for may_book in (False, True):
            for trade in (one for one in self.trades if one not in self.plans and one not in self.obstacles):
                try:
                    self._plan(trade, may_book)
                except Refusal as refusal:
                    self.obstacles[trade] = refusal

    def _plan(self, trade: BrokerTrade, may_book: bool) -> None:
        security, before = self.security_of(trade), self.earlier(trade, "operation")
        opened = self._opened_on(trade.account_id, security)
        paid_since = dt.date.min < self._opened_on(trade.account_id) < trade.settle_date
        if trade.settle_date < opened and not (before or paid_since):
            self.plans[trade] = Plan(Booking(trade=trade, kind=MatchKind.OPENING))
            return
        if trade.cancelled:
            raise Refusal(
                "The report seems to cancel this trade, or to take another back with it. "
                "Undo the matching of the cancelled trade if it is booked, and set it aside."
            )
        deal = entries.deal_of(trade, security)
        if before and is_ours(before):
            self.book(trade, deal)
        elif before and not entries.same_deal(before, deal):
            raise Refusal("The report now differs from operation {number}. Correct that.", number=before.reference)
        elif found := before or self._entered(trade, deal):
            self._link_with_commission(trade, found, deal)
        elif may_book:
            self._check_is_plain(trade, deal, opened)
            self.book(trade, deal)

    def _entered(self, trade: BrokerTrade, deal: Operation) -> Operation | None:
        """Just as the report has it; or the trade's own operation, which a person has postponed."""
        last, alike = self._last.get(trade.pk), self.typed.like(deal, 0)
        number = (last.operation.first_id or last.operation.reference) if last and last.operation else None
        whole = (row for row in alike if self.typed.left(row) == entries.size(row))
        return next((row for row in whole if entries.same_deal(row, deal) or row.first_id == number), None)

    def _check_is_plain(self, trade: BrokerTrade, deal: Operation, opened: dt.date) -> None:
        if doubted := self.typed.doubted(trade, deal):
            raise Refusal(
                "It may be operation {number}, which differs from it. Link the two, or book it as a separate trade.",
                number=doubted.reference,
            )
        if trade.pk in self._last and self._last[trade.pk].kind is not MatchKind.OPENING:
            raise Refusal("A person has reversed it or set it aside, so it is not booked by itself.")
        if trade.settle_date == opened:
            raise Refusal("It settles on the day of the opening balance, which may already include it.")
        if trade.settle_date < opened:
            raise Refusal("It settles after the account's opening balance and before the holding's. Check both.")

    def book(self, trade: BrokerTrade, deal: Operation, user: User | None = None) -> None:
        """Of an earlier booking, only what has changed is entered again."""
        before = self.earlier(trade, "operation")
        plan = Plan(Booking(trade=trade, kind=MatchKind.BOOKED, share=entries.size(deal), user=user, operation=before))
        if before and not is_ours(before):
            raise Refusal("It is linked to operation {number}. Undo that first.", number=before.reference)
        if not (before and entries.same_deal(before, deal)):
            plan.put("operation", deal, before)
        self._add_commission(plan, trade, deal)
        self.plans[trade] = plan

    def link(self, trade: BrokerTrade, operation: Operation, deal: Operation | None, **how: Any) -> Plan:
        share = entries.size(deal) if deal else trade.quantity
        self.typed.take(operation, share)
        booking = Booking(trade=trade, kind=MatchKind.FOUND, operation=operation, share=share, **how)
        booking.commission = self.earlier(trade, "commission")
        return self.plans.setdefault(trade, Plan(booking))

    def add_commission(self, trade: BrokerTrade, deal: Operation | None) -> None:
        self._add_commission(self.plans[trade], trade, deal)

    def _link_with_commission(self, trade: BrokerTrade, found: Operation, deal: Operation) -> None:
        """Who typed the trade may have typed its commission too, alone or in a total."""
        commission = None if self.earlier(trade, "commission") else entries.commission_of(trade, deal)
        charges = self.typed.charges(trade, commission) if commission else []
        if commission and charges and not self.typed.same_charge(trade, commission):
            self.typed.take(found, entries.size(deal))
            raise Refusal(
                "It is operation {number}, and its commission may be within operation {other}. "
                "Link it, and say whether to book the commission.",
                number=found.reference,
                other=charges[0].reference,
            )
        plan = self.link(trade, found, deal)
        try:
            self._add_commission(plan, trade, deal)
        except Refusal:
            del self.plans[trade]
            raise

    def _add_commission(self, plan: Plan, trade: BrokerTrade, deal: Operation | None) -> None:
        wanted, before = entries.commission_of(trade, deal), self.earlier(trade, "commission")
        if wanted and trade.date <= self._opened_on(wanted.account_id) < trade.settle_date:
            wanted.date = trade.settle_date  # the opening balance is the broker's, and it is still in that
        misplaced = deal and wanted and before and is_ours(before) and before.security_id != wanted.security_id
        if wanted and before and entries.same_charge(before, wanted) and not misplaced:
            plan.booking.commission = before
        elif wanted and not before and (typed := self.typed.same_charge(trade, wanted)):
            self.typed.take_charge(typed)
            plan.booking.commission = typed
        elif before and not is_ours(before):
            raise Refusal("The report now differs from operation {number}. Correct that.", number=before.reference)
        else:
            plan.put("commission", wanted, before)

    def write(self, user: User | None, upload: Any = None) -> None:
        """A sale of more than the fund holds is held back, with that security's later sales."""
        while True:
            try:
                with transaction.atomic():
                    self._write(user, upload)
                break
            except Refusal as refusal:
                if not (blamed := self._blamed(refusal)):
                    raise
                for trade in blamed:
                    del self.plans[trade]
                    self.obstacles[trade] = refusal
        for trade in self.trades:
            trade.obstacle = str(self.obstacles.get(trade, ""))
        BrokerTrade.objects.filter(pk__in=[trade.pk for trade in self.plans]).exclude(obstacle="").update(obstacle="")
        BrokerTrade.objects.bulk_update(list(self.obstacles), ["obstacle"], 500)

    def _blamed(self, refusal: Refusal) -> list[BrokerTrade]:
        code, day = refusal.figures.get("security"), refusal.figures.get("day")
        deals = {
            trade: row
            for trade, plan in self.plans.items()
            for row in plan.new
            if row.kind in TRADES and row.security and row.security.code == code
        }
        sales = [trade for trade, row in deals.items() if row.kind == OperationKind.SELL]
        return [trade for trade in sales if day and trade.settle_date >= day] or sales or list(deals)

    def _write(self, user: User | None, upload: Any) -> None:
        """Old sales go first and old purchases last, so that no step but the whole can be short."""
        plans, now = self.plans.values(), timezone.now()
        new, old = [row for plan in plans for row in plan.new], [row for plan in plans for row in plan.old]
        changed = str(Message("The broker's report has changed the trade."))
        for row in (row for row in old if row.kind != OperationKind.BUY):
            journal.reverse(user, row, changed)
        for row, reference in zip(new, self._references(), strict=True):
            row.pk, row.reference, row.added_at, row.added_by, row.upload = None, reference, now, user, upload
        Operation.objects.bulk_create(new, 1000)
        for row in (row for row in old if row.kind == OperationKind.BUY):
            journal.reverse(user, row, changed)
        Operation.check_together(new)
        Booking.objects.filter(trade__in=[trade.pk for trade in self.plans], undone_at=None).update(undone_at=now)
        Booking.objects.bulk_create([plan.booking for plan in plans], 1000)

    def _references(self) -> Iterator[str]:
        """For each new operation: `BROKER-17`, its commission `BROKER-17-FEE`, and `BROKER-17/2` if that is taken."""
        ours = Operation.objects.filter(fund=self.fund, reference__startswith=PREFIX)
        taken = set(ours.values_list("reference", flat=True))
        for trade, plan in self.plans.items():
            for row in plan.new:
                stem = PREFIX + trade.number.replace(" ", "-") + "-FEE" * (row.kind in entries.CHARGES)
                names = (f"{stem}/{turn}" if turn > 1 else stem for turn in count(1))
                taken.add(name := next(name for name in names if name not in taken))
                yield name
