"""The lines of the securities that the fund holds."""

from decimal import Decimal

from msgspec.structs import replace

from funds.ledger.securities import Security
from navsite.money import ZERO, r2
from navsite.reasons import Phrase
from valuation.engine import recognition
from valuation.engine.amortised import AMORTISED, HELD, amortised_cost, assumed_known
from valuation.engine.appraisals import APPRAISAL
from valuation.engine.book import Book, Sheet, remembered
from valuation.engine.contracts.values.bills import bill_line
from valuation.engine.decisions import classification, credit_event, rights_lost
from valuation.engine.facts.history import CarriedPrice
from valuation.engine.facts.risk import CreditEventKind, Judgement, JudgementKind
from valuation.engine.market import fx
from valuation.engine.prices.activity import doubts
from valuation.engine.prices.amounts import amount_of
from valuation.engine.prices.chain import price_of, price_together
from valuation.engine.prices.data_checks import data_warnings
from valuation.engine.prices.doubts import price_doubts
from valuation.engine.prices.failure import has_payments, stale_appraisal
from valuation.engine.prices.lots import lot_sizes
from valuation.engine.prices.new_issues import CONVERSION
from valuation.engine.prices.priced import Priced, accrued_on
from valuation.engine.results import Line, Section, Side

LIQUIDATED = Phrase("security.liquidated", "Its issuer was liquidated on {day:date}, so it is no longer an asset.")
RIGHTS_LOST = Phrase(
    "security.rights_lost",
    "By judgement No. {number} its rights cannot be exercised from {day:date}, so it is no longer an asset.",
)
NEW_REPORT = Phrase(
    "security.new_report",
    "A sign of impairment arose on {day:date}, after the report was made. "
    "A new one is due within {days} {kind:DayKind}.",
    fix="appraisals",
)
FOR_SALE = Phrase("security.for_sale", "Judgement No. {number} classes it as available for sale, at fair value.")
UNUSED = Phrase(
    "security.judgement_unused",
    "Judgement No. {number} ({kind:JudgementKind}) is not applied: the ruleset has no such method.",
)


@remembered
def carried_prices(book: Book) -> dict[str, CarriedPrice]:
    """The prices of the holdings valued so far, which the next NAV may start from."""
    return {}


def _held_to_maturity(book: Book, security: Security) -> Judgement | None:
    if book.rules.securities.amortised_cost is None or not has_payments(book, security):
        return None
    found = classification(book, security.code)
    return found if found and found.kind is JudgementKind.HELD_TO_MATURITY else None


def _for_sale(book: Book, security: Security, priced: Priced) -> Priced:
    """The class leaves the price as it is, and admits a provision."""
    found, rules = classification(book, security.code), book.rules.credit.provisions
    if found is None or found.kind is not JudgementKind.AVAILABLE_FOR_SALE or not rules.allowed:
        return priced
    classed = priced.after([FOR_SALE(number=found.id, clause=rules.clause)])
    return classed._replace(judgements=(found.id, *priced.judgements))


def _at_amortised_cost(book: Book, security: Security, quantity: Decimal) -> Line | None:
    rules, held = book.rules.securities.amortised_cost, _held_to_maturity(book, security)
    if rules is None or held is None:
        return None
    amount, reasons = amortised_cost(book, security, rules)
    rate, accrued = fx.rate(book, security.currency), accrued_on(book, security, book.date)
    value, converted = rate.convert(amount)
    return Line(
        key=f"security:{security.code}",
        side=Side.ASSET,
        section=Section.SECURITIES,
        value=value,
        method=AMORTISED.code,
        name=security.name,
        currency=security.currency,
        fx_rate=rate.value,
        amount=None if security.currency == fx.RUB else amount,
        quantity=quantity,
        accrued=accrued,
        interest=r2(r2(quantity * accrued) * rate.value),
        security=security.code,
        counterparty=security.issuer,
        judgements=(held.id,),
        trace=(HELD(number=held.id, clause=rules.clause), *reasons, *converted),
    )


def _at_fair_value(book: Book, security: Security, quantity: Decimal, priced: Priced) -> Line:
    lots = lot_sizes(book, security.code) if book.rules.securities.rounded_by_lot else ()
    found = amount_of(book, security, priced, quantity, book.date, lots)
    credit = priced.credit and replace(priced.credit, face=r2(priced.credit.face * quantity))
    return Line(
        key=f"security:{security.code}",
        side=Side.ASSET,
        section=Section.SECURITIES,
        value=found.value,
        method=priced.method,
        name=security.name,
        level=priced.level,
        currency=priced.currency,
        fx_rate=found.fx_rate,
        amount=None if priced.currency == fx.RUB else found.amount,
        quantity=quantity,
        price=priced.quoted,
        price_date=None if priced.date == book.date else priced.date,
        accrued=found.accrued,
        interest=found.interest,
        impairment=max(r2(credit.face * found.fx_rate) - found.value, ZERO) if credit else None,
        credit=credit,
        security=security.code,
        counterparty=security.issuer,
        judgements=priced.judgements,
        trace=(*priced.reasons, *found.reasons),
    )


def _warn(book: Book, sheet: Sheet, security: Security, priced: Priced) -> None:
    key, rules = f"security:{security.code}", book.rules.securities.appraisals
    if rules.renewal and priced.method == APPRAISAL.code and (day := stale_appraisal(book, security, priced)):
        reason = NEW_REPORT(day=day, days=rules.renewal.days, kind=rules.renewal.kind, clause=rules.clause)
        sheet.warn(key, reason, security.name)
    if doubt := doubts(book).get(security.code):
        sheet.warn(key, doubt, security.name)
    for doubt in price_doubts(book, security, priced):
        sheet.warn(key, doubt, security.name)


def _value(book: Book, sheet: Sheet, security: Security, quantity: Decimal) -> None:
    if line := bill_line(book, security, quantity) or _at_amortised_cost(book, security, quantity):
        sheet.add(line)
        if line.method == AMORTISED.code and (doubt := assumed_known(book, security)):
            sheet.warn(line.key, doubt, security.name)
        return
    priced = _for_sale(book, security, price_of(book, security.code))
    sheet.add(_at_fair_value(book, security, quantity, priced))
    _warn(book, sheet, security, priced)
    if priced.credit is None:  # the next NAV takes credit risk off again
        currency = "" if priced.currency == security.currency else priced.currency
        converted = priced.method == CONVERSION.code
        carried = CarriedPrice(book.date, priced.quoted, priced.level or 3, currency, priced.accrues, converted)
        carried_prices(book)[security.code] = carried


def value_securities(book: Book, sheet: Sheet) -> None:
    """A negative holding is a debt in borrowed securities, and is valued with the contracts."""
    held = []
    for code, quantity in recognition.held(book).items():
        security = book.securities[code]
        if quantity < 0 or security.kind.derivative:
            continue
        if event := credit_event(book, security.issuer, CreditEventKind.LIQUIDATION):
            sheet.warn(f"security:{code}", LIQUIDATED(day=event.date), security.name)
        elif lost := rights_lost(book, code):
            clause = book.rules.securities.issuer_failure.clause
            sheet.warn(
                f"security:{code}", RIGHTS_LOST(number=lost.id, day=lost.starts_on, clause=clause), security.name
            )
        else:
            held.append((security, quantity))
    price_together(book, (security.code for security, _ in held if not _held_to_maturity(book, security)))
    for security, quantity in held:
        with sheet.valuing(f"security:{security.code}", security.name):
            _value(book, sheet, security, quantity)
        carried = carried_prices(book).get(security.code)
        for reason in data_warnings(book, security, quoted=bool(carried and carried.level == 1)):
            sheet.warn(f"security:{security.code}", reason, security.name)
