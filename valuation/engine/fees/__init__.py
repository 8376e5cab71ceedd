"""Fees. They are a share of NAV, so they are valued after every other line."""

import datetime as dt
from decimal import Decimal

from funds.ledger.kinds import CapKind
from funds.rules.fees import FeeFormula
from navsite.money import ZERO, total
from navsite.reasons import Phrase
from valuation.engine.book import Book, Sheet
from valuation.engine.facts.history import FeeBalances
from valuation.engine.fees import caps, terms
from valuation.engine.fees.accounts import FeeAccounts
from valuation.engine.fees.accrual import accrue
from valuation.engine.fees.claim import claim_line, loss_on_claim
from valuation.engine.fees.lines import group_lines
from valuation.engine.fees.opening import opening
from valuation.engine.results import Line

NOT_INVOICED = Phrase(
    "fees.not_invoiced",
    "{group:Recipient}: {amount:money} of the reserve is not invoiced. "
    "What has no invoice dated this year is released at next year's first NAV.",
    fix="operations",
)
OVERPAID = Phrase(
    "fees.overpaid",
    "{group:Recipient}: {amount:money} more has been paid than was owed, and is shown as an advance. "
    "Check that every invoice is entered.",
    fix="operations",
)
TERMS_UNUSED = Phrase("fees.terms_unused", "The fund has fee terms, but its ruleset accrues no fees.", fix="fee_rates")


def value_fees(book: Book, sheet: Sheet) -> FeeBalances | None:
    """Add the fee lines, and return what the next NAV starts from. A blocked NAV gets only the fees' problems."""
    if any(problem.key == "calendar" for problem in sheet.problems):
        return None
    with sheet.valuing("fees"):
        since, balances = opening(book)
        accounts = FeeAccounts(book, balances)
        lines = _day(book, accounts, since, total(line.signed for line in sheet.lines))
        if not sheet.problems:
            sheet.lines += lines
            _warn(book, sheet, accounts)
            closing = accounts.closing()
            return None if closing == FeeBalances() else closing
    return None


def _day(book: Book, accounts: FeeAccounts, since: dt.date | None, other_lines: Decimal) -> list[Line]:
    if since is None or since.year < book.date.year:
        year_end = dt.date(since.year if since else book.date.year - 1, 12, 31)
        accounts.take_in(year_end)
        caps.close_year(book, accounts, year_end)
        accounts.release(year_end.year)
    accounts.drop_reserves()
    accounts.take_in(book.date)

    before = other_lines - accounts.net_liability
    limits = caps.set_limits(book, accounts, before)
    working = {kind: [limits[kind]] if kind in limits else [] for kind in CapKind}
    expenses = caps.excess(book, accounts, CapKind.EXPENSES, book.date, *working[CapKind.EXPENSES])
    if book.rules.fees.excess_in_next_year:
        expenses = caps.Excess()
    claimed = max(expenses.amount - accounts.refunded, ZERO)
    accrue(book, accounts, before + claimed - loss_on_claim(accounts, claimed))
    caps.allow_rounding(book, accounts)
    fees = caps.excess(book, accounts, CapKind.FEES, book.date, *working[CapKind.FEES])
    withheld = caps.withhold(accounts, fees)
    return [
        *group_lines(accounts, terms.MANAGER, since, withheld),
        *group_lines(accounts, terms.OTHERS, since, ZERO),
        *claim_line(accounts, fees, expenses, withheld),
    ]


def _warn(book: Book, sheet: Sheet, accounts: FeeAccounts) -> None:
    rules = book.rules.fees
    for group in terms.GROUPS:
        if book.date.month == 12 and (left := accounts.reserve[group]) > 0:
            sheet.warn(f"reserve:{group}", NOT_INVOICED(group=group, amount=left, clause=rules.release_clause))
        if (owed := accounts.payable[group]) < 0:
            sheet.warn(f"fee:{group}", OVERPAID(group=group, amount=-owed))
    dates = [*(row.date for row in book.inputs.fee_rates), *(row.date for row in book.inputs.fixed_fees)]
    if rules.formula is FeeFormula.NONE and min(dates, default=dt.date.max) <= book.date:
        sheet.warn("fees", TERMS_UNUSED())
