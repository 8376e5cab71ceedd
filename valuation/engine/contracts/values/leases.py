"""The fund as a tenant: the right of use, and what it owes for it."""

from funds.ledger.contracts import Contract
from funds.ledger.positions import Instalment, instalments
from navsite.money import ZERO, total
from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book, remembered
from valuation.engine.contracts import ledger
from valuation.engine.contracts.rent import dues_of_rent, forecasts_used, rent_of
from valuation.engine.contracts.values.basics import AT_FACE, PRESENT, Valued, days_left, discounted
from valuation.engine.contracts.values.in_kind import appraised
from valuation.engine.facts.market import BankRateKind
from valuation.engine.market.bank_rates import market_rate, published

CAPITALISATION = Phrase("lease.capitalisation", "Discounted at the capitalisation rate, {rate:n}%.")
WITH_EARNED = Phrase("lease.with_earned", "With {earned:money} of rent earned and unpaid: {value:money}.")
UNTIL_APPRAISED = Phrase(
    "lease.until_appraised", "No appraiser's report has come yet, so the right is worth the rent to come."
)
NO_END = Phrase("lease.no_end", "The lease names no end. Record a judgement of its expected date.", fix="judgements")


def future_rent(book: Book, code: str) -> tuple[Instalment, ...]:
    """What is unpaid of the periods that have not begun."""
    terms = ledger.terms(book, code)
    if not terms.contract.end:
        raise Missing(NO_END())
    dues = dues_of_rent(book, code, terms.contract.end)[0]
    return instalments(due for due in dues if due.period.first > book.date)


@remembered
def _rent_to_come(book: Book, code: str) -> Valued:
    contract, rule, coming = ledger.terms(book, code).contract, book.rules.contracts.leases, future_rent(book, code)
    if not coming:
        return Valued(ZERO, PRESENT.code)
    forecasts = forecasts_used(book, ledger.terms(book, code), contract.end or book.date)
    if contract.rate is not None:
        return discounted(book, coming, contract.rate, rule.clause).after(
            *forecasts, CAPITALISATION(rate=contract.rate)
        )
    left = max(((contract.end or book.date) - book.date).days, days_left(book, coming))
    source = published(book, BankRateKind.LOAN, contract.currency, left, book.date)
    market = market_rate(book, rule.market_rate, source, book.date)
    return discounted(book, coming, market.value, rule.clause).after(*forecasts, *market.reasons)


def _running(book: Book, contract: Contract) -> bool:
    contract = ledger.terms(book, contract.code).contract
    return not contract.in_property and contract.start <= book.date <= (contract.end or book.date)


def right_of_use(book: Book, contract: Contract) -> Valued | None:
    if not _running(book, contract):
        return None
    if any(row.subject == contract.code and row.received_on <= book.date for row in book.inputs.appraisals):
        return appraised(book, contract.code)
    valued = _rent_to_come(book, contract.code)
    return valued.after(UNTIL_APPRAISED(clause=book.rules.contracts.leases.clause))._replace(level=3)


def lease_liability(book: Book, contract: Contract) -> Valued | None:
    rent = rent_of(book, contract.code)
    earned = total(row.amount for row in rent.instalments)
    if not _running(book, contract) or not (coming := _rent_to_come(book, contract.code)).amount:
        return Valued(earned, AT_FACE.code, (rent.reason,)) if earned else None
    value = coming.amount + earned
    return Valued(value, coming.method, (*coming.reasons, rent.reason, WITH_EARNED(earned=earned, value=value)))
