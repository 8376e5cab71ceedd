"""Everything owed to the fund on the NAV date."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from funds.ledger.contracts import ContractKind
from navsite.reasons import Missing
from valuation.engine.book import Book, remembered
from valuation.engine.contracts import ledger
from valuation.engine.contracts.cash import account_claim, transit_claim
from valuation.engine.contracts.claims import Claim, liquidated
from valuation.engine.contracts.income import income_claims, income_delays, paying_securities
from valuation.engine.contracts.lending import LENDING, contract_claim, contract_delays
from valuation.engine.contracts.manager import carried_debts
from valuation.engine.contracts.prepaid import PREPAYABLE, prepaid_claim
from valuation.engine.contracts.rent import rent_claim, rent_delays
from valuation.engine.debts import Debt, Delay
from valuation.engine.faults import why_blocked
from valuation.engine.late_deals import deal_delays, overdue_deals
from valuation.engine.results import Problem


class Outstanding(NamedTuple):
    claims: list[Claim]
    #: Where a missing input hides how much is owed.
    problems: list[Problem]


def _sources(book: Book) -> Iterator[tuple[str, str, Callable[[], Claim | list[Claim] | None]]]:
    """A key for any problem, the debtor, and how to find its claims."""
    for code, account in sorted(book.accounts.items()):
        yield f"account:{code}", account.counterparty, partial(account_claim, book, account)
    for transfer in sorted(book.balances.in_transit, key=lambda row: (row.date, row.id)):
        debtor = book.accounts[transfer.to_account or ""].counterparty
        yield f"transit:{transfer.id}", debtor, partial(transit_claim, book, transfer)
    for _, contract in sorted(book.contracts.items()):
        if contract.kind in LENDING or contract.kind is ContractKind.TENANCY:
            find = contract_claim if contract.kind in LENDING else rent_claim
            yield ledger.key_of(contract), ledger.party_to(book, contract), partial(find, book, contract)
        elif contract.kind in PREPAYABLE:
            yield ledger.key_of(contract), ledger.party_to(book, contract), partial(prepaid_claim, book, contract)
    for code in paying_securities(book):
        yield f"security:{code}", book.securities[code].issuer, partial(income_claims, book, code)


@remembered
def outstanding(book: Book) -> Outstanding:
    found = Outstanding([], [])
    for key, debtor, find in _sources(book):
        try:
            claims: Claim | Iterable[Claim] | None = None if liquidated(book, debtor) else find()
        except Exception as error:
            found.problems.append(Problem(key, why_blocked(error, key)))
        else:
            found.claims.extend([claims] if isinstance(claims, Claim) else claims or ())
    return found


@remembered
def debts(book: Book) -> list[Debt]:
    """The claims that name a debtor, for credit risk."""
    claimed = [claim.debt for claim in outstanding(book).claims if claim.debt.counterparty]
    return [*claimed, *carried_debts(book), *overdue_deals(book)]


@remembered
def delays(book: Book) -> list[Delay]:
    """The payments that came, but only after their grace."""
    searches = [deal_delays(book), *(income_delays(book, code) for code in paying_securities(book))]
    for _, contract in sorted(book.contracts.items()):
        if contract.kind in LENDING or contract.kind is ContractKind.TENANCY:
            searches.append((contract_delays if contract.kind in LENDING else rent_delays)(book, contract))
    found: list[Delay] = []
    for search in searches:
        try:
            found.extend(delay for delay in search if delay.counterparty)
        except Missing:
            pass  # the same input is missing from that claim's own line, which says so
        except Exception as error:  # other debtors' lines are spared a fault that already blocks the NAV
            reason = why_blocked(error, "delays")
            if all(problem.reason != reason for problem in outstanding(book).problems):
                raise
    return found
