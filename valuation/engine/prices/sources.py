"""Prices that someone else has worked out: a pricing centre, a vendor, or a fund's manager."""

import datetime as dt
from typing import Any

from funds.ledger.securities import Security
from funds.rules.securities.steps import SourceDay, SourceStep
from navsite.dates import DAY
from navsite.reasons import Phrase
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.market import Price
from valuation.engine.market.trading_days import last_regular_day
from valuation.engine.prices import source_gaps
from valuation.engine.prices.priced import Outcome, from_quote
from valuation.engine.prices.source_gaps import calendar_of, check_absence

SOURCE = Phrase("method.source", "Price from a pricing source")
UNIT_VALUE = Phrase("method.unit_value", "Unit value")

TAKEN = Phrase("source.taken", "The {source:publisher} price of {day:date}: {price:n}.")
SCORED = Phrase("source.scored", "The {source:publisher} price of {day:date}: {price:n}, with a score of {score:n}.")
UNIT_TAKEN = Phrase("source.unit_value", "The unit value of {day:date}: {price:n}.")
NONE = Phrase("source.none", "There is no {source:publisher} price of {day:date}.", rejects=True, fix="prices")
NONE_BETWEEN = Phrase(
    "source.none_between",
    "There is no {source:publisher} price from {first:date} to {day:date}.",
    rejects=True,
    fix="prices",
)
NO_UNIT_VALUE = Phrase(
    "source.no_unit_value", "There is no unit value from {first:date} to {day:date}.", rejects=True, fix="prices"
)
WEAK = Phrase(
    "source.weak",
    "The {source:publisher} price of {day:date}, {price:n}, is rejected: its score is {score:n}, "
    "and {least:n} is needed.",
    rejects=True,
)
OTHER_METHOD = Phrase(
    "source.other_method",
    "The {source:publisher} price of {day:date}, {price:n}, is rejected: it comes from method {method}. "
    "The methods that count: {methods}.",
    rejects=True,
)

UNIT_VALUE_SOURCE = source_gaps.UNIT_VALUE_SOURCE


@remembered
def _prices(book: Book) -> dict[tuple[str, str], list[Price]]:
    return grouped(book.inputs.prices, lambda row: (row.security, row.source))


def latest_price(book: Book, code: str, source: str, first: dt.date, last: dt.date) -> Price | None:
    rows = (row for row in _prices(book).get((code, source), ()) if first <= row.date <= last)
    return max(rows, key=lambda row: row.date, default=None)


def _days(book: Book, security: Security, step: SourceStep) -> tuple[dt.date, dt.date]:
    if step.day is SourceDay.NAV_DATE:
        return book.date, book.date
    if step.day is SourceDay.TRADING_DAY:
        return last_regular_day(book, calendar_of(book, security), book.date), book.date
    last = book.date - DAY if step.day is SourceDay.BEFORE else book.date
    return last - dt.timedelta(days=step.within_days - 1), last


def by_source(book: Book, security: Security, step: SourceStep) -> Outcome:
    first, last = _days(book, security, step)
    row, unit = latest_price(book, security.code, step.source, first, last), step.source == UNIT_VALUE_SOURCE
    if row is None or row.date < last:
        check_absence(book, security, step.source, first, last, has_older=row is not None)
    if row is None:
        phrase = NO_UNIT_VALUE if unit else NONE if first == last else NONE_BETWEEN
        return phrase(source=step.source, first=first, day=last, clause=step.clause)
    shown: dict[str, Any] = {"source": step.source, "day": row.date, "price": row.price, "clause": step.clause}
    if step.least_score is not None and (row.score is None or row.score < step.least_score):
        return WEAK(score=row.score, least=step.least_score, **shown)
    if step.methods and row.method is not None and row.method not in step.methods:
        return OTHER_METHOD(method=row.method, methods=", ".join(map(str, step.methods)), **shown)
    strong = step.level_1_score is not None and row.score is not None and row.score >= step.level_1_score
    reason = UNIT_TAKEN(**shown) if unit else TAKEN(**shown) if row.score is None else SCORED(score=row.score, **shown)
    level, method = 1 if strong else step.level, UNIT_VALUE if unit else SOURCE
    return from_quote(book, security, row.price, row.date, level, method, reason)
