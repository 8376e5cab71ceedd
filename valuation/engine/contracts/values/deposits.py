"""Deposits, and what is valued like them."""

from decimal import Decimal

from funds.ledger.positions import Position
from funds.rules.contracts.deposits import AmortisedCost, LongAtMarket, MarketTest, OffMarket, ShortDeposits, WhenTested
from navsite.money import ZERO
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.contracts.values.basics import (
    Valued,
    amortised,
    at_face,
    days_left,
    debtor_country,
    discounted,
    is_short,
)
from valuation.engine.facts.market import BankRateKind
from valuation.engine.market.bank_rates import check_rate, market_rate, published
from valuation.engine.market.key_rate import largest_step

EARLY = Phrase("deposit.early_termination", "What early termination would pay")
FLOOR = Phrase("deposit.floor", "Terminating it today, at {rate:n}%, would pay more: {early:money}.")
BREAKABLE = Phrase("deposit.breakable", "It can be terminated on any day without losing interest.")
JUMP = Phrase(
    "deposit.key_rate_jump",
    "On {day:date} the key rate moved by {step:n} points, more than {limit:n}, so it is valued as a long deposit.",
    rejects=True,
)
TESTED_ONCE = Phrase("deposit.tested_once", "The rate is tested once, as of {day:date}.")


def deposit_value(book: Book, position: Position) -> Valued:
    """What it is worth while the bank is sound."""
    rule = book.rules.contracts.deposits
    if isinstance(rule, AmortisedCost):
        return amortised(book, position, rule)
    if not days_left(book, position.instalments):
        return at_face(position, rule.clause)
    return floored(book, position, _by_market_test(book, position, rule))


def floored(book: Book, position: Position, valued: Valued) -> Valued:
    """Not below what early termination pays, where the rules say so."""
    rule, early = book.rules.contracts.deposits, position.early
    if isinstance(rule, MarketTest) and rule.early_termination_floor and early is not None and early > valued.amount:
        floor = FLOOR(rate=position.terms.contract.early_rate, early=early, clause=rule.clause)
        return Valued(early, EARLY.code, (*valued.reasons, floor))
    return valued


def _counts_as_short(book: Book, position: Position, rule: MarketTest) -> tuple[bool, list[Reason]]:
    contract = position.terms.contract
    short, term = is_short(position, rule.short_term, rule.clause)
    reasons = [term]
    breakable = contract.early_rate is not None and contract.early_rate >= _own_rate(position)
    if not short and rule.breakable_is_short and breakable:
        short, reasons = True, [BREAKABLE(clause=rule.clause)]
    if short and rule.key_rate_jump is not None:
        step, day = largest_step(book, position.terms.term_from)
        if step > rule.key_rate_jump:
            return False, [*reasons, JUMP(day=day, step=step, limit=rule.key_rate_jump, clause=rule.clause)]
    return short, reasons


def _own_rate(position: Position) -> Decimal:
    return position.terms.contract.rate or ZERO


def _by_market_test(book: Book, position: Position, rule: MarketTest) -> Valued:
    short, reasons = _counts_as_short(book, position, rule)
    if short and rule.short_is_accrued is ShortDeposits.ALWAYS:
        return at_face(position, rule.clause).after(*reasons)
    terms, own, day = position.terms, _own_rate(position), book.date
    if rule.tested is WhenTested.ONCE:  # a new rate or a new term makes a new contract
        day = min(day, max([terms.term_from, *(since for since, _ in terms.rates if since <= day)]))
        reasons.append(TESTED_ONCE(day=day, clause=rule.clause))
    term, country = days_left(book, position.instalments) + (book.date - day).days, debtor_country(book, terms.contract)
    source = published(book, BankRateKind.DEPOSIT, terms.contract.currency, term, day)
    market = market_rate(book, rule.market_rate, source, day, country)
    tested = check_rate(own, rule.band, market, source)
    reasons.append(tested.reason)
    if tested.at_market and (short or rule.long_at_market is LongAtMarket.ACCRUED):
        return at_face(position, rule.clause).after(*reasons)
    if tested.at_market:
        return discounted(book, position.instalments, own, rule.clause).after(*reasons)
    if day != book.date:
        market = market_rate(book, rule.market_rate, source, book.date, country, since=day)
        reasons += market.reasons[1:]
    yearly = market.value
    if rule.off_market is OffMarket.NEARER_EDGE:
        today = check_rate(own, rule.band, market, source)
        yearly = today.high if own > tested.high else today.low
    return discounted(book, position.instalments, yearly, rule.clause).after(*reasons)
