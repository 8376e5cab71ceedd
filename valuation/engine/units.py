"""What is owed on units: for their issue, redemption and exchange, and to all who are paid along the way."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from funds.ledger.operations import ON_UNITS, UNIT_DEBTS, Operation, OperationKind
from navsite.dates import DAY, add_months
from navsite.money import ZERO, r2
from navsite.reasons import Missing, Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book, Sheet
from valuation.engine.market.fx import RUB
from valuation.engine.results import Line, Section, Side

#: How many of the latest operations a line's reasons list.
LISTED = 20

BALANCE = Phrase(
    "units.balance",
    "Brought forward {opening:money}; with the operations below, {balance:money}.",
    columns=[(N_("Date"), "date"), (N_("Operation"), ""), (N_("Kind"), "OperationKind"), (N_("Amount"), "money")],
)
OVERDRAWN = Phrase(
    "units.overdrawn",
    "The journal settles {amount:money} more than was owed on units. Add or reverse an operation.",
    fix="operations",
)
NEGATIVE_UNITS = Phrase("units.negative", "{units:n} more units are redeemed than were issued.", fix="operations")
NOT_ROUBLES = Phrase(
    "units.not_roubles",
    "Operation {id} goes through an account in {currency}, but units and fees are settled in roubles. Reverse it.",
    fix="operations",
)
NOT_APPRAISED = Phrase(
    "units.not_appraised",
    "Property was taken for units on {day:date} at {amount:money}, but no appraisal dated from {oldest:date} "
    "to that day gives this value.",
    fix="appraisals",
)


class UnitDebt(NamedTuple):
    #: Its name in `UNIT_DEBTS`.
    name: str
    method: Phrase
    side: Side = Side.LIABILITY


DEBTS = (
    UnitDebt("to_issue", Phrase("units.to_issue", "Paid in for units not yet issued")),
    UnitDebt("to_pay", Phrase("units.to_pay", "Owed for redeemed units")),
    UnitDebt("to_exchange", Phrase("units.to_exchange", "Owed to another fund for exchanged units")),
    UnitDebt("from_exchange", Phrase("units.from_exchange", "Due from another fund for exchanged units"), Side.ASSET),
    UnitDebt("to_agents", Phrase("units.to_agents", "Premiums and discounts owed")),
    UnitDebt("to_manager", Phrase("units.to_manager", "Owed to the management company for its own money")),
    UnitDebt("to_holders", Phrase("units.to_holders", "Income owed to holders")),
    UnitDebt("holder_tax", Phrase("units.holder_tax", "Tax withheld from holders")),
)


def require_roubles(book: Book, operations: Iterable[Operation]) -> None:
    for operation in operations:
        account = book.accounts.get(operation.account or "")
        if account and account.currency != RUB:
            raise Missing(NOT_ROUBLES(id=operation.id, currency=account.currency))


def value_units(book: Book, sheet: Sheet) -> None:
    if book.balances.units < 0:
        sheet.block("units", NEGATIVE_UNITS(units=-book.balances.units))
    journal = [row for row in book.inputs.operations if row.kind in ON_UNITS and row.date <= book.date]
    journal.sort(key=lambda row: row.date)
    _check_property_paid_in(book, sheet, journal)
    for debt in DEBTS:
        signs = UNIT_DEBTS[debt.name]
        operations = [row for row in journal if row.kind in signs]
        with sheet.valuing(f"units:{debt.name}"):
            require_roubles(book, operations)
            moves = [(row.date, row.id, row.kind, signs[row.kind] * (row.amount or ZERO)) for row in operations]
            earlier = book.brought_forward.unit_debts.get(debt.name, ZERO)
            balance, working = _balance(earlier, moves, book.rules.nav.units_clause)
            if balance:
                sheet.add(_line(debt, balance, working))


def _check_property_paid_in(book: Book, sheet: Sheet, journal: list[Operation]) -> None:
    """Only the first NAV after the transfer warns."""
    months, carried = book.rules.nav.paid_in_appraisal_months, book.inputs.carried
    since = carried.date if carried else book.date - DAY
    for row in journal:
        if months and row.kind is OperationKind.PROPERTY_PAID_IN and row.date > since:
            oldest = add_months(row.date, -months)
            reports = (report for report in book.inputs.appraisals if report.subject == row.contract)
            if not any(oldest <= report.valued_on <= row.date and report.value == row.amount for report in reports):
                why = NOT_APPRAISED(day=row.date, amount=row.amount, oldest=oldest, clause=book.rules.nav.units_clause)
                sheet.warn(f"contract:{row.contract}", why)


def _balance(
    earlier: Decimal, moves: list[tuple[dt.date, str, OperationKind, Decimal]], clause: str
) -> tuple[Decimal, Reason]:
    """The sum of the moves, shown from where it last stood at zero."""
    running = list(accumulate((move[-1] for move in moves), initial=earlier))
    first = max(len(moves) - LISTED, 0)
    first = next((index for index in range(len(moves), first, -1) if not running[index]), first)
    return r2(running[-1]), BALANCE(opening=running[first], balance=running[-1], rows=moves[first:], clause=clause)


def _line(debt: UnitDebt, balance: Decimal, working: Reason) -> Line:
    side = debt.side
    if balance < 0 and side is Side.ASSET:  # the other fund has paid before the units are credited
        side, balance = Side.LIABILITY, -balance
    if balance < 0:
        raise Missing(OVERDRAWN(amount=-balance, details=[working]))
    key = f"units:{debt.name}"
    return Line(key=key, side=side, section=Section.UNITS, value=balance, method=debt.method.code, trace=(working,))
