"""The credit spread of a borrower under a reverse repo, in per cent."""

from decimal import Decimal

from funds.ledger.contracts import Contract
from navsite.dates import days_in_year
from navsite.money import HUNDRED, round_to
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, remembered
from valuation.engine.contracts import ledger
from valuation.engine.contracts.lending import contract_claim
from valuation.engine.credit.adjustment import annual_risk
from valuation.engine.facts.history import RepoRisk
from valuation.engine.market.spreads import group_spread

ENTERED = Phrase("repo.spread_fixed", "The spread was fixed at the first leg.")
BY_RISK = Phrase(
    "repo.spread_by_risk",
    "The borrower is unrated. Spread = PD {pd:n10} × {days} / {length} days × LGD {lgd:n10} = {spread:n6}%.",
)
FIXED_NOW = Phrase("repo.risk_fixed_now", "This NAV fixes PD and LGD for the rest of the repo.")
FIXED_EARLIER = Phrase(
    "repo.risk_fixed_earlier", "PD and LGD were fixed by the NAV of {day:date}, which explains them."
)
NO_SPREAD = Phrase(
    "repo.no_spread",
    "The counterparty has no rating. Enter the credit spread (PD × LGD) fixed at the first leg.",
    fix="contracts",
)


@remembered
def _fixed(book: Book) -> dict[str, RepoRisk]:
    """By contract: what earlier NAVs fixed, and this one has so far."""
    return dict(book.inputs.carried.repo_risks if book.inputs.carried else {})


def carried_risks(book: Book) -> dict[str, RepoRisk]:
    fixed = sorted(item for item in _fixed(book).items() if item[0] in book.contracts)
    return {code: risk for code, risk in fixed if (ledger.terms(book, code).contract.end or book.date) >= book.date}


def _risk(book: Book, contract: Contract) -> tuple[RepoRisk, Reason]:
    if (known := _fixed(book).get(contract.code)) and known.date < book.date:
        return known, FIXED_EARLIER(day=known.date)
    claim = contract_claim(book, contract)
    if not (claim and contract.counterparty and book.rules.credit.model):
        raise Missing(NO_SPREAD())
    pd, lgd, reasons = annual_risk(book, claim.debt)
    risk = _fixed(book)[contract.code] = RepoRisk(book.date, round_to(pd, 12), round_to(lgd, 12))
    return risk, FIXED_NOW(details=reasons)


def spread_of(book: Book, contract: Contract, days_left: int, clause: str) -> tuple[Decimal, tuple[Reason, ...]]:
    """The contract's own, or its rating group's, or else PD × LGD with the PD cut to the days that are left."""
    if contract.spread is not None:
        return contract.spread, (ENTERED(),)
    if contract.counterparty and (rated := group_spread(book, contract.counterparty)):
        return rated
    (risk, why), length = _risk(book, contract), days_in_year(book.date.year)
    days = min(days_left, length)
    spread = HUNDRED * risk.pd * risk.lgd * days / length
    shown = round_to(spread, 12)
    return spread, (
        BY_RISK(pd=risk.pd, days=days, length=length, lgd=risk.lgd, spread=shown, clause=clause, details=[why]),
    )
