"""Money that the terms do not account for. It is a gain or a loss, and never goes by without a warning."""

import datetime as dt
from collections.abc import Collection, Iterator

from funds.ledger.contracts import LEASES, SHAPES, Contract, ContractKind
from funds.ledger.operations import Operation, OperationKind
from funds.ledger.payments import funding_kinds, paying_kinds
from navsite.money import total
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, Sheet, grouped
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import liquidated
from valuation.engine.contracts.income import CLEARS, entitled, paying_securities
from valuation.engine.contracts.rent import rent_payments
from valuation.engine.contracts.values.basics import line_name
from valuation.engine.contracts.values.remarks import recent_from
from valuation.engine.contracts.values.unused_terms import unused_terms

UNCLAIMED = Phrase(
    "income.unclaimed",
    "Operation {id} of {day:date} pays nothing that “{security}” owes, so it counts as income."
    " Check the operation, and the security's schedule or dividends.",
    fix="operations",
)
NO_EFFECT = Phrase(
    "income.no_effect", "Operation {id} of {day:date} settles nothing that “{security}” owes, and has no effect."
)
BY_OPERATION = Phrase("contract.by_operation", "Operation {id} of {day:date}: {amount:money}.")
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
FUNDED_LATE = Phrase(
    "contract.funded_late",
    "It started on {start:date} and was funded on {day:date}, so interest runs from that day. "
    "A contract that was running before these books is brought in by an opening entry instead.",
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
PART_PAID = Phrase(
    "contract.owed_whole",
    "Operation {id} of {day:date} pays the debtor, but the debt has counted in full since its start, so the NAV "
    "has moved. An advance that is recognised as it is paid has the purpose “Advance”.",
    fix="contracts",
)
#: Only sealed NAVs have it.
AHEAD = Phrase(
    "contract.ahead_of_schedule",
    "{amount:money} {currency:currency} has been paid ahead of the schedule, and interest still follows that schedule. "
    "If principal was repaid early, enter the new one.",
    fix="contract_flows",
)

_K = ContractKind


def warn_of_mismatches(book: Book, sheet: Sheet) -> None:
    since = recent_from(book)
    recent = [row for row in book.inputs.operations if since <= row.date <= book.date]
    under_contracts = grouped(recent, lambda row: row.contract)
    for code, contract in sorted(book.contracts.items()):
        party = ledger.party_to(book, contract)
        with sheet.looking_over(ledger.key_of(contract)):
            found = [*_of_payments(book, contract, under_contracts[code])] if code in under_contracts else []
            if _is_open(book, contract):
                found += unused_terms(book, contract)
            if (SHAPES[contract.kind].funded or ledger.as_paid(book, contract)) and not liquidated(book, party):
                found += _of_funding(book, contract)
            if contract.kind not in (*LEASES, _K.PROPERTY) and not liquidated(book, party):
                found += _of_early_repayment(book, contract)
            for reason in found:
                sheet.warn(ledger.key_of(contract), reason, line_name(book, party, code))
    receipts = (row for row in recent if row.kind in CLEARS and row.security)
    for code, rows in sorted(grouped(receipts, lambda row: row.security or "").items()):
        with sheet.looking_over(f"security:{code}"):
            for reason in _of_receipts(book, code, rows):
                sheet.warn(f"security:{code}", reason, book.securities[code].name)


def _of_receipts(book: Book, code: str, receipts: list[Operation]) -> Iterator[Reason]:
    claims = entitled(book, code) if code in paying_securities(book) else []
    name = book.securities[code].name
    for row in receipts:
        paid = [claim for claim in claims if row.id in claim.paid_by]
        if not paid:
            yield (UNCLAIMED if row.account else NO_EFFECT)(id=row.id, day=row.date, security=name)
        elif row.account and paid[-1].paid_by[-1] == row.id and (left := paid[-1].surplus):
            yield BEYOND_CLAIM(id=row.id, day=row.date, amount=left, currency=paid[-1].currency, security=name)


def _of_payments(book: Book, contract: Contract, recent: list[Operation]) -> Iterator[Reason]:
    """What is paid beyond a receivable, a payable or rent is owed back, and has a line of its own."""
    shape = SHAPES[contract.kind]
    if contract.kind is _K.PROPERTY:
        end = ledger.terms(book, contract.code).contract.end or dt.date.max
        coming, staying = book.date < contract.start, contract.start <= book.date < end
        for row in recent:
            if (coming and row.kind is OperationKind.PAY) or (staying and row.kind is OperationKind.RECEIVE):
                yield NOT_PASSED(id=row.id, day=row.date)
    elif shape.funded or shape.notional:
        position = ledger.position_of(book, contract.code)
        if surplus := position.surplus if position else total(row.amount for row in ledger.payments(book, contract)):
            yield SURPLUS(amount=surplus, currency=contract.currency, details=_last(recent, paying_kinds(contract)))
    elif not ledger.as_paid(book, contract):
        yield from _to_debtor(book, contract, recent)


def _last(recent: list[Operation], kinds: Collection[OperationKind]) -> list[Reason]:
    rows = [row for row in recent if row.kind in kinds]
    last = max((row.date for row in rows), default=None)
    of_day = sorted((row for row in rows if row.date == last), key=lambda row: row.id)
    return [BY_OPERATION(id=row.id, day=row.date, amount=row.amount) for row in of_day]


def _to_debtor(book: Book, contract: Contract, recent: list[Operation]) -> Iterator[Reason]:
    """Money that neither makes the debt on its first day nor gives back an overpayment."""
    named = _last(recent, funding_kinds(contract))
    if contract.kind in LEASES:
        if named and (extra := -total(row.amount for row in rent_payments(book, contract))) > 0:
            yield OVERFUNDED(amount=extra, currency=contract.currency, details=named)
    elif position := ledger.position_of(book, contract.code):
        if (made := position.funded) > contract.amount:
            yield OVERFUNDED(amount=made - contract.amount, currency=contract.currency, details=named)
        elif named and made and made < contract.amount:
            yield PART_PAID(**named[0].figures)


def _of_funding(book: Book, contract: Contract) -> Iterator[Reason]:
    terms, position = ledger.terms(book, contract.code), ledger.position_of(book, contract.code)
    if not position and terms.contract.start <= book.date < (terms.contract.end or dt.date.max):
        yield NOT_FUNDED(start=terms.contract.start)
    elif (
        position
        and position.owed
        and not terms.schedule
        and terms.contract.rate is None
        and SHAPES[contract.kind].funded
    ):
        yield NO_RATE()
    elif position and position.owed and terms.schedule:
        principal = total(flow.principal for flow in terms.schedule)
        if position.funded != principal:
            yield PART_FUNDED(principal=principal, lent=position.funded)
    if position and position.owed and SHAPES[contract.kind].funded:
        first = ledger.funding(book, contract)[0].date
        if first > contract.start and first >= recent_from(book):
            yield FUNDED_LATE(start=contract.start, day=first)


def _of_early_repayment(book: Book, contract: Contract) -> Iterator[Reason]:
    """An instalment may come as many days early as a coupon."""
    terms = ledger.terms(book, contract.code)
    position = ledger.position_of(book, contract.code) if terms.schedule else None
    if position and position.owed and position.repaid_on:
        yield INTEREST_LEFT(day=position.repaid_on, amount=position.owed, currency=contract.currency)


def _is_open(book: Book, contract: Contract) -> bool:
    """A contract that is over may be folded away, so nothing is said of it."""
    if contract.kind in (*LEASES, _K.PROPERTY):
        return book.date <= (ledger.terms(book, contract.code).contract.end or book.date)
    position = ledger.position_of(book, contract.code)
    return bool(position and position.owed)
