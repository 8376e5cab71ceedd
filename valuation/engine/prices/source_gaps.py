"""Telling a source's price that is not loaded from one that does not exist."""

import datetime as dt

from funds.ledger.securities import Security
from funds.rules.securities.steps import SourceDay, SourceStep
from navsite.dates import DAY
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.market import Coverage, LastPrice, Unpriced
from valuation.engine.market.trading_days import last_regular_day
from valuation.engine.prices.classes import class_of
from valuation.engine.prices.priced import is_foreign

UNIT_VALUE_SOURCE = "UNIT_VALUE"

DECLARE = Phrase("source.declare", "If {source:publisher} has no price for it, record that.", fix="unpriced")
LOAD = Phrase("source.load", "If {source:publisher} has a price for it, load or enter that.", fix="prices")
NOT_LOADED = Phrase(
    "source.not_loaded",
    "No {source:publisher} prices are loaded for {day:date}, and it priced {security} on {last:date}. "
    "Load them, or record that it has no price.",
)
NONE_LOADED = Phrase(
    "source.none_loaded",
    "No {source:publisher} prices are loaded for {day:date}, so {security} cannot be valued at zero for want of one. "
    "Load them, or record that it has no price.",
)
DROPPED = Phrase(
    "source.dropped",
    "{source:publisher} last priced it on {last:date}, and no price of {day:date} is loaded. The source may have "
    "dropped it, or the file may be incomplete.",
)
PASSED_OVER = Phrase(
    "source.passed_over",
    "No {source:publisher} prices are loaded for {day:date}, though they were for earlier days. It is valued as if "
    "that source had none for it.",
)


@remembered
def source_doubts(book: Book) -> dict[str, dict[str, Reason]]:
    """By security and source: the absent prices so far that may only be absent from the books."""
    return {}


@remembered
def _loaded(book: Book) -> dict[str, set[dt.date]]:
    days = grouped((book.inputs.coverage or Coverage()).source_days, lambda row: row.source)
    return {source: {row.date for row in rows} for source, rows in days.items()}


@remembered
def last_prices(book: Book) -> dict[str, list[LastPrice]]:
    return grouped((book.inputs.coverage or Coverage()).last_prices, lambda row: row.security)


@remembered
def _declared(book: Book) -> dict[tuple[str, str], list[Unpriced]]:
    known = (row for row in book.inputs.unpriced if row.date <= book.date)
    return grouped(known, lambda row: (row.security, row.source))


def _last_priced(book: Book, code: str, source: str) -> dt.date | None:
    return next((row.date for row in last_prices(book).get(code, ()) if row.source == source), None)


def _has_none(book: Book, code: str, source: str) -> bool:
    last = _last_priced(book, code, source) or dt.date.min
    return any(row.date > last for row in _declared(book).get((code, source), ()))


def _fixes(source: str) -> tuple[Reason, ...]:
    return LOAD(source=source), DECLARE(source=source)


def calendar_of(book: Book, security: Security) -> str:
    """The venue on whose days a source prices it. Blank: Monday to Friday."""
    return "" if is_foreign(book, security) else book.rules.securities.home_venue


def check_absence(
    book: Book, security: Security, source: str, first: dt.date, last: dt.date, *, has_older: bool = False
) -> None:
    """The source's price of `last` is not there. `has_older`: the rule takes an earlier one, from `first` on.

    Raises `Missing` if the source was pricing it and nothing is loaded from the source. Lesser doubts are noted.
    """
    if book.inputs.coverage is None or _has_none(book, security.code, source):
        return
    priced, due = _last_priced(book, security.code, source), last_regular_day(book, calendar_of(book, security), last)
    if has_older and (source == UNIT_VALUE_SOURCE or (priced and priced >= due)):
        return
    # Each fund's manager publishes its own unit value, on days of its own.
    days = set() if source == UNIT_VALUE_SOURCE else _loaded(book).get(source, set())
    gap = source != UNIT_VALUE_SOURCE and due >= first and due not in days
    if priced and gap and not has_older:
        raise Missing(NOT_LOADED(source=source, day=due, security=security.code, last=priced, details=_fixes(source)))
    if priced:
        doubt = DROPPED(source=source, last=priced, day=max(due, first), details=_fixes(source))
    elif gap and days:
        doubt = PASSED_OVER(source=source, day=due, details=_fixes(source))
    else:
        return
    source_doubts(book).setdefault(security.code, {})[source] = doubt


def require_some_source(book: Book, security: Security) -> None:
    """Before a zero: where the rules never look at an exchange, one of their sources must have had its say."""
    steps = list(class_of(book, security).all_steps())
    if book.inputs.coverage is None or any(step.method == "exchange" for step in steps):
        return
    asked = [step for step in steps if isinstance(step, SourceStep) and step.source != UNIT_VALUE_SOURCE]
    if asked and not any(_has_spoken(book, security, step) for step in asked):
        source = asked[0].source
        raise Missing(NONE_LOADED(source=source, day=book.date, security=security.code, details=_fixes(source)))


def _has_spoken(book: Book, security: Security, step: SourceStep) -> bool:
    day = book.date - DAY if step.day is SourceDay.BEFORE else book.date
    if step.day is not SourceDay.NAV_DATE:
        day = last_regular_day(book, calendar_of(book, security), day)
    return day in _loaded(book).get(step.source, ()) or _has_none(book, security.code, step.source)
