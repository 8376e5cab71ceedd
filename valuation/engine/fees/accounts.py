"""The reserves and payables on their way from one NAV to the next, with a reason for each move."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal

from funds.ledger.kinds import Recipient
from navsite.money import ZERO, r2, total
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.contracts.manager import carried_parts
from valuation.engine.facts.history import FeeBalances, FeeWorking
from valuation.engine.fees import journal, terms
from valuation.engine.fees.terms import GROUPS, MANAGER

ACCRUED = Phrase(
    "fees.accrued",
    "{recipient:Recipient}: {amount:money} since the year's start − {earlier:money} accrued earlier = "
    "{accrual:money} accrued now.",
)
INVOICED = Phrase("fees.invoiced", "{recipient:Recipient}: invoices for {amount:money} turn reserve into a payable.")
NO_RESERVE = Phrase(
    "fees.no_reserve", "{recipient:Recipient}: invoices for {amount:money} are owed; nothing accrues for them."
)
CONFIRMED = Phrase(
    "fees.confirmed",
    "{recipient:Recipient}: invoices for {amount:money} add nothing, as this fee is owed as it accrues.",
)
CONVERTED = Phrase(
    "fees.converted", "No reserve is kept for this fee any more, so {amount:money} of it becomes a payable."
)
PERFORMANCE = Phrase(
    "fees.performance",
    "Performance fee, recognised on working day {day} of the month after its period: {amount:money}.",
)
PAID = Phrase("fees.paid", "Paid: {amount:money}.")
RESTORED = Phrase(
    "fees.restored", "The management company has refunded {amount:money} that was invoiced above the reserve."
)
RELEASED = Phrase("fees.released", "The unused reserve of {year}, {amount:money}, is released.")
OVERDRAWN = Phrase(
    "fees.overdrawn_year",
    "Invoices of {year} exceeded the reserve by {amount:money}, which the management company owes.",
)


def _kept(amounts: dict[Recipient, Decimal]) -> dict[Recipient, Decimal]:
    return {recipient: r2(amounts[recipient]) for recipient in terms.ORDER if amounts.get(recipient)}


class FeeAccounts:
    """`FeeBalances`, open for the day's entries."""

    def __init__(self, book: Book, opening: FeeBalances) -> None:
        self.book, self.rules, self.opening = book, book.rules.fees, opening
        self.by_rate, self.fixed = defaultdict(Decimal, opening.by_rate), defaultdict(Decimal, opening.fixed)
        self.reserve, self.payable = defaultdict(Decimal, opening.reserve), defaultdict(Decimal, opening.payable)
        self.unaccrued, self.claim, self.refunded = opening.unaccrued, opening.claim, opening.refunded
        self.limits, self.booked, self.arisen = opening.limits, opening.booked, carried_parts(book)
        self.accruals: dict[Recipient, Decimal] = defaultdict(Decimal)
        self.unrecognised: dict[str, Decimal] = {}
        #: Of `refunded`, what this NAV is the first to take in.
        self.just_refunded = ZERO
        #: How an earlier year's excess came about, on the NAV that closes that year.
        self.closed_year: list[Reason] = []
        self.working: FeeWorking | None = None
        self.reserve_reasons: dict[Recipient, list[Reason]] = defaultdict(list)
        self.payable_reasons: dict[Recipient, list[Reason]] = defaultdict(list)

    def closing(self) -> FeeBalances:
        return FeeBalances(
            by_rate=_kept(self.by_rate),
            fixed=_kept(self.fixed),
            unaccrued=r2(self.unaccrued),
            reserve=_kept(self.reserve),
            payable=_kept(self.payable),
            claim=r2(self.claim),
            refunded=r2(self.refunded),
            limits=self.limits,
            booked={heading: r2(amount) for heading, amount in self.booked.items()},
            accruals=_kept(self.accruals),
            working=self.working,
            arisen=self.arisen,
            unrecognised=self.unrecognised,
        )

    @property
    def net_liability(self) -> Decimal:
        return total(self.reserve.values()) + total(self.payable.values()) - self.claim

    @property
    def charged(self) -> Decimal:
        """All of this year's fees."""
        return total(self.by_rate.values()) + total(self.fixed.values()) + self.unaccrued

    def note(self, group: Recipient, *reasons: Reason) -> None:
        """Put the working of an accrual on each line that it feeds."""
        members = [recipient for recipient in terms.starts(self.book) if terms.group_of(recipient) is group]
        for at_once in {terms.at_once(self.book, recipient) for recipient in members}:
            (self.payable_reasons if at_once else self.reserve_reasons)[group] += reasons

    def accrue(self, year_to_date: dict[Recipient, Decimal], recipient: Recipient, amount: Decimal) -> Decimal:
        """Bring one of a recipient's fees up to `amount` since the year's start, and return the accrual."""
        earlier, group = year_to_date[recipient], terms.group_of(recipient)
        if amount or earlier:
            at_once = terms.at_once(self.book, recipient)
            year_to_date[recipient] = amount
            self.accruals[group] += amount - earlier
            (self.payable if at_once else self.reserve)[group] += amount - earlier
            why = ACCRUED(recipient=recipient, amount=amount, earlier=earlier, accrual=amount - earlier)
            (self.payable_reasons if at_once else self.reserve_reasons)[group].append(why)
        return amount - earlier

    def take_in(self, day: dt.date) -> None:
        """Enter whatever the journal holds through `day` that these balances do not yet."""
        now, before = journal.totals(self.book, day), self.booked
        new = defaultdict(Decimal, {key: now.get(key, ZERO) - before.get(key, ZERO) for key in now | before})
        self.booked = now
        for recipient in terms.ORDER:
            if amount := new[journal.invoiced(recipient)]:
                self._invoice(recipient, amount)
        if amount := new[journal.PERFORMANCE]:
            self.unaccrued += amount
            self._owe(
                MANAGER,
                amount,
                PERFORMANCE(day=self.rules.performance_fee_day, amount=amount, clause=self.rules.performance_clause),
            )
        for group in GROUPS:
            if amount := new[journal.paid(group)]:
                self._owe(group, -amount, PAID(amount=amount))
        self.claim += new[journal.DISALLOWED]
        if self.claim < 0:  # an expense was reversed after its refund
            self.refunded, self.claim = self.refunded - self.claim, ZERO
        borne = new[journal.borne(day.year)]
        self.refunded, self.just_refunded = self.refunded + borne, self.just_refunded + borne
        if amount := new[journal.REFUNDED] - borne:
            self._refund(amount)

    def drop_reserves(self) -> None:
        """After an amendment that makes a fee a payable, its reserve so far is one too."""
        for group in GROUPS:
            amount = self.reserve[group]
            if amount and terms.owed_already(self.book, group) and not terms.keeps_reserve(self.book, group):
                self._use_reserve(group, amount, CONVERTED(amount=amount, clause=self.rules.payable_clause))

    def release(self, year: int) -> None:
        """Start a new year's accruals from nothing."""
        for group in GROUPS:
            if left := self.reserve.pop(group, ZERO):
                self.claim += max(-left, ZERO)
                why = (RELEASED if left > 0 else OVERDRAWN)(
                    year=year, amount=abs(left), clause=self.rules.release_clause
                )
                self.reserve_reasons[group].append(why)
        self.by_rate.clear()
        self.fixed.clear()
        self.unaccrued, self.refunded, self.just_refunded, self.limits = ZERO, ZERO, ZERO, {}

    def _owe(self, group: Recipient, amount: Decimal, why: Reason) -> None:
        self.payable[group] += amount
        self.payable_reasons[group].append(why)

    def _use_reserve(self, group: Recipient, amount: Decimal, why: Reason) -> None:
        self.reserve[group] -= amount
        self.reserve_reasons[group].append(why)
        self._owe(group, amount, why)

    def _invoice(self, recipient: Recipient, amount: Decimal) -> None:
        group, clause = terms.group_of(recipient), self.rules.payable_clause
        if terms.owed_already(self.book, recipient):
            self._owe(group, ZERO, CONFIRMED(recipient=recipient, amount=amount, clause=clause))
        elif terms.keeps_reserve(self.book, group):
            self._use_reserve(group, amount, INVOICED(recipient=recipient, amount=amount, clause=clause))
        else:
            self.unaccrued += amount
            self._owe(group, amount, NO_RESERVE(recipient=recipient, amount=amount, clause=clause))

    def _refund(self, amount: Decimal) -> None:
        """It clears earlier years and disallowed expenses first, then overdrawn reserves, then this year's excess."""
        old = min(amount, self.claim) if amount > 0 else min(amount + self.refunded, ZERO)
        self.claim, amount = self.claim - old, amount - old
        for group in GROUPS:
            if (restored := min(amount, -self.reserve[group])) > 0:
                self.reserve[group] += restored
                self.reserve_reasons[group].append(RESTORED(amount=restored))
                amount -= restored
        self.refunded += amount
        self.just_refunded += amount
