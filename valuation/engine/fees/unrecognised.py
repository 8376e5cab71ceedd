"""Expenses above the cap that are still unpaid. Under some rules they are no debt of the fund."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from msgspec.structs import replace

from funds.ledger.contracts import Purpose
from navsite.money import ZERO, r2, total
from navsite.reasons import Phrase
from valuation.engine.fees import journal
from valuation.engine.fees.accounts import FeeAccounts
from valuation.engine.fees.caps import Excess
from valuation.engine.results import Line, Side

ABOVE_CAP = Phrase(
    "fees.expense_unrecognised",
    "Not recognised, as the expenses of {year} exceed their cap: {amount:money} RUB. "
    "If the fund pays it, the management company owes it back.",
)


def _left_from_earlier_years(accounts: FeeAccounts) -> Decimal:
    """What the last NAV did not recognise, less those years' expenses that the manager has paid since."""
    book, opening = accounts.book, accounts.opening
    earlier = [row for row in book.contracts.values() if row.start.year < book.date.year]
    headings = {journal.borne(row.start.year) for row in earlier}
    borne = total(accounts.booked.get(key, ZERO) - opening.booked.get(key, ZERO) for key in headings)
    return max(total(opening.unrecognised.get(row.code, ZERO) for row in earlier) - borne, ZERO)


def above_cap(accounts: FeeAccounts, lines: Iterable[Line], this_year: Decimal) -> dict[str, Decimal]:
    """How much comes off each payable, the latest first. An earlier year's stays as that year left it."""
    book, found = accounts.book, {}
    if not book.rules.fees.unpaid_excess_unrecognised or not (this_year or accounts.claim):
        return {}
    owed = [
        (contract.start, contract.code, line.value)
        for line in lines
        if line.side is Side.LIABILITY and line.key == f"contract:{line.contract}"
        if (contract := book.contracts[line.contract or ""]).purpose is Purpose.EXPENSE
    ]
    earlier_years = min(accounts.claim, _left_from_earlier_years(accounts))
    for start, code, value in sorted(owed, reverse=True):
        if start.year == book.date.year:
            found[code] = min(value, this_year)
            this_year -= found[code]
        else:
            found[code] = min(value, earlier_years, accounts.opening.unrecognised.get(code, ZERO))
            earlier_years -= found[code]
    return {code: r2(amount) for code, amount in found.items() if amount}


def without_unrecognised(accounts: FeeAccounts, lines: Iterable[Line], expenses: Excess) -> Iterator[Line]:
    book, cuts = accounts.book, {f"contract:{code}": amount for code, amount in accounts.unrecognised.items()}
    for line in lines:
        if cut := cuts.get(line.key):
            year, value = book.contracts[line.contract or ""].start.year, line.value - cut
            details = expenses.reasons if year == book.date.year else ()
            why = ABOVE_CAP(year=year, amount=cut, clause=accounts.rules.cap_clause, details=details)
            amount = None if line.amount is None else r2(value / line.fx_rate)
            interest = line.interest and min(line.interest, value)
            line = replace(line, value=value, amount=amount, interest=interest, trace=(*line.trace, why))
        yield line
