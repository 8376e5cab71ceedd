"""The ledger of dues: which payment settles which sum, and what is left.

Terms produce dues, and payments settle them. Contracts, rent and income on securities all settle here, so
valuation, lateness, the calendar of payments and statement matching cannot disagree.
"""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from itertools import groupby, zip_longest
from typing import NamedTuple

from funds.ledger.payments import Payment
from navsite.dates import DAY, days
from navsite.money import HUNDRED, ONE, ZERO, total

#: How far back from a payment its rate of exchange is looked for.
RATES_BACK = dt.timedelta(366)


class Customs(NamedTuple):
    """How exactly and how punctually a debt in one currency is to be paid."""

    #: A rounding difference is up to this share of the due, or up to the `least` sum on the payment's day.
    per_cent: Decimal = Decimal("0.01")
    least: Callable[[dt.date], Decimal] = lambda _: ONE
    #: Money that comes at most this long before a due is for that due.
    early: dt.timedelta = dt.timedelta(7)
    #: The day itself, or after a day off the next working day.
    payable_on: Callable[[dt.date], dt.date] = lambda day: day

    def is_rounding(self, remainder: Decimal, due: Decimal, day: dt.date) -> bool:
        return abs(remainder) * HUNDRED <= due * self.per_cent or abs(remainder) <= self.least(day)


USUAL = Customs()
EXACTLY = Customs(ZERO, lambda _: ZERO)


class Part(NamedTuple):
    """What one payment cleared of a due, or had left over."""

    payment: Payment
    amount: Decimal


@dataclass(eq=False)
class Due:
    """One sum that one party owes on one date."""

    #: The contract's own date, even a day off. None: on demand.
    date: dt.date | None
    amount: Decimal
    #: The day by which a payment names it, where that is not its date.
    name: dt.date | None = None
    #: Sums that its payer is known to keep back, any one of which leaves it settled in full.
    withheld: tuple[Decimal, ...] = ()
    #: Interest for the days between its date and a payment's: negative if that came before a day off.
    welcome: Decimal = ZERO
    #: Interest that the payer may rightly have counted less.
    leeway: Decimal = ZERO
    cleared: Decimal = ZERO
    parts: list[Part] = field(default_factory=list)

    @property
    def left(self) -> Decimal:
        return max(ZERO, self.amount - self.cleared)

    @property
    def settled_on(self) -> dt.date | None:
        """Writing a remainder off does not make the payments before it late."""
        if self.left or not self.parts:
            return None
        paid = [part for part in self.parts if not part.payment.written_off] or self.parts
        return max(self._counts_from(part.payment) for part in paid)

    def _counts_from(self, payment: Payment) -> dt.date:
        return min(payment.date, self.date or payment.date) if payment.in_order else payment.date

    def left_on(self, day: dt.date) -> Decimal:
        return self.left + total(part.amount for part in self.parts if self._counts_from(part.payment) > day)

    def clear(self, payment: Payment, amount: Decimal) -> None:
        self.cleared += amount
        self.parts.append(Part(payment, amount))


class Cause(Enum):
    """Why a payment is remarked on."""

    #: It settled its dues with a difference, which is income or expense.
    ROUNDING = auto()
    WITHHELD = auto()
    EXTRA_DAYS = auto()
    LESS_INTEREST = auto()
    RATE = auto()
    CLOSED = auto()
    #: What it was taken for may not be what was meant.
    NO_SUCH_DUE = auto()
    BETTER_FIT = auto()
    REPAID_EARLY = auto()
    NOT_CLOSED = auto()
    NOT_OWED = auto()


class Remark(NamedTuple):
    cause: Cause
    payment: Payment
    #: A difference is what was paid less what was due.
    amount: Decimal = ZERO
    #: The name of the due that it concerns.
    due: dt.date | None = None


class Fit(NamedTuple):
    """The dues that a sum settles in full."""

    dues: Sequence[Due]
    cause: Cause
    difference: Decimal


class Ledger:
    """Settles one debt's dues. Give it the payments in the order of `in_turn`."""

    def __init__(self, customs: Customs = USUAL, *, nets: bool = True) -> None:
        """A ledger that `nets` lets a later payment make up for earlier small differences."""
        self.customs, self._nets = customs, nets
        self.remarks: list[Remark] = []
        #: What no due has taken.
        self.ahead: list[Part] = []
        self._drift = ZERO

    def named(self, payment: Payment, dues: Iterable[Due]) -> list[Due]:
        """The unpaid dues that its `for_date` means. The day to which a day off moves one means it too."""
        if not (wanted := payment.for_date):
            return []
        dated = [due for due in dues if due.date]
        found = [due for due in dated if (due.name or due.date) == wanted] or [
            due for due in dated if due.date and due.date <= wanted <= self.customs.payable_on(due.date)
        ]
        return [due for due in found if due.left]

    def pay(self, payment: Payment, dues: Sequence[Due], others: Sequence[Due] = ()) -> Decimal:
        """The due that it names, and then the oldest of `dues`. Returns what is left over.

        `others` are not yet open to a payment that does not name them.
        """
        named = self.named(payment, [*dues, *others])
        if payment.for_date and not named:
            self.remarks.append(Remark(Cause.NO_SUCH_DUE, payment, due=payment.for_date))
        order = [*named, *(due for due in dues if due.left and due not in named)]
        if self.settle(payment, payment.amount, order):
            return ZERO
        if not named and order:
            self.note_better_fit(payment, [*order, *others])
        return self.spread(payment, payment.amount, order)

    def note_better_fit(self, payment: Payment, dues: Iterable[Due]) -> None:
        """Where it goes to arrears, the first of `dues`, and is the very sum of a later due."""
        oldest, *later = dues
        if not oldest.date or oldest.date > payment.date:
            return
        rivals = (due for due in later if due.left and (due.name or due.date) != (oldest.name or oldest.date))
        if better := next((due for due in rivals if self.fit(payment, payment.amount, [due])), None):
            self.remarks.append(Remark(Cause.BETTER_FIT, payment, payment.amount, better.name or better.date))

    def settle(self, payment: Payment, amount: Decimal, dues: Sequence[Due]) -> bool:
        """Whether the amount settles the first few dues in full, or makes up for an earlier difference."""
        found = self.fit(payment, amount, dues)
        if not found and ZERO < amount <= -self._drift:
            found = Fit((), Cause.ROUNDING, amount)
        if not found:
            return False
        for due in found.dues:
            due.clear(payment, due.left)
        if found.difference:
            last = found.dues[-1] if found.dues else None
            self.remarks.append(
                Remark(found.cause, payment, found.difference, (last.name or last.date) if last else None)
            )
            if self._nets and found.cause in (Cause.ROUNDING, Cause.EXTRA_DAYS):
                self._drift += found.difference
        return True

    def spread(self, payment: Payment, amount: Decimal, dues: Iterable[Due]) -> Decimal:
        """As far as it goes. Returns what is left over."""
        for due in dues:
            if taken := min(amount, due.left):
                due.clear(payment, taken)
                amount -= taken
        return amount

    def hold(self, payment: Payment, amount: Decimal) -> None:
        """Keep what is left over. Writing off more than is owed leaves nothing."""
        if amount and payment.written_off:
            self.remarks.append(Remark(Cause.NOT_OWED, payment, amount))
        elif amount:
            self.ahead.append(Part(payment, amount))

    def fit(self, payment: Payment, amount: Decimal, dues: Sequence[Due]) -> Fit | None:
        """The run of dues, from the first, that the amount comes closest to settling. It changes nothing."""
        unpaid, owed, whole, near = [due for due in dues if due.left], ZERO, ZERO, []
        for count, due in enumerate(unpaid, 1):
            owed, whole = owed + due.left, whole + due.amount
            if amount == owed:
                return Fit(unpaid[:count], Cause.ROUNDING, ZERO)
            for cause, gap in self._readings(payment, amount, owed, unpaid[:count]):
                if self.customs.is_rounding(gap, max(whole, payment.amount), payment.date):
                    near.append((cause.value, abs(gap), count, cause, amount - owed))
                    break
            if owed > 2 * amount:
                break
        if not near:
            return None
        *_, count, cause, difference = min(near)
        return Fit(unpaid[:count], cause, difference)

    def _readings(
        self, payment: Payment, amount: Decimal, owed: Decimal, dues: Sequence[Due]
    ) -> Iterator[tuple[Cause, Decimal]]:
        """Each way in which the amount may be meant as what is owed, with how far off it then is."""
        over = amount - owed
        yield Cause.ROUNDING, over
        if payment.written_off:
            return
        yield Cause.ROUNDING, over + self._drift
        withheld = {total(kept) for kept in zip_longest(*(due.withheld for due in dues), fillvalue=ZERO)}
        yield from ((Cause.WITHHELD, over + kept) for kept in sorted(withheld))
        least, most = sorted((ZERO, total(due.welcome for due in dues)))
        yield Cause.EXTRA_DAYS, over - min(max(over, least), most)
        if over < 0:
            yield Cause.LESS_INTEREST, min(ZERO, over + total(due.leeway for due in dues))
        if payment.worth_on and amount == payment.amount:
            first = max(dues[0].date or payment.date, payment.date - RATES_BACK)
            worths = (payment.worth_on(day) for day in days(first, payment.date - DAY))
            for worth in filter(None, worths):
                yield Cause.RATE, worth - owed
                yield from ((Cause.WITHHELD, worth - owed + kept) for kept in sorted(withheld))


def in_turn(payments: Iterable[Payment], fits: Callable[[Payment], object] = lambda _: False) -> Iterator[Payment]:
    """By date, and within a day in an order that does not depend on how they were entered.

    Those that name a due come first, and money before anything else. Among equals, one that `fits` the dues as they
    then stand goes before the rest, and otherwise the larger.
    """

    def rank(payment: Payment) -> tuple[dt.date, bool, bool, bool]:
        return payment.date, not payment.for_date, payment.written_off, not payment.cash

    ordered = sorted(
        (payment for payment in payments if payment.amount),
        key=lambda payment: (
            rank(payment),
            payment.for_date or payment.date,
            payment.kind,
            -payment.amount,
            payment.id,
        ),
    )
    for _, equals in groupby(ordered, rank):
        waiting = list(equals)
        while len(waiting) > 1:
            yield waiting.pop(next((place for place, payment in enumerate(waiting) if fits(payment)), 0))
        yield waiting[0]


def latest(parts: Sequence[Part], amount: Decimal) -> list[Part]:
    """The last of the parts, which come to `amount`."""
    found: list[Part] = []
    for part in reversed(parts):
        if (taken := min(amount, part.amount)) > 0:
            found.insert(0, Part(part.payment, taken))
            amount -= taken
    return found
