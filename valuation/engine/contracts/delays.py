"""What the ledger of dues shows of a contract's past lateness: sums paid late, and overdue sums put off."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence

from funds.ledger.contracts import Contract
from funds.ledger.dues import Due
from navsite.dates import DAY
from valuation.engine.book import Book
from valuation.engine.contracts import ledger
from valuation.engine.debts import DebtKind, Delay


def delays_under(
    book: Book,
    contract: Contract,
    kind: DebtKind,
    dues_on: Callable[[dt.date, dt.date], Sequence[Due]],
    overdue_since: Callable[[Due, dt.date], dt.date | None],
) -> Iterator[Delay]:
    """`dues_on` gives the dues at the end of one day under the terms known on another."""
    key, party, dues = ledger.key_of(contract), ledger.party_to(book, contract), dues_on(book.date, book.date)
    for due in dues:
        if due.date and (paid := due.settled_on) and paid > due.date and (since := overdue_since(due, paid)):
            yield Delay(key, kind, party, since, paid)
    for day in ledger.amended_on(book, contract.code):
        oldest = next((due for due in dues_on(day, day - DAY) if due.left), None)
        # Terms agreed by the next working day take over from the old ones with no gap.
        if not (oldest and oldest.date and oldest.date < day and (since := overdue_since(oldest, day))):
            continue
        if day <= book.calendar.payable_on(book.calendar.payable_on(oldest.date) + DAY):
            continue
        if all(due.date is None or due.date > oldest.date for due in dues_on(day, day) if due.left):
            new = (due for due in dues if due.date and due.date > day and due.settled_on)
            resumed = any(not overdue_since(due, due.settled_on or day) for due in new)
            yield Delay(key, kind, party, since, day, deferred=True, resumed=resumed)
