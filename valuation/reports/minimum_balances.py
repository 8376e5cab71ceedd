"""A balance kept under an agreement, set apart from the rest of its account."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from funds.ledger.contracts import Contract, ContractKind
from navsite.money import ZERO, r2
from valuation.engine.contracts import ledger
from valuation.engine.results import Section
from valuation.reports.items import Item


def _agreements(account: Item) -> Iterator[Contract]:
    """Those in force on it, oldest first."""
    book = account.book
    for row in sorted(book.contracts.values(), key=lambda row: (row.start, row.code)):
        if row.kind is ContractKind.MINIMUM_BALANCE and row.account == account.code:
            agreed = ledger.terms(book, row.code).contract
            if agreed.start <= book.date and not (agreed.end and agreed.end <= book.date):
                yield agreed


def set_apart(items: Sequence[Item]) -> list[Item]:
    """Each moves to its agreement's row, as far as the account holds it. A reserve stays with the account."""
    found = {(item.portfolio, item.line.key): item for item in items}
    for account in (item for item in items if item.kind == "account" and item.line.section is Section.CASH):
        book, line, portfolio = account.book, account.line, account.portfolio
        for agreement in _agreements(account):
            if kept := min(r2(agreement.amount * line.fx_rate), line.value + (line.impairment or ZERO)):
                key, line = ledger.key_of(agreement), replace(line, value=line.value - kept)
                bare = replace(line, key=key, contract=agreement.code, value=ZERO, impairment=None, credit=None)
                interest = found[portfolio, key].line if (portfolio, key) in found else bare
                found[portfolio, key] = Item(book, replace(interest, value=interest.value + kept), portfolio, kept)
                found[portfolio, line.key] = Item(book, line, portfolio)
    return list(found.values())
