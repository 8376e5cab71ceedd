"""Money that the terms do not account for. It is a gain or a loss, and never goes by without a warning."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress

from funds.ledger.contracts import LEASES, SHAPES, Contract, ContractKind
from funds.ledger.operations import Operation, OperationKind
from funds.ledger.positions import owed_by_schedule
from navsite.dates import DAY, add_months
from navsite.money import total
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, Sheet, grouped
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import liquidated
from valuation.engine.contracts.income import CLEARS, entitled, paying_securities
from valuation.engine.contracts.values.basics import line_name

UNCLAIMED = Phrase(
    "income.unclaimed",
    "Operation {id} of {day:date} pays nothing that “{security}” owes, so it counts as income."
    " Check the operation, and the security's schedule or dividends.",
    fix="operations",
)
BEYOND_CLAIM = Phrase(
    "income.beyond_claim",
    "Operation {id} of {day:date} brings {amount:money} {currency:currency} more than “{security}” owes, and that "
    "counts as income. Check the schedule or the dividend's tax. "
    "If it must go back, enter that part under a payable.",
    fix="operations",
)
SURPLUS = Phrase(
    "contract.surplus",
    "{amount:money} {currency:currency} more was paid than the terms give; it counts as income or expense.",
)
OVERFUNDED = Phrase(
    "contract.overfunded",
    "The debtor was paid {amount:money} {currency:currency} more than the debt's amount, "
    "and that counts as income or expense. Correct the amount, or the operation.",
    fix="contracts",
)
NOT_PASSED = Phrase(
    "contract.title_not_passed",
    "Operation {id} of {day:date} pays for property whose title has not passed, so it counts as income or expense. "
    "Enter a prepayment under a payable, and an advance under a receivable.",
    fix="operations",
)
NOT_FUNDED = Phrase(
    "contract.not_funded", "It started on {start:date}, but its funding payment is not booked, so it has no line."
)
NO_RATE = Phrase("contract.no_rate", "It has neither a rate nor a schedule, so no interest is accrued.")
PART_FUNDED = Phrase(
    "contract.part_funded", "Its schedule repays {principal:money} of principal, but {lent:money} was paid out."
)
INTEREST_LEFT = Phrase(
    "contract.interest_left",
    "All the principal was repaid early, on {day:date}, and {amount:money} {currency:currency} of the interest to that "
    "day is unpaid. If less was agreed, enter the new schedule.",
    fix="contract_flows",
)
AHEAD = Phrase(
    "contract.ahead_of_schedule",
    "{amount:money} {currency:currency} has been paid ahead of the schedule, and interest still follows that schedule. "
    "If principal was repaid early, enter the new one.",
    fix="contract_flows",
)

_K = ContractKind


def warn_of_mismatches(book: Book, sheet: Sheet) -> None:
    recent = _recent(book)
    under_contracts = grouped(recent, lambda row: row.contract)
    for code, contract in sorted(book.contracts.items()):
        party = ledger.party_to(book, contract)
        with suppress(Missing):  # the contract's own lines say what is missing
            found = [*_of_payments(book, contract, under_contracts[code])] if code in under_contracts else []
            if SHAPES[contract.kind].funded and not liquidated(book, party):
                found += _of_funding(book, contract)
            if contract.kind not in (*LEASES, _K.PROPERTY) and not liquidated(book, party):
                found += _of_early_repayment(book, contract)
            for reason in found:
                sheet.warn(ledger.key_of(contract), reason, line_name(book, party, code))
    receipts = (row for row in recent if row.kind in CLEARS and row.account)
    for code, rows in sorted(grouped(receipts, lambda row: row.security or "").items()):
        with suppress(Missing):
            for reason in _of_receipts(book, code, rows):
                sheet.warn(f"security:{code}", reason, book.securities[code].name)


def _recent(book: Book) -> list[Operation]:
    """Of the last month, and all since the last NAV. None of these is ever folded away."""
    carried, since = book.inputs.carried, add_months(book.date, -1)
    since = min(since, carried.date + DAY) if carried else since
    return [row for row in book.inputs.operations if since <= row.date <= book.date]


def _of_receipts(book: Book, code: str, receipts: list[Operation]) -> Iterator[Reason]:
    claims = entitled(book, code) if code in paying_securities(book) else []
    name = book.securities[code].name
    for row in receipts:
        paid = [claim for claim in claims if row.id in claim.paid_by]
        if not paid:
            yield UNCLAIMED(id=row.id, day=row.date, security=name)
        elif paid[-1].paid_by[-1] == row.id and (left := paid[-1].surplus):
            yield BEYOND_CLAIM(id=row.id, day=row.date, amount=left, currency=paid[-1].currency, security=name)


def _of_payments(book: Book, contract: Contract, recent: list[Operation]) -> Iterator[Reason]:
    """What is paid beyond a receivable, a payable or rent is owed back, and has a line of its own."""
    shape = SHAPES[contract.kind]
    if contract.kind is _K.PROPERTY:
        coming, staying = book.date < contract.start, contract.start <= book.date < (contract.end or dt.date.max)
        for row in recent:
            if (coming and row.kind is OperationKind.PAY) or (staying and row.kind is OperationKind.RECEIVE):
                yield NOT_PASSED(id=row.id, day=row.date)
    elif shape.funded or shape.notional:
        position = ledger.position_of(book, contract.code)
        if surplus := position.surplus if position else total(row.amount for row in ledger.payments(book, contract)):
            yield SURPLUS(amount=surplus, currency=contract.currency)
    elif contract.kind in (_K.RECEIVABLE, _K.PAYABLE) and (position := ledger.position_of(book, contract.code)):
        refunds = min(position.surplus, ledger.refunded(book, contract))
        if (extra := total(row.amount for row in ledger.funding(book, contract)) - refunds - contract.amount) > 0:
            yield OVERFUNDED(amount=extra, currency=contract.currency)


def _of_funding(book: Book, contract: Contract) -> Iterator[Reason]:
    terms, position = ledger.terms(book, contract.code), ledger.position_of(book, contract.code)
    if not position and terms.contract.start <= book.date < (terms.contract.end or dt.date.max):
        yield NOT_FUNDED(start=terms.contract.start)
    elif position and position.owed and not terms.schedule and terms.contract.rate is None:
        yield NO_RATE()
    elif position and position.owed and terms.schedule:
        lent = total(row.amount for row in ledger.funding(book, contract))
        if lent != (principal := total(flow.principal for flow in terms.schedule)):
            yield PART_FUNDED(principal=principal, lent=lent)


def _of_early_repayment(book: Book, contract: Contract) -> Iterator[Reason]:
    """An instalment may come as many days early as a coupon."""
    terms = ledger.terms(book, contract.code)
    position = ledger.position_of(book, contract.code) if terms.schedule else None
    if not position or not position.owed:
        return
    soon = book.date + dt.timedelta(book.rules.contracts.income.early_receipt_days)
    if position.repaid_on:
        yield INTEREST_LEFT(day=position.repaid_on, amount=position.owed, currency=contract.currency)
    elif any(flow.interest and flow.date > book.date for flow in terms.schedule) and (
        position.paid > owed_by_schedule(terms, soon)
    ):
        yield AHEAD(amount=position.paid - owed_by_schedule(terms, book.date), currency=contract.currency)
