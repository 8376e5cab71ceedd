"""Accounting for a statement's payments: automatically where it is plain, and otherwise as an accountant says."""

from collections import Counter
from collections.abc import Collection
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from funds import journal
from funds.models import Account, Fund, Operation
from funds.statements.bookkeeper import Bookkeeper
from funds.statements.models import BankPayment, Match, MatchKind, with_remainder
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING
from navsite.text import Message, Refusal


def lock_books(user: User | None, fund_id: int) -> Fund:
    """So that two people cannot account for one payment, or with one operation, twice."""
    fund = Fund.objects.select_for_update(no_key=True).get(pk=fund_id)
    require(user, ACCOUNTING, fund)
    return fund


def _open(user: User | None, payment: BankPayment) -> tuple[Bookkeeper, Any]:
    fund = lock_books(user, payment.fund_id)
    fresh = with_remainder(BankPayment.objects.filter(pk=payment.pk)).get()
    if fresh.remainder <= 0:
        raise Refusal("This payment is already accounted for.")
    return Bookkeeper(fund), fresh


@transaction.atomic
def match_automatically(
    user: User | None, fund_id: int, only: Collection[int] | None = None
) -> Counter[MatchKind | None]:
    """Counts payments by what became of them; None for those left to a person, as is any that one has touched."""
    keeper = Bookkeeper(lock_books(user, fund_id))
    rows = BankPayment.objects.filter(fund=fund_id, matches=None).order_by("date", "pk")
    payments = list(with_remainder(rows if only is None else rows.filter(pk__in=only)))
    outcomes: dict[int, MatchKind] = {}
    # Everything that was typed in is claimed first, so that it does not cast doubt on its neighbours.
    for may_book in (False, True):
        for payment in (payment for payment in payments if payment.remainder):
            if match := _match(keeper, payment, may_book):
                outcomes[payment.pk] = match.kind
    keeper.write(user)
    counts = Counter(outcomes.get(payment.pk) for payment in payments)
    if outcomes:
        audit.record(user, Event.CHANGED, keeper.fund, str(summary(counts)))
    return counts


def match_reported(user: User | None, fund_id: int, but_from: Any = None) -> list[Message]:
    """Try again the untouched payments of brokers' reports, less those of one upload. Says so if any is matched."""
    rows = BankPayment.objects.filter(fund=fund_id, matches=None).exclude(nature="")
    waiting = list((rows.exclude(upload=but_from) if but_from else rows).values_list("pk", flat=True))
    matched = len(waiting) - match_automatically(user, fund_id, waiting)[None] if waiting else 0
    return [Message("Earlier payments that are now accounted for: {count}.", count=matched)] if matched else []


def _match(keeper: Bookkeeper, payment: Any, may_book: bool) -> Match | None:
    view = keeper.view(payment)
    if not (may_book or payment.date < keeper.books.opened_on(view.account) or keeper.books.unmatched_near(view, 0)):
        return None
    best = next(iter(keeper.proposals(payment)), None)
    if best and best.sure and (may_book or best.operation):
        try:
            return keeper.accept(payment, best)
        except (Refusal, ValidationError):
            return None  # a person who confirms it will be shown why
    if payment.date < keeper.books.opened_on(view.account):
        opening = keeper.operation(keeper.books.openings[view.account].id)
        return keeper.record(payment, MatchKind.OPENING, payment.remainder, opening)
    return None


def summary(outcomes: Counter[MatchKind | None]) -> Message:
    return Message(
        "Payments booked: {booked}; already in the books: {found}; left for an accountant: {left}.",
        booked=outcomes[MatchKind.BOOKED],
        found=outcomes[MatchKind.FOUND] + outcomes[MatchKind.OPENING],
        left=outcomes[None],
    )


def _finish(user: User | None, keeper: Bookkeeper, match: Match) -> None:
    keeper.write(user)
    note = ": ".join(filter(None, (match.kind.label, str(match.operation or match.reason))))
    audit.record(user, Event.CHANGED, match.payment, note)


@transaction.atomic
def confirm(user: User | None, payment: BankPayment, proposal: str) -> None:
    """Accept one of the payment's proposals, by its key."""
    keeper, payment = _open(user, payment)
    chosen = next((found for found in keeper.proposals(payment) if found.key == proposal), None)
    if chosen is None:
        raise Refusal("The books have changed, and this is no longer proposed. Open the payment again.")
    _finish(user, keeper, keeper.accept(payment, chosen, user))


@transaction.atomic
def assign(
    user: User | None,
    payment: BankPayment,
    amount: Decimal,
    other_account: Account | None = None,
    separate: bool = False,
    **fields: Any,
) -> None:
    """Book the payment, or a part of it, as the operation that `fields` describe."""
    keeper, fresh = _open(user, payment)
    if not 0 < amount <= fresh.remainder:
        raise Refusal("The amount must be above zero and at most {left:money}.", left=fresh.remainder)
    if not separate and (number := keeper.entered_like(fresh)):
        raise Refusal(
            "Operation {number} has the same amount and a near date. Link the payment to it, "
            "or confirm that this is a separate one.",
            number=number,
        )
    operation = keeper.book(fresh, amount, other_account, **fields)
    _finish(user, keeper, keeper.record(fresh, MatchKind.BOOKED, amount, operation, user=user))


@transaction.atomic
def link(user: User | None, payment: BankPayment, operation: Operation) -> None:
    keeper, payment = _open(user, payment)
    if operation.fund_id != payment.fund_id:
        raise Refusal("This belongs to another fund.")
    _finish(user, keeper, keeper.link(payment, operation, user=user))


@transaction.atomic
def set_aside(user: User | None, payment: BankPayment, reason: str) -> None:
    """For a payment that must not be booked, such as one that the bank has recalled."""
    keeper, fresh = _open(user, payment)
    if not reason.strip():
        raise Refusal("Give the reason for the change.")
    _finish(user, keeper, keeper.record(fresh, MatchKind.SET_ASIDE, fresh.remainder, None, user=user, reason=reason))


@transaction.atomic
def undo(user: User | None, payment: BankPayment, reason: str) -> None:
    """Reverse what was booked from the payment, and let go of what was only linked to it."""
    lock_books(user, payment.fund_id)
    matches = list(Match.standing().filter(payment=payment).select_related("operation"))
    if not matches:
        raise Refusal("Nothing in the books stands for this payment.")
    if not reason.strip():
        raise Refusal("Give the reason for the change.")
    for match in matches:
        if match.kind is MatchKind.BOOKED:
            journal.reverse(user, match.operation, reason)
    Match.objects.filter(pk__in=[match.pk for match in matches]).update(undone_at=timezone.now())
    audit.record(user, Event.CHANGED, payment, reason)
