"""Pricing a bond by the analogues that the manager chose."""

import datetime as dt
from decimal import Decimal

from funds.ledger.kinds import CounterpartyKind
from funds.ledger.securities import Security
from funds.rules.securities.steps import AnaloguesStep
from navsite.money import HUNDRED, round_to, total
from navsite.reasons import Phrase
from navsite.text import N_, Labelled
from valuation.engine.bonds import schedule
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.discounting import Basis, effective_rate
from valuation.engine.facts.appraisals import Analogue
from valuation.engine.prices.priced import Outcome, Pending, Priced, from_model, has_schedule, is_debt
from valuation.engine.prices.source_gaps import check_absence
from valuation.engine.prices.sources import latest_price

ANALOGUES = Phrase("method.analogues", "Yield of analogues")

MEAN_YIELD = Phrase(
    "analogues.mean_yield",
    "The mean effective yield of the analogues at their {source:publisher} prices: {rate:n10}%.",
    columns=[(N_("Analogue"), ""), (N_("Price"), "n"), (N_("With accrued coupon"), "n"), (N_("Yield, %"), "n10")],
)
DISCOUNTED = Phrase(
    "analogues.discounted",
    "Σ payment / (1 + {rate:n10}%)^(days / 365) = {price:n}.",
    columns=[(N_("Date"), "date"), (N_("Days"), "n"), (N_("Payment"), "n")],
)
TOO_FEW = Phrase(
    "analogues.too_few",
    "Analogues chosen: {chosen}; with a {source:publisher} price on the date: {priced}. At least {least} are needed.",
    rejects=True,
    fix="analogues",
)


class Sector(Labelled):
    STATE = "state", N_("State bonds")
    REGIONAL = "regional", N_("Regional and municipal bonds")
    FINANCIAL = "financial", N_("Financial sector")
    CORPORATE = "corporate", N_("Corporate sector")


_SECTORS = {
    CounterpartyKind.STATE: Sector.STATE,
    CounterpartyKind.REGION: Sector.REGIONAL,
    CounterpartyKind.BANK: Sector.FINANCIAL,
    CounterpartyKind.BROKER: Sector.FINANCIAL,
}


def sector_of(book: Book, bond: Security) -> Sector:
    return _SECTORS.get(book.counterparties[bond.issuer].kind, Sector.CORPORATE)


@remembered
def _chosen(book: Book) -> dict[str, list[Analogue]]:
    return grouped(book.inputs.analogues, lambda row: row.security)


def is_outstanding(book: Book, bond: Security) -> bool:
    return is_debt(book, bond) and has_schedule(book, bond) and bool(schedule(book, bond.code).face(book.date))


def chosen(book: Book, security: Security) -> list[Security]:
    """Those in force that are bonds still outstanding, in the same currency."""
    rows = _chosen(book).get(security.code, ())
    codes = {row.analogue for row in rows if (row.since or book.date) <= book.date <= (row.until or book.date)}
    bonds = (book.securities[code] for code in sorted(codes - {security.code}))
    return [bond for bond in bonds if bond.currency == security.currency and is_outstanding(book, bond)]


@remembered
def yield_at(book: Book, code: str, quoted: Decimal, day: dt.date) -> tuple[Decimal, Decimal, int]:
    """A bond's price with accrued coupon, its effective yield, and the days to its offer or maturity."""
    bond = schedule(book, code)
    dirty, payments = quoted * bond.face(day) / HUNDRED + bond.accrued(day), bond.flows(day).from_day(day)
    return dirty, effective_rate(payments, dirty), payments[-1][0]


def by_analogues(book: Book, security: Security, step: AnaloguesStep) -> Outcome:
    if not is_debt(book, security):
        return None
    bonds = chosen(book, security)
    prices = filter(None, (latest_price(book, bond.code, step.source, book.date, book.date) for bond in bonds))
    rows = [(row.security, row.price, *yield_at(book, row.security, row.price, book.date)[:2]) for row in prices]
    for bond in (bond for bond in bonds if all(row[0] != bond.code for row in rows)):
        check_absence(book, bond, step.source, book.date, book.date)
    if len(rows) < step.least:
        return TOO_FEW(chosen=len(bonds), source=step.source, priced=len(rows), least=step.least, clause=step.clause)
    rate, flows = total(row[-1] for row in rows) / len(rows), schedule(book, security.code).flows(book.date)
    payments, shown = flows.from_day(book.date), round_to(rate, 12)

    def finish(price: Decimal) -> Priced:
        table = [(date, *payment) for date, payment in zip(flows.dates, payments, strict=True)]
        mean = MEAN_YIELD(source=step.source, rate=shown, rows=rows, clause=step.clause)
        working = DISCOUNTED(rate=shown, price=price, rows=table, clause=step.clause)
        return from_model(book, security, price, 2, ANALOGUES.code, mean, *flows.assumed, working)._replace(
            discounted=True
        )

    return Pending(Basis(book.date, 8), flows.payments, rate, finish)
