"""Securities handed from one pension portfolio to another. The receiver's entries follow from the giver's journal."""

import datetime as dt
from collections import Counter
from collections.abc import Collection, Iterator
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from msgspec.structs import replace

from funds import journal
from funds.ledger import operations as ledger
from funds.ledger.operations import OperationKind
from funds.models import Operation
from navsite.facts.records import records
from navsite.facts.services import write
from navsite.people import audit
from navsite.people.models import Event
from navsite.text import Message
from valuation.engine.handed_lots import handed_lots
from valuation.engine.inputs import Inputs
from valuation.nav.gather import gather

_OUT, _IN = OperationKind.SECURITIES_HANDED_OVER, OperationKind.SECURITIES_TAKEN_OVER


class _Receipt(NamedTuple):
    """One lot, under the names of its operation's fields."""

    fund_id: int
    portfolio_id: int
    date: dt.date
    quantity: Decimal
    amount: Decimal | None
    acquired_on: dt.date | None

    @classmethod
    def of(cls, row: Operation) -> "_Receipt":
        return cls(*(getattr(row, name) for name in cls._fields))


def keep_receipts_in_step(securities: Collection[int]) -> None:
    """After operations in these securities are entered or reversed, as they may change which lots were handed over."""
    handed = Operation.objects.filter(kind=_OUT, security__in=securities)
    for security in sorted(set(handed.values_list("security", flat=True))):
        _keep_in_step(security)


def _keep_in_step(security: int) -> None:
    rows = Operation.current().filter(security=security).select_related("fund", "security")
    wanted = _receipts(list(rows.filter(kind=_OUT).order_by("date", "fund__code", "reference")))
    missing, changed = Counter(receipt for receipt, _handing in wanted), set()
    for row in rows.filter(kind=_IN).order_by("pk"):
        if missing[_Receipt.of(row)]:
            missing[_Receipt.of(row)] -= 1
        else:
            why = Message("The handing over was reversed, or its lots have changed.")
            audit.record(None, Event.CHANGED, row, why)
            write(journal.reversal_of(None, row, str(why)))
            changed.add(row.fund_id)
    for receipt, handing in wanted:
        if missing[receipt]:
            missing[receipt] -= 1
            _enter(receipt, handing)
    for fund_id in sorted(changed):
        journal.check_nothing_is_oversold(fund_id)


def _receipts(handings: list[Operation]) -> list[tuple[_Receipt, Operation]]:
    """A portfolio may pass on what it was handed that very day, so each pass starts from the last one's receipts."""
    givers = [(row, gather(row.fund, row.date, whole=True, priced=False)) for row in handings]
    found: dict[int, list[_Receipt]] = {}
    for _ in range(len(handings) + 1):
        before = dict(found)
        for handing, inputs in givers:
            received = [receipt for receipts in found.values() for receipt in receipts]
            found[handing.pk] = list(_lots_of(handing, inputs, received))
        if found == before:
            break
    return [(receipt, handing) for handing in handings for receipt in found[handing.pk]]


def _lots_of(handing: Operation, inputs: Inputs, received: list[_Receipt]) -> Iterator[_Receipt]:
    assert handing.portfolio_id
    [entry] = records(Operation.objects.filter(pk=handing.pk), ledger.Operation)
    own = [row for row in inputs.operations if row.security == entry.security and row.kind is not _IN]
    own += [
        replace(
            entry,
            id=str(n),
            kind=_IN,
            date=row.date,
            quantity=row.quantity,
            amount=row.amount,
            acquired_on=row.acquired_on,
        )
        for n, row in enumerate(received)
        if row.fund_id == handing.fund_id
    ]
    for lot in handed_lots(replace(inputs, operations=tuple(own)), entry):
        yield _Receipt(handing.portfolio_id, handing.fund_id, handing.date, *lot)


def _enter(receipt: _Receipt, handing: Operation) -> None:
    """Its number is the giver's code and number, and then the first one free."""
    stem = f"{handing.fund.code}/{handing.reference}"[-80:]
    same_stem = Operation.objects.filter(fund=receipt.fund_id, reference__startswith=f"{stem}/")
    taken = set(same_stem.values_list("reference", flat=True))
    reference = next(name for n in count(1) if (name := f"{stem}/{n}") not in taken)
    row = Operation(reference=reference, kind=_IN, security=handing.security, **receipt._asdict())
    row.added_by_id, row.upload_id = handing.added_by_id, handing.upload_id
    write(row)
    audit.record(None, Event.CREATED, row, handing)
