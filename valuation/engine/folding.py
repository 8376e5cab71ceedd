"""Folding old, settled history into balances brought forward, so that a NAV's cost does not grow with the years.

The folded inputs give the same result as the whole journal, reasons included. To keep that simple, a security or
a contract is folded only if nothing about it is open or was ever late; any other keeps all its operations.
"""

import datetime as dt
from collections.abc import Callable, Collection, Iterable, Iterator
from decimal import localcontext

from msgspec.structs import replace

from funds.ledger.balances import balances
from funds.ledger.contracts import SHAPES, Contract, ContractKind, Purpose
from funds.ledger.operations import ON_DERIVATIVES, ON_FEES, ON_UNITS, PLEDGES, UNIT_DEBTS, Operation, OperationKind
from funds.ledger.securities import BILLS, Security
from funds.rules.securities.steps import PlacementStep
from navsite.dates import DAY, add_months
from navsite.money import EXACT, ZERO, total
from navsite.records import Record
from valuation.engine.bonds import events_of
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.contracts import income, ledger
from valuation.engine.contracts.lending import LENDING, contract_delays
from valuation.engine.credit.cures import receipts
from valuation.engine.facts.brought_forward import BroughtForward
from valuation.engine.faults import log_if_fault
from valuation.engine.fees.caps import EXPENSES
from valuation.engine.inputs import Inputs
from valuation.engine.market.fx import RUB
from valuation.engine.prices.lots import settled_lots
from valuation.engine.prices.placement import early_purchases
from valuation.engine.transfers import is_transfer
from valuation.engine.units import LISTED

_C = ContractKind
_CLOSING = (_C.DEPOSIT, _C.LOAN, _C.REPO, _C.REVERSE_REPO, _C.RECEIVABLE, _C.PAYABLE)
_ALWAYS_READ = {*ON_FEES, *ON_DERIVATIVES, *PLEDGES, OperationKind.PROPERTY_PAID_IN}


class Subjects(Record):
    """Codes, in order."""

    securities: tuple[str, ...] = ()
    contracts: tuple[str, ...] = ()
    counterparties: tuple[str, ...] = ()

    def among(self, securities: set[str], contracts: set[str], counterparties: set[str]) -> "Subjects":
        return Subjects(
            tuple(code for code in self.securities if code in securities),
            tuple(code for code in self.contracts if code in contracts),
            tuple(code for code in self.counterparties if code in counterparties),
        )


class Fold(Record):
    brought_forward: BroughtForward
    #: The operations before the horizon that stay, and the contracts begun before it that do.
    operations: tuple[Operation, ...] = ()
    contracts: tuple[str, ...] = ()
    #: Whose history has gone. If the NAV turns out to need one's, fold again and keep it.
    folded: Subjects = Subjects()


def horizon(day: dt.date) -> dt.date:
    """The start of a quarter, one to four months back."""
    earlier = add_months(day, -1)
    return dt.date(earlier.year, (earlier.month - 1) // 3 * 3 + 1, 1)


def fold(old: Inputs, keep: Subjects) -> Fold:
    """`old` is of the day before the horizon: the journal, with the terms of its securities and contracts.

    What needs more than that, such as an exchange rate or a judgement, is not folded.
    """
    with localcontext(EXACT):
        book, start = Book(old), old.date + DAY
        settled = [row for row in old.operations if row.settles_on < start]
        read = {row.id for row in _still_read(book, settled, keep)}
        pinned = {code for row in settled if row.id in read for code in (row.security, row.contract)}
        traded = {row.security for row in settled if row.security} - {*keep.securities, *pinned}
        securities = {code for code in traded if _holds(_is_clean, book, book.securities[code])}
        begun = [row for row in old.contracts if row.start < start]
        contracts = {
            row.code
            for row in begun
            if row.code not in pinned
            and row.code not in keep.contracts
            and row.counterparty not in keep.counterparties
            and _holds(_is_closed, book, row)
        }
        gone = [
            row
            for row in settled
            if row.id not in read
            and (not row.security or row.security in securities)
            and (not row.contract or row.contract in contracts)
        ]
        ids = {row.id for row in gone}
        staying = tuple(row for row in old.operations if row.id not in ids)
        open_ = [row for row in old.contracts if row.code not in contracts]
        paid_on = _receipts(Book(replace(old, operations=tuple(gone))), staying, open_, keep)
        parties = {*paid_on, *(row.counterparty or "" for row in begun), *(row.counterparty for row in old.accounts)}
        return Fold(
            _brought_forward(book, gone, sorted(securities), paid_on),
            staying,
            tuple(row.code for row in open_ if row.start < start),
            Subjects(tuple(sorted(securities)), tuple(sorted(contracts)), tuple(sorted(parties))),
        )


def _holds(test: Callable[..., bool], book: Book, subject: Security | Contract) -> bool:
    try:
        return test(book, subject)
    except Exception as error:  # It stays unfolded, and its line will say what is wrong.
        log_if_fault(error, subject.code)
        return False


def _still_read(book: Book, settled: list[Operation], keep: Subjects) -> Iterator[Operation]:
    """By fees and their caps, derivatives, late deals, a claim on a failed bank, and the working of debts on units."""
    failed = {code for code, account in book.accounts.items() if account.counterparty in keep.counterparties}
    foreign = {code for code, account in book.accounts.items() if account.currency != RUB}
    for row in settled:
        if (
            row.kind in _ALWAYS_READ
            or is_transfer(book, row.kind)
            or row.due_date
            or (row.kind in EXPENSES and _may_be_capped(book, row.date))
            or (row.kind in ON_UNITS and row.account in foreign)
            or row.account in failed
            or row.to_account in failed
        ):
            yield row
    for signs in UNIT_DEBTS.values():
        yield from [row for row in settled if row.kind in signs][-LISTED:]


def _may_be_capped(book: Book, day: dt.date) -> bool:
    """A year's first NAV closes the year before."""
    return day.year >= book.date.year - 1


def _is_clean(book: Book, security: Security) -> bool:
    """Whether its holding is all that a later NAV needs of its past."""
    code, held = security.code, book.holdings.quantity(security.code, book.date)
    valued_by_lots = security.ineligible or security.kind in BILLS
    return not (
        held < 0
        or (valued_by_lots and (held or any(row.settles_on > book.date for row in income.operations_in(book, code))))
        or _may_take_placement_price(book, security)
        or _income_straddles(book, code)
        or any(row.owed > 0 for row in income.entitled(book, code))
        or any(income.income_delays(book, code))
    )


@remembered
def _placements(book: Book) -> list[PlacementStep]:
    return [step for step in book.rules.securities.all_steps() if isinstance(step, PlacementStep)]


def _may_take_placement_price(book: Book, security: Security) -> bool:
    return any(early_purchases(book, security, step.limit) for step in _placements(book))


def _income_straddles(book: Book, code: str) -> bool:
    """A payment due after the horizon may have come early, or be earned by what was held before it."""
    start, early = book.date + DAY, dt.timedelta(book.rules.contracts.income.early_receipt_days)
    for dividend in income.dividends_of(book, code):
        days = [day for day in (dividend.record_date, dividend.ex_date) if day]
        if min(days) <= start <= max(*days, dividend.declared_on or days[0]):
            return True
    receipts = [row for row in income.operations_in(book, code) if row.kind in income.CLEARS]
    if any(row.for_date and row.for_date >= start for row in receipts):
        return True
    received = max((row.date for row in receipts), default=None)
    return bool(received and any(start <= row.date <= received + early for row in events_of(book).get(code, ())))


@remembered
def _rescheduled_later(book: Book) -> set[str]:
    return {row.contract for row in book.inputs.contract_flows if row.agreed_on and row.agreed_on > book.date}


def _is_closed(book: Book, contract: Contract) -> bool:
    if contract.kind not in _CLOSING or contract.in_kind or contract.code in _rescheduled_later(book):
        return False
    if contract.purpose is Purpose.EXPENSE and _may_be_capped(book, contract.start):
        return False
    position, end = ledger.position_of(book, contract.code), ledger.terms(book, contract.code).contract.end
    if not position or position.owed or (end and end > book.date) or ledger.security_deposit(book, contract):
        return False
    if position.surplus and not SHAPES[contract.kind].funded:
        return False
    return not (contract.kind in LENDING and any(contract_delays(book, contract)))


def _receipts(
    gone: Book, staying: Iterable[Operation], contracts: Collection[Contract], keep: Subjects
) -> dict[str, tuple[dt.date, ...]]:
    """A cure asks for a payment on a day when nothing was late. Before a party's oldest open item, the last will do."""
    items = [(ledger.party_to(gone, row), row.start) for row in contracts]
    items += [(party, dt.date.min) for party in (*keep.counterparties, gone.inputs.fund.manager or "")]
    for row in staying:
        if row.counterparty:
            items.append((row.counterparty, row.date))
        if row.security:
            items.append((gone.securities[row.security].issuer, row.date))
        elif row.to_account:
            items.append((gone.accounts[row.to_account].counterparty, row.date))
    oldest = {party: min(rows)[1] for party, rows in grouped(items, lambda item: item[0]).items()}
    found = {}
    for party, days in sorted((party, sorted(days)) for party, days in receipts(gone).items() if party):
        before = sum(day < oldest.get(party, dt.date.max) for day in days)
        found[party] = tuple(days[max(before - 1, 0) :])
    return found


def _brought_forward(
    book: Book, gone: list[Operation], securities: list[str], paid_on: dict[str, tuple[dt.date, ...]]
) -> BroughtForward:
    summed, by_lot = balances(gone, book.date), securities if book.rules.securities.rounded_by_lot else ()
    return BroughtForward(
        date=book.date + DAY,
        cash=dict(sorted(summed.cash.items())),
        units=summed.units,
        holdings={code: held for code in securities if (held := book.holdings.quantity(code, book.date))},
        lots={code: sizes for code in by_lot if (sizes := settled_lots(book, code))},
        unit_debts={
            name: total(signs[row.kind] * (row.amount or ZERO) for row in gone if row.kind in signs)
            for name, signs in UNIT_DEBTS.items()
        },
        paying=tuple(code for code in securities if any(row.received for row in income.entitled(book, code))),
        receipts=paid_on,
    )
