"""Entering a correction's compensation in the books, as a payable to holders and a receivable from the manager."""

import datetime as dt
from decimal import Decimal

from django.db import transaction
from django.db.models import Max

from funds.ledger.contracts import ContractKind, Purpose
from funds.models import Contract, Counterparty
from navsite.facts.services import save
from navsite.people.access import require
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING
from navsite.text import Refusal
from valuation.nav.locking import fund_lock
from valuation.nav.models import Nav, NavState, Recalculation, RecalculationState


def _owed(row: Recalculation) -> dict[str, tuple[ContractKind, Decimal]]:
    """By the contract's code, which is its only tie to the recalculation, and so the same in any language."""
    debts = {
        f"Возмещение-{row.pk}-владельцам": (ContractKind.PAYABLE, row.owed_to_holders),
        f"Возмещение-{row.pk}-фонду": (ContractKind.RECEIVABLE, row.owed_to_fund),
    }
    return {code: debt for code, debt in debts.items() if debt[1] and row.state is RecalculationState.CORRECTED}


def booked(row: Recalculation) -> list[Contract]:
    return list(Contract.objects.filter(fund=row.fund_id, code__in=_owed(row)))


def unbooked(row: Recalculation) -> dict[str, tuple[ContractKind, Decimal]]:
    entered = {contract.code for contract in booked(row)}
    return {code: debt for code, debt in _owed(row).items() if code not in entered}


def book(
    user: User | None,
    row: Recalculation,
    date: dt.date,
    due: dt.date | None = None,
    manager: Counterparty | None = None,
) -> Recalculation:
    require(user, ACCOUNTING, row)
    with fund_lock(row.fund_id), transaction.atomic():
        if not (debts := unbooked(row)):
            raise Refusal("There is no compensation left to book.")
        closed = Nav.objects.filter(fund=row.fund_id, state=NavState.APPROVED).aggregate(last=Max("date"))["last"]
        if date <= closed:
            raise Refusal("NAVs are approved through {last:date}. Choose a later date.", last=closed)
        if due and due < date:
            raise Refusal("The end is before the start.")
        for code, (kind, amount) in debts.items():
            debt = Contract(fund=row.fund, code=code, kind=kind, currency="RUB", amount=amount, start=date, end=due)
            to_fund = kind is ContractKind.RECEIVABLE
            debt.purpose, debt.counterparty = (Purpose.MANAGER, manager) if to_fund else (Purpose.OTHER, None)
            save(user, debt, str(row))
    return row
