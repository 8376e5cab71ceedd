"""Fees. They are a share of NAV, so they are valued after every other line."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from funds.ledger.kinds import CapKind
from funds.rules.fees import FeeFormula
from navsite.money import ZERO, total
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts.manager import KEY
from valuation.engine.facts.history import FeeBalances
from valuation.engine.fees import caps, terms
from valuation.engine.fees.accounts import FeeAccounts
from valuation.engine.fees.accrual import accrue
from valuation.engine.fees.claim import claim_line, loss_on_claim
from valuation.engine.fees.lines import group_lines
from valuation.engine.fees.opening import opening
from valuation.engine.fees.unrecognised import above_cap, without_unrecognised
from valuation.engine.results import Line, Problem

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
OVER_REFUNDED = Phrase(
    "fees.over_refunded",
    "The management company has refunded {amount:money} more than it owes so far, and that counts as income.",
    fix="operations",
)
REFUNDED_BEFORE = Phrase(
    "fees.refunded_before_move",
    "Before the fund moved here the management company refunded {amount:money}, which counts against this year's "
    "excess over the caps. Enter any part that was for something else as income.",
    fix="operations",
)
ACT_DUE = Phrase(
    "fees.act_due",
    "The expenses of {year} exceeded their cap. Sign the act of settlement, which this NAV's page prints, "
    "and agree it with the depositary.",
)
TERMS_UNUSED = Phrase("fees.terms_unused", "The fund has fee terms, but its ruleset accrues no fees.", fix="fee_rates")


def value_fees(book: Book, sheet: Sheet) -> FeeBalances | None:
    """Add the fee lines, and return what the next NAV starts from. A blocked NAV gets only the fees' problems."""
    if any(problem.key == "calendar" for problem in sheet.problems):
        return None
    with sheet.valuing("fees"):
        since, balances = opening(book)
        accounts = FeeAccounts(book, balances)
        warnings = [*_start(book, accounts, since)]
        lines, excess = _day(book, accounts, since, sheet.lines)
        if (surplus := min(accounts.just_refunded, accounts.refunded - excess)) > 0:
            warnings.append(OVER_REFUNDED(amount=surplus))
        if not sheet.problems:
            sheet.lines[:] = lines
            sheet.warnings += (Problem(KEY, reason) for reason in warnings)
            _warn(book, sheet, accounts)
            closing = accounts.closing()
            return None if closing == FeeBalances() else closing
    return None


def _start(book: Book, accounts: FeeAccounts, since: dt.date | None) -> Iterator[Reason]:
    """Close any earlier year, and take in the journal. Yields what people must now do."""
    carried = book.inputs.carried
    if since is None or since.year < book.date.year:
        year_end = dt.date(since.year if since else book.date.year - 1, 12, 31)
        accounts.take_in(year_end)
        expenses = caps.close_year(book, accounts, year_end)
        if expenses.amount and book.rules.fees.excess_in_next_year:
            yield ACT_DUE(year=year_end.year, clause=book.rules.fees.cap_clause, details=expenses.reasons)
        accounts.release(year_end.year)
    elif accounts.refunded and caps.cap_rates(book) and not (carried and carried.date == since):
        yield REFUNDED_BEFORE(amount=accounts.refunded)
    accounts.drop_reserves()
    accounts.take_in(book.date)


def _day(book: Book, accounts: FeeAccounts, since: dt.date | None, others: list[Line]) -> tuple[list[Line], Decimal]:
    """All the NAV's lines, and what the manager would owe for this year had it refunded nothing."""
    before = total(line.signed for line in others) - accounts.net_liability
    limits = caps.set_limits(book, accounts, before)
    working = {kind: [limits[kind]] if kind in limits else [] for kind in CapKind}
    expenses = caps.excess(book, accounts, CapKind.EXPENSES, book.date, *working[CapKind.EXPENSES])
    if book.rules.fees.excess_in_next_year:
        expenses = caps.Excess()
    claimed = max(expenses.amount - accounts.refunded, ZERO)
    accounts.unrecognised = above_cap(accounts, others, claimed)
    accrue(book, accounts, before + claimed - loss_on_claim(accounts, claimed))
    caps.allow_rounding(book, accounts)
    fees = caps.excess(book, accounts, CapKind.FEES, book.date, *working[CapKind.FEES])
    withheld = caps.withhold(accounts, fees)
    lines = [
        *(without_unrecognised(accounts, others, expenses) if accounts.unrecognised else others),
        *group_lines(accounts, terms.MANAGER, since, withheld),
        *group_lines(accounts, terms.OTHERS, since, ZERO),
        *claim_line(accounts, fees, expenses, withheld),
    ]
    return lines, fees.amount + expenses.amount - withheld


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
