"""Coupons, redemptions and dividends. They come from a custodian as often as from the issuer."""

import datetime as dt
import re
from collections.abc import Iterator

from funds.ledger.operations import OperationKind
from funds.ledger.positions import Movement, unpaid
from funds.statements.matching.books import Books, Clue, Payment, Proposal, agreeing
from navsite.money import ZERO, total

_WORDING = {
    OperationKind.COUPON: r"купон|\bКД\b|\bINTR\b|процентн\w+ доход",
    OperationKind.REDEMPTION: r"погашени\w+ (части )?(номин|облигац|ценн|ЦБ)|амортизац|\b(REDM|DRAW)\b",
    OperationKind.DIVIDEND: r"дивиденд|\bDVCA\b",
}
_ISIN = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}[0-9]\b")
_EARLY = dt.timedelta(days=5)


def proposals(books: Books, payment: Payment) -> Iterator[Proposal]:
    if not payment.incoming:
        return
    currency = books.accounts[payment.account].currency
    worded = [kind for kind, pattern in _WORDING.items() if payment.says(pattern)]
    names_an_isin = bool(_ISIN.search(payment.purpose))
    for security in books.securities:
        inn = books.inns.get(security.issuer, "")
        named = payment.names(security.isin, security.ticker, security.code, security.name)
        for kind in worded or _WORDING:
            dues = [due for due in books.income.get((security.code, kind), ()) if due[0] <= payment.date + _EARLY]
            clues = agreeing(inn=inn and inn == payment.inn, name=named)
            if not dues or not (clues or any(amount == payment.amount for _, amount in dues)):
                continue
            received = [
                Movement(row.date, row.to_amount or row.amount or ZERO) for row in books.filed(security.code, kind)
            ]
            left = [row.amount for row in unpaid(dues, received)]
            fits = security.currency == currency and payment.amount in (*left, total(left))
            # A coupon whose amount is not entered yet leaves nothing unpaid, and is still expected.
            if fits or (clues and (left or not dues[-1][1])):
                clues |= agreeing(amount=fits, wording=worded)
                sure = fits and len(clues) > 1 and (Clue.NAME in clues or not names_an_isin)
                yield Proposal(kind, clues, sure, security=security.code)
