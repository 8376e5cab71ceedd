"""Pure: what becomes of the matching's proposals when the statement itself says what a payment is."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from funds.ledger.operations import OperationKind
from funds.statements import matching
from funds.statements.matching import Books, Clue, Payment, Proposal
from funds.statements.matching.entered import DAYS
from funds.statements.natures import PaymentNature

_K, _N = OperationKind, PaymentNature
#: The matching knows income by these words, which a broker may not use.
_WORDS = {_N.COUPON: "купон", _N.REDEMPTION: "погашение номинала", _N.DIVIDEND: "дивиденд"}
#: What such a payment is booked as, by whether it comes in.
_KINDS = {
    _N.FEE: {False: _K.EXPENSE},
    _N.DOUBTFUL_FEE: {False: _K.EXPENSE},
    _N.INTEREST: {True: _K.INCOME},
    _N.MARGIN: {True: _K.MARGIN_RECEIVED, False: _K.MARGIN_PAID},
}
_INCOME = (_K.COUPON, _K.REDEMPTION, _K.DIVIDEND)
_WORDED = frozenset({Clue.WORDING})


def proposals(books: Books, payment: Payment, nature: PaymentNature, of_trades: Collection[str]) -> list[Proposal]:
    """`of_trades` are the operations that stand for a broker's trades, whose money its report gives apart."""
    found = matching.proposals(books, payment._replace(purpose=f"{payment.purpose} {_WORDS.get(nature, '')}".strip()))
    entered = [one for one in found if one.operation and one.operation not in of_trades]
    own = list(_own(books, payment, nature, of_trades))
    entered += [one for one in own if one.operation and one.operation not in {other.operation for other in entered}]
    keys = {one.key for one in own}
    others = (one for one in found if not one.operation and one.key not in keys)
    doubted = (replace(one, sure=one.sure and one.kind in _INCOME and nature is not _N.REVERSAL) for one in others)
    new = sorted([*(one for one in own if not one.operation), *doubted], key=lambda one: not one.sure)
    ranked = [*entered, *new]
    return ranked[:1] + [replace(one, sure=False) for one in ranked[1:]]


def _own(books: Books, payment: Payment, nature: PaymentNature, of_trades: Collection[str]) -> Iterator[Proposal]:
    """A near operation of the same kind may hold the payment, whatever its amount."""
    kind = _K.TRANSFER if nature is _N.TRANSFER else _KINDS.get(nature, {}).get(payment.incoming)
    if kind is None:
        return
    for move in books.unmatched_near(payment, DAYS):
        if move.operation.kind is kind and move.operation.id not in of_trades:
            yield Proposal(kind, _WORDED, operation=move.operation.id)
    if kind is not _K.TRANSFER:
        yield Proposal(kind, _WORDED, nature is not _N.DOUBTFUL_FEE and payment.date > books.opened_on(payment.account))
        return
    for code, account in books.accounts.items():
        if not account.at_broker and account.currency == books.accounts[payment.account].currency:
            yield Proposal(kind, _WORDED, other_account=code)
