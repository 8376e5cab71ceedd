"""What is owed as securities or property, and so is worth what they are."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

from funds.ledger.contracts import BORROWING, Contract, ContractKind
from funds.ledger.holdings import became
from funds.ledger.positions import Position
from funds.ledger.securities import BondEventKind
from navsite.dates import DAY
from navsite.money import ZERO, r2, total
from navsite.reasons import Missing, Phrase
from valuation.engine.appraisals import APPRAISAL, report_for
from valuation.engine.bonds import events_of, schedule
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts import ledger
from valuation.engine.contracts.income import dividends_of
from valuation.engine.contracts.values.basics import Valued, line
from valuation.engine.contracts.values.remarks import recent_from
from valuation.engine.market.fx import RUB, rate
from valuation.engine.named_pieces import pieces_now, worth_since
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
LENDERS_INCOME = Phrase(
    "contract.lenders_income",
    "On {day:date} “{security}” paid {amount:money} {currency:currency} on the pieces received under this contract. "
    "That belongs to their lender and is not among the liabilities. Enter it as a payable that starts on that day.",
    fix="contracts",
)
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


def _worth_now(book: Book, code: str, quantity: Decimal, since: dt.date) -> Valued:
    value, reasons = worth_since(book, code, quantity, since)
    levels = (price_of(book, each).level for each in pieces_now(book, code, quantity, since))
    return Valued(value, IN_KIND.code, reasons, max(filter(None, levels), default=None))


def in_kind_value(book: Book, position: Position, clause: str) -> Valued:
    contract = position.terms.contract
    if contract.security and contract.quantity:
        whole, source = _worth_now(book, contract.security, contract.quantity, contract.start), RUB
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


def _received(book: Book, day: dt.date) -> Iterator[tuple[Contract, str, Decimal]]:
    """What the fund had at the end of a day under each loan or reverse repo that had begun and was not over."""
    for code, contract in sorted(book.contracts.items()):
        if contract.kind not in BORROWING or not (contract.security and contract.quantity) or contract.start > day:
            continue
        if contract.kind is ContractKind.REVERSE_REPO:
            position = ledger.position_of(book, code) if day == book.date else ledger.position_on(book, code, day)
            if not (position and position.owed):
                continue
        pieces = became(contract.security, contract.quantity, contract.start, day, book.inputs.corporate_actions)
        yield from ((contract, security, quantity) for security, quantity in pieces.items())


def _lenders(book: Book, security: str) -> dict[str, Decimal]:
    return {contract.code: quantity for contract, code, quantity in _received(book, book.date) if code == security}


def _payments_since(book: Book, code: str, since: dt.date) -> Iterator[tuple[dt.date, Decimal, str]]:
    """What the security has paid on one piece."""
    for row in dividends_of(book, code):
        if since <= row.record_date <= book.date:
            yield row.record_date, row.amount, row.currency
    events = (row for row in events_of(book).get(code, ()) if row.kind is not BondEventKind.OFFER)
    for day in sorted({row.date for row in events if since <= row.date <= book.date}):
        bond = schedule(book, code)
        coupon = bond.coupon(day) if day in bond.coupon_dates else ZERO
        yield day, coupon + (bond.redemption(day) if day in bond.redemption_dates else ZERO), bond.security.currency


def warn_of_lenders_income(book: Book, sheet: Sheet) -> None:
    """The contract says how it goes back to the lender, so the accountant enters that debt."""
    borrowed = {row.security for row in book.contracts.values() if row.kind in BORROWING and row.security}
    entered = {(row.counterparty, row.start) for row in book.contracts.values() if row.kind is ContractKind.PAYABLE}
    for code in sorted(borrowed):
        with suppress(Missing):  # its own line says what is missing
            for day, each, currency in _payments_since(book, code, recent_from(book)):
                for contract, security, quantity in _received(book, day - DAY):
                    end, key = ledger.terms(book, contract.code).contract.end, ledger.key_of(contract)
                    was_out = day <= (end or day) or book.holdings.on_eve(code, day) < 0
                    if security == code and was_out and (contract.counterparty, day) not in entered:
                        name, amount = book.securities[code].name, r2(quantity * each)
                        sheet.warn(key, LENDERS_INCOME(security=name, day=day, amount=amount, currency=currency), name)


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
