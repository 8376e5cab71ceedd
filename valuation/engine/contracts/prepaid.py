"""What has been paid ahead of a debt or beyond it. Where the fund paid, that is an advance, with credit risk."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from funds.ledger.contracts import LEASES, Contract, ContractKind, Purpose
from funds.ledger.dues import Part, latest
from funds.ledger.payments import Money
from funds.ledger.positions import Instalment
from navsite.money import r2, total
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import Claim, flows
from valuation.engine.contracts.grace import receivable_grace
from valuation.engine.contracts.lending import overpaid
from valuation.engine.contracts.rent import rent_of
from valuation.engine.debts import Debt, DebtKind
from valuation.engine.market.fx import RUB, rate
from valuation.engine.results import Section

PREPAID = Phrase("contract.prepaid", "Paid ahead of the debt")
PAID_AHEAD = Phrase("contract.paid_ahead", "{amount:money} {currency:currency} more has been paid than is owed so far.")
AS_MONEY = Phrase(
    "contract.as_money",
    "What was paid ahead in another currency stands at that money: {amount:money} {currency:currency}.",
)

#: The kinds under which the fund can pay ahead.
PREPAYABLE = (ContractKind.PAYABLE, ContractKind.LEASE)
#: The kind of advance by what the debt is for. Anything else is an advance for services.
_ADVANCES: dict[Purpose | None, Purpose] = {Purpose.TAX: Purpose.TAX, Purpose.TRADE: Purpose.ADVANCE}


def _parts(book: Book, contract: Contract) -> Sequence[Part]:
    if contract.kind in LEASES:
        return rent_of(book, contract.code).ahead
    position = ledger.position_of(book, contract.code)
    return latest(position.ahead, overpaid(book, contract)) if position else ()


def paid_ahead(book: Book, contract: Contract) -> tuple[Decimal, tuple[Reason, ...]]:
    """In the contract's currency."""
    rent = rent_of(book, contract.code) if contract.kind in LEASES else None
    ahead = total(part.amount for part in rent.ahead) if rent else overpaid(book, contract)
    return ahead, (*([rent.reason] if rent else []), PAID_AHEAD(amount=ahead, currency=contract.currency))


def prepayment(book: Book, contract: Contract) -> tuple[Money, tuple[Reason, ...]]:
    """It stands at the money that changed hands, so one made in roubles does not follow the contract's currency."""
    (ahead, reasons), sums = paid_ahead(book, contract), defaultdict[str, Decimal](Decimal)
    for payment, amount in _parts(book, contract):
        if payment.money:
            sums[payment.money.currency] += r2(payment.money.amount * amount / payment.amount)
            ahead -= amount
    if not sums:
        return Money(contract.currency, ahead), reasons
    reasons += tuple(AS_MONEY(amount=amount, currency=currency) for currency, amount in sorted(sums.items()))
    if not ahead and len(sums) == 1:
        return Money(*sums.popitem()), reasons
    converted = [
        rate(book, currency).convert(amount) for currency, amount in (*sums.items(), (contract.currency, ahead))
    ]
    return Money(RUB, total(value for value, _ in converted)), (
        *reasons,
        *(why for _, all_ in converted for why in all_),
    )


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
    (currency, ahead), reasons = prepayment(book, contract)
    if ahead <= 0:
        return None
    (start, due), purpose = _term(book, contract), _ADVANCES.get(contract.purpose, Purpose.SERVICE_ADVANCE)
    grace, left = receivable_grace(book, purpose, start, due, due, contract.code), (Instalment(due, ahead, ahead),)
    debt = Debt(
        f"prepaid:{contract.code}",
        DebtKind.RECEIVABLE,
        ledger.party_to(book, contract),
        currency,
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
