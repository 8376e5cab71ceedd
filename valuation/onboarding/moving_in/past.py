"""What fell due before a fund moved in.

The books take a contract's past payments as unpaid until they are entered, and a security's as received unless one is
claimed. An accountant knows only the exceptions, so those are what is asked for.
"""

import datetime as dt
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from itertools import count
from typing import Any, NamedTuple

from django.db import transaction

from funds import journal, models
from funds.ledger import contracts, rent
from funds.ledger.contracts import LEASES, SHAPES
from funds.ledger.dues import USUAL
from funds.ledger.operations import Operation, OperationKind
from funds.ledger.payments import funding_kinds, paying_kinds, payment_of
from funds.ledger.positions import Movement, instalments, settled
from funds.ledger.securities import BondEventKind
from funds.ledger.terms import Terms, terms_on
from funds.models.contracts import RentForecast
from navsite.facts.records import records
from navsite.facts.services import save
from navsite.money import ZERO, total
from navsite.people.access import require
from navsite.people.models import User
from navsite.reasons import Missing
from navsite.text import Refusal
from valuation.engine.book import grouped
from valuation.onboarding.moving_in.books import FirstBooks

_K = OperationKind
#: A payment older than this that has still not come is rare enough to be typed in as an operation.
RECENT = dt.timedelta(days=45)


class Begun(NamedTuple):
    """A contract that was running before the move."""

    contract: models.Contract
    #: A deposit, loan or repo with no operation is silently absent from the NAV.
    unfunded: bool
    #: What had fallen due by the move under a schedule or a lease, and has no payment in the journal.
    unpaid: Decimal
    unpaid_since: dt.date | None
    #: Whether the journal says anything of its payments.
    accounted: bool
    ended: bool

    @property
    def waits(self) -> bool:
        return self.unfunded or bool(self.unpaid and not self.accounted)

    @property
    def likely_overdue(self) -> Decimal:
        """A contract that has ended is brought in for its debt."""
        return self.unpaid if self.accounted or self.ended else ZERO


class Income(NamedTuple):
    """A security's payment that fell due shortly before the move, and is not claimed."""

    security: models.Security
    date: dt.date
    kinds: list[str]
    held: Decimal


def is_open(books: FirstBooks) -> bool:
    """Whether there is anything to ask."""
    with suppress(Missing):  # the checklist names the year with no calendar
        return books.has_past and not books.has_moved_in and bool(begun_contracts(books) or recent_income(books))
    return False


def begun_contracts(books: FirstBooks) -> list[Begun]:
    """Those with something left to say."""
    fund, day = books.fund.pk, books.opening_date
    stored = {row.code: row for row in books.contracts if row.start <= day}
    own = {"fund": fund, "contract__start__lte": day}
    changes = _by_contract(records(models.ContractChange.objects.filter(**own), contracts.ContractChange))
    flows = _by_contract(records(models.ContractFlow.objects.filter(**own), contracts.ContractFlow))
    entries = _by_contract(journal.entries(fund, day, contract__isnull=False))
    foreseen = RentForecast.objects.filter(fund=fund, date__lte=books.date)
    forecasts = _by_contract(records(foreseen, contracts.RentForecast, order=("date", "pk")))
    found = []
    for row in records(models.Contract.objects.filter(fund=fund, code__in=stored), contracts.Contract):
        terms = terms_on(row, changes.get(row.code, ()), flows.get(row.code, ()), day)
        terms = terms._replace(forecasts=forecasts.get(row.code, ()))
        with suppress(Missing):  # a lease with no forecast: the calculation asks for one
            found.append(_begun(stored[row.code], terms, entries.get(row.code, []), day))
    return sorted((row for row in found if row.unfunded or row.unpaid), key=lambda row: row.contract.code)


def _by_contract(rows: Collection[Any]) -> dict[str, list[Any]]:
    return grouped(rows, lambda row: row.contract)


def _begun(contract: models.Contract, terms: Terms, entries: list[Operation], day: dt.date) -> Begun:
    shape = SHAPES[contract.kind]
    funded = any(row.kind in funding_kinds(terms.contract) for row in entries)
    paid = [payment_of(row) for row in entries if row.kind in paying_kinds(terms.contract)]
    left = instalments(settled([due for due in _dues(terms, day) if due.date <= day], paid, USUAL))
    end = terms.contract.end
    return Begun(
        contract,
        unfunded=shape.funded and not funded,
        unpaid=total(row.amount for row in left),
        unpaid_since=left[0].date if left else None,
        accounted=bool(paid),
        ended=bool(end and end <= day),
    )


def _dues(terms: Terms, day: dt.date) -> list[Movement]:
    if terms.contract.kind in LEASES:
        return [Movement(period.due, period.rent) for period in rent.periods(terms, day)]
    return [Movement(flow.date, flow.principal + flow.interest) for flow in terms.schedule]


def recent_income(books: FirstBooks) -> list[Income]:
    days = (books.opening_date - RECENT, books.opening_date)
    held = {row.pk: row for row in books.securities}
    events = models.BondEvent.objects.filter(security__in=held, date__range=days).exclude(kind=BondEventKind.OFFER)
    dividends = models.Dividend.objects.filter(security__in=held, record_date__range=days)
    due = [(row.date, row.security_id, row.kind.label) for row in events]
    due += [(row.record_date, row.security_id, str(row._meta.verbose_name)) for row in dividends]
    return [
        Income(held[pk], day, [kind for *_, kind in rows], books.holdings[held[pk].code])
        for (day, pk), rows in grouped(sorted(due), lambda row: row[:2]).items()
        if not books.history.entitled(held[pk].code, day)
    ]


@transaction.atomic
def bring_in(
    user: User, fund: models.Fund, overdue: Mapping[int, Decimal], awaited: Mapping[tuple[int, dt.date], Decimal]
) -> None:
    """`overdue` is by contract, and negative if paid ahead. `awaited` is the pieces held, by security and day."""
    require(user, models.Operation.writers, fund)
    books = FirstBooks(models.Fund.objects.select_for_update(no_key=True).get(pk=fund.pk))
    if not is_open(books):
        raise Refusal("This cannot be done now. Perhaps it already has been: open the record again.")
    used = set(models.Operation.objects.filter(fund=fund).values_list("reference", flat=True))
    for mark, fields in list(_operations(books, overdue, awaited)):
        numbers = (f"ВО-{mark}" + f"-{turn}" * (turn > 1) for turn in count(1))
        used.add(number := next(number for number in numbers if number not in used))
        save(user, models.Operation(fund=fund, reference=number, **fields))


def _operations(
    books: FirstBooks, overdue: Mapping[int, Decimal], awaited: Mapping[tuple[int, dt.date], Decimal]
) -> Iterator[tuple[str, dict[str, Any]]]:
    formed_on = books.fund.formed_on
    for row in begun_contracts(books):
        contract = row.contract
        if row.unfunded:
            fields = {"kind": _K.OPENING_CONTRACT, "date": max(contract.start, formed_on), "amount": contract.amount}
            yield f"ДОГ-{contract.code}", fields | {"contract": contract}
        if not row.unpaid:
            continue
        if contract.pk not in overdue or (paid := row.unpaid - overdue[contract.pk]) < 0:
            raise Refusal(
                "Under {contract}, say how much of the {due:money} that fell due is overdue.",
                contract=contract.code,
                due=row.unpaid,
            )
        # One entry on the first due date, so that no instalment looks late. A zero records that nothing was paid.
        if paid or not row.accounted:
            fields = {"kind": _K.OFFSET, "date": max(row.unpaid_since or formed_on, formed_on), "amount": paid}
            yield f"ОПЛАЧЕНО-{contract.code}", fields | {"contract": contract}
    for security, day, _kinds, _held in recent_income(books):
        if quantity := awaited.get((security.pk, day)):
            fields = {"kind": _K.OPENING_CLAIM, "date": day, "quantity": quantity}
            yield f"ДОХОД-{security.code}-{day:%y%m%d}", fields | {"security": security}
