"""What is owed as securities or property, and so is worth what they are."""

from decimal import Decimal
from typing import Any

from funds.ledger.contracts import ContractKind
from funds.ledger.positions import Position
from navsite.money import ZERO, r2, total
from navsite.reasons import Missing, Phrase
from valuation.engine.appraisals import APPRAISAL, report_for
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts import ledger
from valuation.engine.contracts.values.basics import Valued, line
from valuation.engine.market.fx import RUB, rate
from valuation.engine.prices import price_of, worth
from valuation.engine.results import Section, Side

IN_KIND = Phrase("contract.in_kind", "At the value of what is to be delivered")
BORROWED = Phrase("contract.borrowed", "Fair value of borrowed securities that were sold")
UNDELIVERED = Phrase(
    "contract.undelivered",
    "{owed:money} of the contract's {amount:money} is undelivered, so {whole:money} gives {value:money}.",
)
EXPRESSED = Phrase("contract.expressed", "{amount:money} RUB is {value:money} {target} at the official rate.")
TO_RETURN = Phrase("contract.to_return", "{quantity:n} of the {borrowed:n} received under {contracts} were sold.")
SHORT = Phrase(
    "contract.sold_short",
    "{quantity:n} more are sold than were held, and running loans and reverse repos cover only {borrowed:n}.",
    fix="operations",
)


def appraised(book: Book, code: str) -> Valued:
    """By the report on a contract, in that contract's currency."""
    report, reasons = report_for(book, code)
    if report is None:
        raise Missing(reasons[0])
    return Valued(r2(report.value), APPRAISAL.code, reasons, level=3)


def _worth(book: Book, code: str, quantity: Decimal) -> Valued:
    """Of securities, in roubles."""
    value, reasons = worth(book, code, quantity)
    return Valued(value, IN_KIND.code, reasons, price_of(book, code).level)


def in_kind_value(book: Book, position: Position, clause: str) -> Valued:
    contract = position.terms.contract
    if contract.security and contract.quantity:
        whole, source = _worth(book, contract.security, contract.quantity), RUB
    else:
        whole, source = appraised(book, contract.code), contract.currency
    value, reasons = whole.amount, [IN_KIND(clause=clause), *whole.reasons]
    if source != contract.currency:
        value = r2(value / rate(book, contract.currency).value)
        reasons.append(EXPRESSED(amount=whole.amount, value=value, target=contract.currency))
    amount = max(position.owed + position.paid, contract.amount if ledger.as_paid(book, contract) else ZERO)
    if position.owed < amount:
        before = value
        value = r2(value * position.owed / amount)
        reasons.append(UNDELIVERED(owed=position.owed, amount=amount, whole=before, value=value))
    return Valued(value, IN_KIND.code, tuple(reasons), whole.level)


def _lenders(book: Book, security: str) -> dict[str, Decimal]:
    """How many the fund has received under each contract that has begun and is not over."""
    found = {}
    for code, contract in sorted(book.contracts.items()):
        if contract.security != security or contract.start > book.date:
            continue
        if contract.kind is ContractKind.REVERSE_REPO:
            running = bool((position := ledger.position_of(book, code)) and position.owed)
        else:
            running = contract.kind is ContractKind.SECURITIES_BORROWED
        if running:
            found[code] = contract.quantity or ZERO
    return found


def value_borrowed(book: Book, sheet: Sheet) -> None:
    for code, held in book.holdings.on(book.date).items():
        if held >= 0:
            continue
        security, key = book.securities[code], f"borrowed:{code}"
        with sheet.valuing(key, security.name):
            lenders = _lenders(book, code)
            if (borrowed := total(lenders.values())) < -held:
                raise Missing(SHORT(quantity=-held, borrowed=borrowed))
            sold = TO_RETURN(quantity=-held, borrowed=borrowed, contracts=", ".join(lenders))
            valued = _worth(book, code, -held).after(sold)._replace(method=BORROWED.code)
            fields: dict[str, Any] = {"name": security.name, "security": code, "quantity": -held}
            sheet.add(line(book, key, Side.LIABILITY, Section.LOANS, RUB, valued, **fields))
