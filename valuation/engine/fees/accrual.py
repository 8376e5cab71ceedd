"""The day's accrual: each recipient's fee since the year's start, less what has accrued before."""

from decimal import Decimal

from msgspec.structs import replace

from funds.ledger.kinds import Recipient
from navsite.money import HUNDRED, ZERO, r2, round_to, total
from navsite.reasons import Phrase
from navsite.text import N_
from valuation.engine.book import Book, grouped
from valuation.engine.facts.history import FeeWorking
from valuation.engine.fees import terms
from valuation.engine.fees.accounts import FeeAccounts
from valuation.engine.fees.fixed import fixed_fee
from valuation.engine.fees.formulas import FORMULAS, Fee, Share
from valuation.engine.year import Year, year_so_far

BASIS = Phrase(
    "fees.basis",
    "Working days: D = {length} in the year, T = {count} so far. Sum of NAV before this date: {earlier:money}. "
    "Assets less liabilities before the accrual: {before:money}. The rate averaged over T days: {rate:n10}%.",
    columns=[
        (N_("Recipient"), "Recipient"),
        (N_("In force from"), "date"),
        (N_("Rate, %"), "n"),
        (N_("Working days in force"), ""),
    ],
)
CAPPED = Phrase(
    "fees.capped", "{recipient:Recipient}: the fee by rate, {amount:money}, is cut to its cap of {cap:money}."
)
ENDED = Phrase("fees.ended", "The fund is being wound up: this fee accrued through {day:date}, and no longer does.")
NOT_TODAY = Phrase("fees.not_today", "Fees do not accrue on this date. Days of accrual: {days:AccrualDay}.")
NOT_FORMED = Phrase("fees.not_formed", "Fees accrue only from {day:date}, when formation ends.")


def accrue(book: Book, accounts: FeeAccounts, before: Decimal) -> None:
    """`before` is assets less liabilities with every earlier accrual deducted, and none of today's."""
    rules, formed_on = book.rules.fees, book.inputs.fund.formed_on
    today = terms.accrues_today(book)
    for group in {terms.group_of(recipient) for recipient in terms.starts(book)}:
        if terms.ended(book, group):
            accounts.note(group, ENDED(day=terms.last_day(book, group), clause=rules.termination_clause))
        elif book.date < formed_on:
            accounts.note(group, NOT_FORMED(day=formed_on, clause=rules.termination_clause))
        elif not today:
            accounts.note(group, NOT_TODAY(days=rules.accrues_on, clause=rules.clause))
    if not today:
        return
    running = [recipient for recipient in terms.ORDER if not terms.ended(book, recipient)]
    for recipient in running:
        amount, why = fixed_fee(book, recipient, book.date)
        if why.rows:
            accounts.note(terms.group_of(recipient), why)
        before -= accounts.accrue(accounts.fixed, recipient, amount)
    amounts = _by_rate(book, accounts, [recipient for recipient in running if terms.has_rate(book, recipient)], before)
    for recipient in running:
        accounts.accrue(accounts.by_rate, recipient, amounts.get(recipient, ZERO))


def _by_rate(book: Book, accounts: FeeAccounts, paid: list[Recipient], before: Decimal) -> dict[Recipient, Decimal]:
    """A fee that reaches its cap becomes a known sum, and the formula is worked again for the rest."""
    if not paid or not (year := year_so_far(book)).days:
        return {}
    rates, rules = terms.rates(book), book.rules.fees
    spells = {recipient: terms.spells(rates[recipient], year.days) for recipient in paid}
    weights = {recipient: total(rate * days for *_, rate, days in spells[recipient]) for recipient in paid}
    averages = {
        group: round_to(total(weights[r] for r in members) / len(year.days), 10)
        for group, members in grouped(paid, terms.group_of).items()
    }
    accounts.working = FeeWorking(year.length, len(year.days), year.earlier, before, averages)
    capped: dict[Recipient, Decimal] = {}
    while True:
        groups = grouped((recipient for recipient in paid if recipient not in capped), terms.group_of)
        shares = {
            group: Share(total(weights[r] for r in members), total(accounts.by_rate[r] for r in members))
            for group, members in groups.items()
        }
        aside = total(cap - accounts.by_rate[recipient] for recipient, cap in capped.items())
        fees = FORMULAS[rules.formula](year, shares, before, aside)
        amounts = {r: a for group, fee in fees.items() for r, a in _split(year, fee, groups[group], weights).items()}
        over = {r: cap for r in amounts if (cap := rates[r][-1].annual_cap) is not None and amounts[r] > cap}
        if not over:
            break
        for recipient, cap in over.items():
            why = CAPPED(recipient=recipient, amount=amounts[recipient], cap=cap, clause=rules.cap_clause)
            accounts.note(terms.group_of(recipient), why)
        capped |= over
    for group, fee in fees.items():
        rate, rows = shares[group].weight / len(year.days), [row for r in groups[group] for row in spells[r]]
        basis = BASIS(
            length=year.length, count=len(year.days), earlier=year.earlier, before=before, rate=rate, rows=rows
        )
        accounts.note(group, basis, *(replace(reason, clause=rules.clause) for reason in fee.reasons))
    return amounts | capped


def _split(
    year: Year, fee: Fee, members: list[Recipient], weights: dict[Recipient, Decimal]
) -> dict[Recipient, Decimal]:
    """The group's fee is found from its combined rate; the last member takes what the rest leave."""
    *named, last = sorted(members, key=lambda recipient: bool(weights[recipient]))
    amounts = {recipient: r2(fee.base * weights[recipient] / (HUNDRED * len(year.days))) for recipient in named}
    return amounts | {last: fee.amount - total(amounts.values())}
