"""The line of what the management company owes: costs above the caps or not allowed, and invoices above the reserve."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from funds.ledger.operations import OperationKind
from navsite.money import ZERO, r2, total
from navsite.reasons import Missing, Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book
from valuation.engine.contracts.manager import KEY, brought_to, carried_debts, manager_claim
from valuation.engine.contracts.values.assets import claim_value
from valuation.engine.contracts.values.basics import Valued
from valuation.engine.facts.history import Arisen, Carried, FeeBalances
from valuation.engine.fees import journal, terms
from valuation.engine.fees.accounts import FeeAccounts
from valuation.engine.fees.caps import Excess
from valuation.engine.fees.lines import BALANCE
from valuation.engine.results import Line, Section, Side
from valuation.engine.units import LISTED

CLAIM = Phrase("fees.claim", "Owed by the management company for costs that the fund may not bear")
ABOVE_RESERVE = Phrase("fees.above_reserve", "{group:Recipient}: invoices exceed the reserve by {amount:money}.")
EARLIER_YEARS = Phrase(
    "fees.earlier_years", "Not yet refunded for earlier years and disallowed expenses: {amount:money}."
)
DISALLOWED = Phrase(
    "fees.disallowed",
    "The latest expenses that the trust rules do not allow:",
    columns=[(N_("Date"), "date"), (N_("Operation"), ""), (N_("Amount"), "money")],
)
UNPAID = Phrase("fees.excess_unpaid", "Less {amount:money} of expenses that are unpaid and not recognised.")
SET_OFF = Phrase("fees.set_off", "Less {withheld:money} withheld from its fee and {refunded:money} refunded this year.")
ARISEN = Phrase(
    "fees.arisen", "What is owed arose on these dates.", columns=[(N_("Date"), "date"), (N_("Amount"), "money")]
)
NO_MANAGER = Phrase(
    "fees.no_manager",
    "The management company has owed the fund since {since:date}, so its credit risk counts. "
    "Book its refund, or add it to the counterparties and name it in the fund's record.",
    fix="funds",
)


def _valued(book: Book, parts: tuple[Arisen, ...]) -> tuple[Valued, dict[str, Any]]:
    """As any other receivable from the manager."""
    claim = manager_claim(book, parts)
    debt = claim.debt
    if not debt.counterparty and not claim.operational and book.rules.contracts.by_credit_risk:
        raise Missing(NO_MANAGER(since=debt.started_on, details=claim.reasons))
    if debt.counterparty and debt.overdue_since != next((row.overdue_since for row in carried_debts(book)), None):
        # The manager's stage was found from the last NAV's claim, whose oldest part is gone.
        book = Book(replace(book.inputs, carried=Carried(book.date, fees=FeeBalances(arisen=parts))))
    valued, fields = claim_value(book, claim)
    arisen = ARISEN(rows=[(part.date, part.amount) for part in parts])
    return valued.after(arisen, *claim.reasons), fields


def _older(accounts: FeeAccounts) -> Reason:
    """What is owed apart from this year's excess."""
    entries = (row for row in journal.entries(accounts.book) if row.kind is OperationKind.DISALLOWED_EXPENSE)
    rows = sorted((row.date, row.id, row.amount) for row in entries)[-LISTED:]
    details = [*accounts.closed_year, *([DISALLOWED(rows=rows, clause=accounts.rules.cap_clause)] if rows else [])]
    return EARLIER_YEARS(amount=accounts.claim, details=details)


def loss_on_claim(accounts: FeeAccounts, this_year: Decimal) -> Decimal:
    """What credit risk takes off the claim as it stands before the day's fees accrue."""
    owed = accounts.claim + this_year - total(accounts.unrecognised.values())
    parts = brought_to(accounts.arisen, owed, accounts.book.date)
    return owed - _valued(accounts.book, parts)[0].amount if parts else ZERO


def claim_line(accounts: FeeAccounts, fees: Excess, expenses: Excess, withheld: Decimal) -> Iterator[Line]:
    """Invoices above this year's reserve only wait for it to catch up, so they do not age."""
    book, value = accounts.book, max(fees.amount + expenses.amount - withheld - accounts.refunded, ZERO)
    trace = [*fees.reasons, *expenses.reasons] if value else []
    if value and (withheld or accounts.refunded):
        trace.append(SET_OFF(withheld=withheld, refunded=accounts.refunded))
    if accounts.claim:
        trace.append(_older(accounts))
    if unpaid := total(accounts.unrecognised.values()):
        trace.append(UNPAID(amount=unpaid, clause=accounts.rules.cap_clause))
    value += accounts.claim - unpaid
    accounts.arisen = brought_to(accounts.arisen, value, book.date)
    fields: dict[str, Any] = {}
    if accounts.arisen:
        valued, fields = _valued(book, accounts.arisen)
        value, fields["impairment"] = valued.amount, fields.get("impairment") or None
        trace += valued.reasons
    for group in terms.GROUPS:
        if (short := -accounts.reserve[group]) > 0:
            value += short
            if credit := fields.get("credit"):
                fields["credit"] = replace(credit, face=credit.face + short)
            trace.append(ABOVE_RESERVE(group=group, amount=short, clause=accounts.rules.cap_clause))
    if value or accounts.arisen:
        yield Line(
            key=KEY,
            side=Side.ASSET,
            section=Section.RECEIVABLES,
            value=r2(value),
            method=CLAIM.code,
            counterparty=book.inputs.fund.manager,
            trace=(*trace, BALANCE(amount=value)),
            **fields,
        )
