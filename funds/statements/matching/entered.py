"""Operations already in the journal that a payment may be."""

from collections.abc import Sequence
from dataclasses import replace

from funds.statements.matching.books import Books, Clue, Move, Payment, Proposal, agreeing

#: How far the date that somebody typed may be from the bank's.
DAYS = 5


def proposals(books: Books, payment: Payment, new: Sequence[Proposal]) -> list[Proposal]:
    """Those of the same amount; and of any amount those like a `new` proposal, since people type totals and parts."""
    alike = {(found.kind, found.contract, found.security) for found in new}
    found = [
        _proposal(books, payment, move, new)
        for move in books.unmatched_near(payment, DAYS)
        if books.free(move) == payment.amount
        or (move.operation.kind, move.operation.contract, move.operation.security) in alike
    ]
    found.sort(key=lambda one: (not one.sure, Clue.AMOUNT not in one.clues, -one.weight))
    return found[:1] + [replace(one, sure=False) for one in found[1:]]


def _proposal(books: Books, payment: Payment, move: Move, new: Sequence[Proposal]) -> Proposal:
    """The same day and amount make it sure, unless the payment is plainly somebody else's or for something else."""
    operation = move.operation
    subject = (operation.contract, operation.security)
    contract = books.contract_named.get(operation.contract or "")
    inn = books.inns.get(contract.counterparty or "", "") if contract else ""
    named = payment.names(operation.contract or "", operation.security or "")
    clues = agreeing(
        amount=books.free(move) == payment.amount,
        date=move.date == payment.date,
        inn=inn and inn == payment.inn,
        name=named,
    )
    other_payer = inn and payment.inn and inn != payment.inn and not named
    best = new[0] if new and new[0].sure else None
    other_subject = best and any(subject) and Clue.NAME in best.clues and (best.contract, best.security) != subject
    sure = {Clue.AMOUNT, Clue.DATE} <= clues and not (other_payer or other_subject)
    return Proposal(operation.kind, clues, sure, *subject, operation.recipient, operation=operation.id)
