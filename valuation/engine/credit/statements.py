"""Signs in a counterparty's financial statements."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from funds.rules.credit.signs import Sign
from navsite.dates import add_months
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.credit.findings import Finding, model
from valuation.engine.facts.risk import FinancialStatement

NEGATIVE = Phrase("credit.negative_net_assets", "The net assets of {party} at {day:date} are {net_assets:money}.")
FALL = Phrase(
    "credit.revenue_fall",
    "The revenue of {party} for {months} months to {day:date} fell from {prior:money} to {revenue:money}.",
)


class Read(NamedTuple):
    statement: FinancialStatement
    breaches: dict[Sign, Reason]


@remembered
def _published(book: Book) -> dict[str, list[FinancialStatement]]:
    known = (row for row in book.inputs.financial_statements if row.published_on <= book.date)
    return grouped(sorted(known, key=lambda row: (row.period_end, row.months)), lambda row: row.counterparty)


def annual_revenue(book: Book, counterparty: str) -> Decimal | None:
    """From its latest annual statement, or else its record."""
    annual = [row.revenue for row in _published(book).get(counterparty, ()) if row.months == 12]
    return annual[-1] if annual else book.counterparties[counterparty].revenue


@remembered
def _read(book: Book, counterparty: str) -> list[Read]:
    """Its statements with what each breaches. A special-purpose company's are those of the one it serves."""
    rows = _published(book).get(book.counterparties[counterparty].spv_of or counterparty, [])
    revenues = {(row.period_end.replace(day=1), row.months): row.revenue for row in rows}
    found = []
    for row in rows:
        breaches, party = {}, book.counterparties[row.counterparty].name
        if row.net_assets < 0:
            breaches[Sign.NEGATIVE_NET_ASSETS] = NEGATIVE(party=party, day=row.period_end, net_assets=row.net_assets)
        prior = row.prior_revenue
        if prior is None:
            prior = revenues.get((add_months(row.period_end.replace(day=1), -12), row.months))
        if prior and (prior - row.revenue) * 100 >= prior * model(book).statements.revenue_fall:
            breaches[Sign.REVENUE_FALL] = FALL(
                party=party, months=row.months, day=row.period_end, prior=prior, revenue=row.revenue
            )
        found.append(Read(row, breaches))
    return found


def statement_findings(book: Book, counterparty: str) -> Iterator[Finding]:
    """Each sign's last breach, which ends with the period of the next statement."""
    read = _read(book, counterparty)
    last = {sign: (row.statement, reason) for row in read for sign, reason in row.breaches.items()}
    for sign, (statement, reason) in last.items():
        later = (row.statement.period_end for row in read if row.statement.period_end > statement.period_end)
        yield Finding(sign, statement.published_on, reason, ended_on=next(later, None))


def sound_since(book: Book, counterparty: str, day: dt.date) -> bool:
    """Whether enough quarterly statements, or one for a half or a whole year, breach nothing from `day` on."""
    quarters: set[dt.date] = set()
    for statement, breaches in _read(book, counterparty):
        if statement.period_end < day:
            continue
        quarters = set() if breaches else quarters | {statement.period_end}
        if quarters and (statement.months in (6, 12) or len(quarters) >= model(book).statements.quarters_to_cure):
            return True
    return False
