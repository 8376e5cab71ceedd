"""Pure: what a payment in a bank statement is, judging by its INN, amount and purpose."""

from dataclasses import replace

from funds.statements.matching import contracts, entered, income, others
from funds.statements.matching.books import Books, Clue, Payment, Proposal

__all__ = ["Books", "Clue", "Payment", "Proposal", "proposals"]


def proposals(books: Books, payment: Payment) -> list[Proposal]:
    """The likeliest first. At most that one is `sure`, and a new operation never is while an entered one may be it."""
    new = [found for source in (contracts, income, others) for found in source.proposals(books, payment)]
    new.sort(key=lambda found: (not found.sure, -found.weight))
    ranked = [*entered.proposals(books, payment, new), *new]
    if ranked and not ranked[0].operation:
        rivals = [found for found in new[1:] if found.weight >= new[0].weight]
        if rivals or payment.date <= books.opened_on(payment.account):
            ranked[0] = replace(ranked[0], sure=False)
    return ranked[:1] + [replace(found, sure=False) for found in ranked[1:]]
