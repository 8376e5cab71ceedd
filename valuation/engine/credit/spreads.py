"""The prices of a counterparty's bonds, and their spreads over the zero curve."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import Security, SecurityKind
from funds.rules.credit.model import CreditModel
from navsite.money import HUNDRED, round_to, total
from valuation.engine.bonds import schedule
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.discounting import discounted, effective_rate
from valuation.engine.facts.market import Quote
from valuation.engine.market.curve import zero_rate
from valuation.engine.market.fx import RUB

#: How recent a price makes a bond traded, where the ruleset does not say.
PRICE_DAYS = 30


class Traded(NamedTuple):
    security: str
    day: dt.date
    #: As quoted: the weighted average, or else the close.
    price: Decimal


class BondSpread(NamedTuple):
    traded: Traded
    days_left: int
    yield_: Decimal
    duration_days: int
    zero: Decimal

    @property
    def spread(self) -> Decimal:
        return self.yield_ - self.zero


@remembered
def _issues(book: Book) -> dict[str, list[Security]]:
    return grouped(sorted(book.inputs.securities, key=lambda row: row.code), lambda row: row.issuer)


def issued_by(book: Book, counterparty: str) -> list[Security]:
    return _issues(book).get(counterparty, [])


@remembered
def _quotes(book: Book) -> dict[str, list[Quote]]:
    return grouped(book.inputs.quotes, lambda row: row.security)


def price_days(model: CreditModel | None) -> int:
    return model.implied.price_days if model and model.implied else PRICE_DAYS


def last_traded(book: Book, security: str, day: dt.date | None = None) -> Traded | None:
    """Its latest price by `day` if that is recent, from the venue with the greatest turnover."""
    day = min(day or book.date, book.date)
    oldest = day - dt.timedelta(price_days(book.rules.credit.model))
    priced = [
        (row.date, row.value or 0, row.venue, price)
        for row in _quotes(book).get(security, ())
        if oldest <= row.date <= day and (price := row.waprice or row.close)
    ]
    if not priced:
        return None
    date, _, _, price = max(priced)
    return Traded(security, date, price)


@remembered
def traded_bonds(book: Book, counterparty: str) -> list[Traded]:
    """Its rouble bonds that have a recent price and are not yet redeemed."""
    bonds = (row for row in issued_by(book, counterparty) if row.kind is SecurityKind.BOND and row.currency == RUB)
    prices = filter(None, (last_traded(book, row.code) for row in bonds))
    return [row for row in prices if schedule(book, row.security).face(book.date)]


@remembered
def bond_spread(book: Book, traded: Traded) -> BondSpread:
    """Its yield less the zero rate at its modified duration, on the day of the price."""
    bond, day = schedule(book, traded.security), traded.day
    payments = bond.flows(day).from_day(day)
    paid = traded.price * bond.face(day) / HUNDRED + bond.accrued(day)
    rate = effective_rate(payments, paid)
    duration = total(days * discounted(amount, rate, days) for days, amount in payments) / paid
    modified = max(int(round_to(duration / (1 + rate / HUNDRED), 0)), 1)
    return BondSpread(traded, payments[-1][0], rate, modified, zero_rate(book, RUB, modified, day))
