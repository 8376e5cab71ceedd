"""The cash leg of repos and reverse repos. The securities stay with their seller."""

import datetime as dt
from decimal import Decimal

from funds.ledger.contracts import Contract, ContractKind
from funds.ledger.kinds import CounterpartyKind
from funds.ledger.positions import Position
from funds.rules.contracts.deposits import AmortisedCost, ReposByMarket
from navsite.dates import add_months
from navsite.money import ZERO
from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book, remembered
from valuation.engine.contracts.values.basics import Valued, amortised, at_face, days_left, discounted, is_short
from valuation.engine.contracts.values.deposits import deposit_value
from valuation.engine.contracts.values.repo_spread import spread_of
from valuation.engine.facts.market import BankRateKind
from valuation.engine.market.bank_rates import Tested, holds_term, market_rate, published, within
from valuation.engine.market.curve import curve
from valuation.engine.market.fx import RUB
from valuation.engine.market.trading_days import last_regular_day

#: The curve's history may begin this much after the start of its window: the New Year holidays.
_SLACK = dt.timedelta(days=14)

AS_DEPOSIT = Phrase("repo.as_deposit", "An off-exchange reverse repo with a bank is valued as a deposit.")
DAY_RANGE = Phrase(
    "repo.day_range",
    "Exchange repos against {security} on {day:date}: from {low:n}% to {high:n}%, the last at {last:n}%.",
)
RISK_FREE = Phrase("repo.risk_free", "Zero rate for {days} days {zero:n6}% + spread {spread:n6}% = {rate:n6}%.")
VOLATILITY = Phrase("repo.volatility", "K = ({high:n6} − {low:n6}) / {low:n6} over the zero rates since {since:date}.")
NO_SECURITY = Phrase("repo.no_security", "The contract does not name the security pledged.", fix="contracts")
NO_RANGE = Phrase(
    "repo.no_range",
    "The exchange's repo rates of {day:date} against {security} for {days} days are not loaded.",
    fix="repo_rates",
)
NO_HISTORY = Phrase("repo.no_history", "The test needs zero-coupon curves above zero since {since:date}.", fix="gcurve")


def repo_value(book: Book, position: Position) -> Valued | None:
    """None where the ruleset values repos as any other loan or payable."""
    rule, contract = book.rules.contracts.repos, position.terms.contract
    if isinstance(rule, AmortisedCost):
        return amortised(book, position, rule)
    if not isinstance(rule, ReposByMarket):
        return None
    if not days_left(book, position.instalments):
        return at_face(position, rule.clause)
    party = book.counterparties.get(contract.counterparty or "")
    with_bank = party is not None and party.kind is CounterpartyKind.BANK
    if with_bank and contract.on_exchange:
        return _on_exchange(book, position, rule)
    if contract.kind is ContractKind.REPO:
        return _borrowed(book, position, rule)
    if with_bank:
        return deposit_value(book, position).after(AS_DEPOSIT(clause=rule.clause))
    return _lent(book, position, rule)


def _on_exchange(book: Book, position: Position, rule: ReposByMarket) -> Valued:
    contract, clause = position.terms.contract, rule.exchange_clause
    if not contract.security:
        raise Missing(NO_SECURITY())
    term = days_left(book, position.instalments) + (book.date - position.terms.term_from).days
    day = last_regular_day(book, book.rules.securities.home_venue, book.date)
    rows = [
        row
        for row in book.inputs.repo_rates
        if row.security == contract.security and day <= row.date <= book.date and holds_term(row, term)
    ]
    if not rows:
        raise Missing(NO_RANGE(day=day, security=contract.security, days=term))
    row, own = max(rows, key=lambda row: (row.date, row.days_from)), contract.rate or ZERO
    traded = DAY_RANGE(security=row.security, day=row.date, low=row.low, high=row.high, last=row.last)
    tested = within(own, row.low, row.high, clause, (traded,))
    short, length = is_short(position, rule.short_term, clause)
    if short and tested.at_market:
        return at_face(position, clause).after(length, tested.reason)
    yearly = own if tested.at_market else row.last
    return discounted(book, position.instalments, yearly, clause).after(length, tested.reason)


def _borrowed(book: Book, position: Position, rule: ReposByMarket) -> Valued:
    clause = rule.borrowing_rate.clause
    short, length = is_short(position, rule.short_term, clause)
    if short:
        return at_face(position, clause).after(length)
    currency, left = position.terms.contract.currency, days_left(book, position.instalments)
    source = published(book, BankRateKind.LOAN, currency, left, book.date)
    market = market_rate(book, rule.borrowing_rate, source, book.date)
    return discounted(book, position.instalments, market.value, clause).after(length, *market.reasons)


@remembered
def _zero_rates(book: Book, currency: str, term: int, since: dt.date) -> dict[dt.date, Decimal]:
    dates = (row.date for row in book.inputs.gcurve)
    if currency != RUB:
        dates = (row.date for row in book.inputs.curve_points if row.currency == currency)
    return {day: curve(book, currency, day).at_days(term) for day in sorted(set(dates)) if since <= day <= book.date}


def _volatility_test(book: Book, contract: Contract, market: Decimal, term: int, rule: ReposByMarket) -> Tested:
    since = add_months(book.date, -rule.volatility_months)
    history = _zero_rates(book, contract.currency, term, since)
    if not history or (low := min(history.values())) <= 0:
        raise Missing(NO_HISTORY(since=since))
    high = max(history.values())
    width = abs(market) * (high - low) / low
    details = (VOLATILITY(high=high, low=low, since=min(history)),)
    tested = within(contract.rate or ZERO, market - width, market + width, rule.lending_clause, details)
    # More history could only widen the band, so only a failed test needs all of it.
    if not tested.at_market and min(history) > since + _SLACK:
        raise Missing(NO_HISTORY(since=since))
    return tested


def _lent(book: Book, position: Position, rule: ReposByMarket) -> Valued:
    contract, clause, left = position.terms.contract, rule.lending_clause, days_left(book, position.instalments)
    today, (spread, why) = curve(book, contract.currency), spread_of(book, contract, left, clause)
    zero = today.at_days(left)
    market = zero + spread
    short, length = is_short(position, rule.short_term, clause)
    reasons = [length, RISK_FREE(days=left, zero=zero, spread=spread, rate=market, details=(today.reason, *why))]
    if short:
        tested = _volatility_test(book, contract, market, left, rule)
        reasons.append(tested.reason)
        if tested.at_market:
            return at_face(position, clause).after(*reasons)
    return discounted(book, position.instalments, market, clause).after(*reasons)
