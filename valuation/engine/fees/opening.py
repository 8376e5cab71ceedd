"""Where the day's fee accounts start: the previous NAV, balances loaded on moving in, or nothing."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal

from funds.ledger.events import last_nav_date
from funds.ledger.kinds import Recipient
from funds.ledger.operations import OperationKind
from navsite.dates import DAY
from navsite.money import ZERO
from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book
from valuation.engine.facts.history import FeeBalances, OpeningFee
from valuation.engine.fees import journal, terms
from valuation.engine.fees.fixed import fixed_fee
from valuation.engine.nav_dates import nav_dates
from valuation.engine.year import year_so_far

NO_OPENING = Phrase(
    "fees.no_opening",
    "The fees accrued before the fund moved here are unknown. Load their balances at the end of {day:date}.",
    fix="opening_fees",
)
YEAR_NOT_CLOSED = Phrase(
    "fees.year_not_closed",
    "Last year's fees are not final: the NAV for {day:date} is not calculated. Complete it first.",
)
NO_OPENING_ROW = Phrase(
    "fees.no_opening_row",
    "{recipient:Recipient}: the opening fees of {day:date} have no row. Add one, with zeros if nothing had accrued.",
    fix="opening_fees",
)
NO_TERMS = Phrase(
    "fees.no_terms",
    "{recipient:Recipient}: the opening fees show an accrual, but no rate or fixed fee is loaded to continue it.",
    fix="fee_rates",
)


def opening(book: Book) -> tuple[dt.date | None, FeeBalances]:
    """The latest known balances before the NAV date, and their day."""
    carried = book.inputs.carried
    loaded_on = max((row.date for row in book.inputs.opening_fees if row.date < book.date), default=None)
    if carried and carried.date > (loaded_on or dt.date.min):
        _require_year_closed(book, carried.date)
        return carried.date, carried.fees or FeeBalances()
    _require_no_gap(book, loaded_on)
    _require_year_closed(book, loaded_on)
    if loaded_on is None:
        return None, FeeBalances()
    return loaded_on, _loaded(book, loaded_on, [row for row in book.inputs.opening_fees if row.date == loaded_on])


def _require_year_closed(book: Book, known_on: dt.date | None) -> None:
    """A new year's formulas cannot make up an accrual that the old year's last NAV never made."""
    fund, new_year = book.inputs.fund, dt.date(book.date.year, 1, 1)
    if (known_on or fund.kept_from) >= new_year or min(terms.starts(book).values(), default=new_year) >= new_year:
        return
    first = max(known_on + DAY if known_on else fund.kept_from, book.calendar.shift(new_year, -1))
    last = min(new_year - DAY, last_nav_date(book.inputs.fund_events))
    due = nav_dates(book.rules, book.calendar, first, last, formed_on=fund.formed_on)
    if due and book.calendar.is_working(due[0]):
        raise Missing((YEAR_NOT_CLOSED if fund.kept_from <= due[0] else NO_OPENING)(day=due[0]))


def _require_no_gap(book: Book, loaded_on: dt.date | None) -> None:
    """Fees that accrued in other books must be loaded; only a new year with a clean journal starts from nothing."""
    by_rate = [row.date for rows in terms.rates(book).values() for row in rows if row.rate]
    fixed = [row.date for rows in terms.fixed_sums(book).values() for row in rows if row.amount]
    if not (by_rate or fixed):
        return
    if any(terms.has_rate(book, recipient) for recipient in terms.rates(book)):
        year_so_far(book)  # absent NAVs are the first thing to put right
    since, fund = min(by_rate + fixed), book.inputs.fund
    moved_on = min(fund.kept_from, book.date)
    first = max(since, dt.date(book.date.year, 1, 1))
    unseen = nav_dates(book.rules, book.calendar, first, moved_on - DAY, formed_on=fund.formed_on)
    unseen += [row.date for row in book.inputs.earlier_navs if since <= row.date < book.date]
    if loaded_on:
        unseen = [day for day in unseen if day > loaded_on]
    elif any(entry.date.year < book.date.year for entry in journal.entries(book)):
        unseen = unseen or [dt.date(book.date.year - 1, 12, 31)]
    else:
        unseen = [day for day in unseen if day.year == book.date.year]
    if unseen:
        raise Missing(NO_OPENING(day=max(unseen)))


def _loaded(book: Book, day: dt.date, rows: list[OpeningFee]) -> FeeBalances:
    listed = {row.recipient for row in rows}
    for recipient, since in terms.starts(book).items():
        if since <= day and recipient not in listed:
            raise Missing(NO_OPENING_ROW(day=day, recipient=recipient))
    by_rate, fixed = {}, {}
    reserve: dict[Recipient, Decimal] = defaultdict(Decimal)
    payable: dict[Recipient, Decimal] = defaultdict(Decimal)
    for row in rows:
        if row.accrued and day.year == book.date.year and row.recipient not in terms.starts(book):
            raise Missing(NO_TERMS(recipient=row.recipient))
        has_rate = row.recipient in terms.rates(book)
        fixed[row.recipient] = fixed_fee(book, row.recipient, day)[0] if has_rate else row.accrued
        by_rate[row.recipient] = row.accrued - fixed[row.recipient]
        reserve[terms.group_of(row.recipient)] += row.reserve
        payable[terms.group_of(row.recipient)] += row.payable
    booked, (claim, refunded) = journal.totals(book, day), _with_manager(book, day)
    return FeeBalances(
        by_rate=by_rate, fixed=fixed, reserve=reserve, payable=payable, claim=claim, refunded=refunded, booked=booked
    )


def _with_manager(book: Book, day: dt.date) -> tuple[Decimal, Decimal]:
    """What it owes for disallowed expenses, and has refunded of the year's excess. Only the journal tells these."""
    claim = refunded = ZERO
    history = (row for row in journal.entries(book) if row.date <= day and not row.recipient)
    for entry in sorted(history, key=lambda row: (row.date, row.kind is not OperationKind.DISALLOWED_EXPENSE)):
        amount, year = entry.amount or ZERO, journal.year_borne(book, entry)
        if entry.kind is OperationKind.DISALLOWED_EXPENSE:
            claim += amount
            continue
        if year is None:
            claim, amount = max(claim - amount, ZERO), max(amount - claim, ZERO)
            year = entry.date.year - 1 if book.rules.fees.excess_in_next_year else entry.date.year
        if year == day.year:
            refunded += amount
    return claim, refunded
