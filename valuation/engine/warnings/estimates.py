"""A value that rests on an estimate says so: in its reasons, and in one warning for each kind of estimate."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress

from msgspec.structs import replace

from funds.ledger.securities import BondEventKind, SecurityKind
from navsite.reasons import Missing, Phrase, Reason
from navsite.text import N_
from valuation.engine.amortised import AMORTISED
from valuation.engine.bonds import events_of, schedule
from valuation.engine.book import Book, Sheet, remembered
from valuation.engine.contracts.income import dividends_of
from valuation.engine.contracts.rent import FORECAST
from valuation.engine.contracts.values.bills import AS_DEPOSIT
from valuation.engine.prices.chain import price_of
from valuation.engine.results import Line, Section
from valuation.engine.second_opinion import NOT_FIXED

COUPON = Phrase(
    "estimate.coupon", "An estimate: the coupon due on {day:date} is not fixed, and is taken at the last known rate."
)
ACCRUING = Phrase(
    "estimate.accruing", "An estimate: the accrued coupon is of one that is not fixed, due on {day:date}."
)
FLOWS = Phrase(
    "estimate.flows", "An estimate: the coupons from {day:date} are not fixed, and are taken at the last known rate."
)
TAX = Phrase("estimate.tax", "An estimate: the dividend's tax is not entered, and is taken as {tax:n}%.")

_LISTED = [(N_("Name"), ""), (N_("Section"), "Section"), (N_("Value, RUB"), "money")]
ON_COUPONS = Phrase("estimates.coupons", "Lines that rest on a coupon that is not fixed: {count}.", fix="bond_events")
ON_RENT = Phrase("estimates.rent", "Lines that rest on a forecast rent: {count}.")
ON_TAX = Phrase("estimates.tax", "Lines that rest on an assumed tax on a dividend: {count}.", fix="dividends")
LINES = Phrase("estimates.lines", "These values are estimates:", columns=_LISTED)


def mark_estimates(book: Book, sheet: Sheet) -> None:
    resting: dict[Phrase, list[Line]] = {ON_COUPONS: [], ON_RENT: [], ON_TAX: []}
    for position, line in enumerate(sheet.lines):
        if line.key.startswith("portfolio:") or not line.value:
            continue
        if line.contract and _is_forecast(book, line):
            resting[ON_RENT].append(line)
        elif line.security and (
            said := [reason for part in line.parts or [line] for reason in _said(book, line, part)]
        ):
            sheet.lines[position] = replace(line, trace=(*line.trace, *said))
            resting[ON_TAX if said[0].code == TAX.code else ON_COUPONS].append(line)
    for phrase, lines in resting.items():
        if lines := sorted(lines, key=lambda line: line.key):
            listed = LINES(rows=[(line.name, line.section, line.value) for line in lines])
            sheet.warn("estimates", phrase(count=len(lines), lines=[line.key for line in lines], details=[listed]))


def _has(line: Line, code: str) -> bool:
    return any(each.code == code for reason in line.trace for each in reason.flattened())


def _is_forecast(book: Book, line: Line) -> bool:
    """Its reasons give the forecasts already."""
    contract = book.contracts.get(line.contract or "")
    return bool(contract and contract.rent_unset_from) and _has(line, FORECAST.code)


@remembered
def _unfixed(book: Book, code: str) -> list[dt.date]:
    coupons = (row for row in events_of(book).get(code, ()) if row.kind is BondEventKind.COUPON)
    return sorted(row.date for row in coupons if not row.is_fixed)


def _said(book: Book, line: Line, part: Line) -> Iterator[Reason]:
    """`part` is the line itself, or one of those that a derivative's line adds up."""
    code, kind, day = part.security or "", part.key.partition(":")[0], part.key.rpartition(":")[2]
    if kind == "dividend":
        yield from _of_dividend(book, code, dt.date.fromisoformat(day))
    elif kind == "coupon" and dt.date.fromisoformat(day) in _unfixed(book, code):
        yield COUPON(day=dt.date.fromisoformat(day))
    elif _unfixed(book, code) and (part.section is Section.SECURITIES or part.price is not None):
        with suppress(Missing):  # its value needed no more than it had
            yield from _of_bond(book, line, part, code)


def _of_dividend(book: Book, code: str, day: dt.date) -> Iterator[Reason]:
    """None is assumed for a Russian issuer, or for income on units."""
    rule, security = book.rules.contracts.income.dividend, book.securities[code]
    foreign = book.counterparties[security.issuer].country != "RU" and security.kind is not SecurityKind.FUND_UNIT
    if (
        rule.net_of_tax
        and foreign
        and any(row.record_date == day and row.tax is None for row in dividends_of(book, code))
    ):
        yield TAX(tax=rule.unknown_foreign_tax, clause=rule.clause)


def _of_bond(book: Book, line: Line, part: Line, code: str) -> Iterator[Reason]:
    """An accrued coupon that is the exchange's own figure of the day is no estimate."""
    bond, first = schedule(book, code), next((day for day in _unfixed(book, code) if day > book.date), None)
    if first is None:
        return
    from_cost = part.method in (AMORTISED.code, AS_DEPOSIT.code)
    if from_cost or (_is_from_flows(book, code) and first <= bond.horizon(book.date)):
        yield FLOWS(day=first)
    elif (
        part.accrued
        and first == min(day for day in bond.coupon_dates if day > book.date)
        and not _has(line, NOT_FIXED.code)
    ):
        yield ACCRUING(day=first)


def _is_from_flows(book: Book, code: str) -> bool:
    priced = price_of(book, code)
    return priced.discounted or priced.credit is not None
