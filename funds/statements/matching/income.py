"""Coupons, redemptions and dividends. They come from a custodian as often as from the issuer."""

import re
from collections.abc import Iterator
from dataclasses import replace

from funds.ledger.dues import Ledger
from funds.ledger.income_dues import RECEIPTS, IncomeDue, IncomeLedger
from funds.ledger.operations import OperationKind
from funds.statements.matching.books import Books, Clue, Payment, Proposal, agreeing, settles

_WORDING = {
    OperationKind.COUPON: r"купон|\bКД\b|\bINTR\b|процентн\w+ доход",
    OperationKind.REDEMPTION: r"погашени\w+ (части )?(номин|облигац|ценн|ЦБ)|амортизац|\b(REDM|DRAW)\b",
    OperationKind.DIVIDEND: r"дивиденд|\bDVCA\b",
}
_ISIN = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}[0-9]\b")


def proposals(books: Books, payment: Payment) -> Iterator[Proposal]:
    if not payment.incoming:
        return
    currency, early = books.accounts[payment.account].currency, books.customs.early
    worded = [kind for kind, pattern in _WORDING.items() if payment.says(pattern)]
    names_an_isin = bool(_ISIN.search(payment.purpose))
    for security in books.securities:
        inn = books.inns.get(security.issuer, "")
        named = payment.names(security.isin, security.ticker, security.code, security.name)
        clues = agreeing(inn=inn and inn == payment.inn, name=named)
        for kind in worded or _WORDING:
            listed = [due for due in books.income.get((security.code, kind), ()) if due[0] <= payment.date + early]
            if not listed or not (clues or any(amount == payment.amount for _, amount in listed)):
                continue
            left = [
                due
                for due in _dues(books, security.code)
                if due.kind is kind and due.date <= listed[-1][0] and due.left
            ]
            payable = [due for due in left if due.currency == currency]
            fits, for_date = settles(Ledger(books.customs_of(currency)), payment, payable)
            # A coupon whose amount is not entered yet leaves nothing unpaid, and is still expected.
            if fits or (clues and (left or not listed[-1][1])):
                found = clues | agreeing(amount=fits, wording=worded)
                sure = fits and len(found) > 1 and (Clue.NAME in found or not names_an_isin)
                yield Proposal(kind, found, sure, security=security.code, for_date=for_date)


def _dues(books: Books, code: str) -> list[IncomeDue]:
    """As the receipts in the journal leave them."""
    ledger = IncomeLedger([replace(due, parts=[]) for due in books.income_dues[code]], books.customs_of)
    ledger.settle(books.filed(code, *RECEIPTS))
    return ledger.dues
