"""What has been paid ahead of a debt or beyond it. Where the fund paid, that is an advance, with credit risk."""

import datetime as dt
from decimal import Decimal

from funds.ledger.contracts import LEASES, Contract, ContractKind, Purpose
from funds.ledger.positions import Instalment
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import Claim, flows
from valuation.engine.contracts.grace import receivable_grace
from valuation.engine.contracts.lending import overpaid
from valuation.engine.contracts.rent import rent_of
from valuation.engine.debts import Debt, DebtKind
from valuation.engine.results import Section

PREPAID = Phrase("contract.prepaid", "Paid ahead of the debt")
PAID_AHEAD = Phrase("contract.paid_ahead", "{amount:money} {currency:currency} more has been paid than is owed so far.")

#: The kinds under which the fund can pay ahead.
PREPAYABLE = (ContractKind.PAYABLE, ContractKind.LEASE)
#: The kind of advance by what the debt is for. Anything else is an advance for services.
_ADVANCES: dict[Purpose | None, Purpose] = {Purpose.TAX: Purpose.TAX, Purpose.TRADE: Purpose.ADVANCE}


def paid_ahead(book: Book, contract: Contract) -> tuple[Decimal, tuple[Reason, ...]]:
    """Not above zero where nothing is."""
    rent = rent_of(book, contract.code) if contract.kind in LEASES else None
    ahead = -rent.balance if rent else overpaid(book, contract)
    return ahead, (*([rent.reason] if rent else []), PAID_AHEAD(amount=ahead, currency=contract.currency))


def _term(book: Book, contract: Contract) -> tuple[dt.date, dt.date | None]:
    """The day its grace runs from, and the day it will be used up. What is to come back has no such day."""
    paid = ledger.payments(book, contract)
    if contract.kind is ContractKind.LEASE:
        end = ledger.terms(book, contract.code).contract.end or book.date
        return min(max(end, paid[-1].date), book.date), None
    return (paid[0].date, contract.start) if contract.start > book.date else (paid[-1].date, None)


def prepaid_claim(book: Book, contract: Contract) -> Claim | None:
    if not ledger.payments(book, contract):
        return None
    ahead, reasons = paid_ahead(book, contract)
    if ahead <= 0:
        return None
    (start, due), purpose = _term(book, contract), _ADVANCES.get(contract.purpose, Purpose.SERVICE_ADVANCE)
    grace, left = receivable_grace(book, purpose, start, due, due, contract.code), (Instalment(due, ahead, ahead),)
    debt = Debt(
        f"prepaid:{contract.code}",
        DebtKind.RECEIVABLE,
        ledger.party_to(book, contract),
        contract.currency,
        flows(left),
        ahead,
        start,
        purpose=purpose,
        contract=contract.code,
    )
    reasons += grace.reasons
    return Claim(
        debt, Section.RECEIVABLES, left, reasons, grace.operational, judgements=grace.judgements, method=PREPAID.code
    )
