"""A bank's bills and certificates of deposit, valued lot by lot as deposits."""

from decimal import Decimal
from typing import Any

from funds.ledger.contracts import Contract, ContractFlow, ContractKind
from funds.ledger.holdings import Lot, lots
from funds.ledger.kinds import CounterpartyKind
from funds.ledger.positions import Movement, position
from funds.ledger.securities import Security
from funds.ledger.terms import terms_on
from navsite.money import ZERO, r2, total
from navsite.reasons import Missing, Phrase
from valuation.engine.bonds import schedule
from valuation.engine.book import Book
from valuation.engine.contracts.claims import Claim, flows
from valuation.engine.contracts.income import operations_in
from valuation.engine.contracts.ledger import amount_in
from valuation.engine.contracts.values.assets import claim_value
from valuation.engine.contracts.values.basics import Valued, line
from valuation.engine.debts import Debt, DebtKind
from valuation.engine.prices.priced import REDEEMED
from valuation.engine.results import Line, Section, Side

AS_DEPOSIT = Phrase("bill.as_deposit", "A bank's bill or certificate, valued as a deposit")
LOT = Phrase(
    "bill.lot",
    "{quantity:n} bought on {day:date} for {cost:money} and repaid on {end:date}, which is {rate:n6}% a year. "
    "With interest {owed:money}; valued at {value:money}.",
)
NO_COST = Phrase(
    "bill.no_cost",
    "Operation {id} brings this security in with no cost. Reverse it and enter the cost.",
    fix="operations",
)
NO_LOTS = Phrase(
    "bill.no_lots",
    "Purchases account for {bought:n} of the {held:n} pieces held, so their cost is unknown.",
    fix="operations",
)


def _as_claim(book: Book, bill: Security, lot: Lot) -> Claim:
    """The lot as a deposit of its cost, repaid by the bill's payments. Those now past are claims of their own."""
    bought, start = lot.operation, lot.acquired_on
    if not (cost := r2(amount_in(book, bought, bill.currency) * lot.quantity / (bought.quantity or lot.quantity))):
        raise Missing(NO_COST(id=bought.id))
    terms = schedule(book, bill.code)
    if terms.maturity and terms.maturity <= book.date:
        raise Missing(REDEEMED(security=bill.code))
    payments = terms.flows(start, to_maturity=True)
    dues = [Movement(day, r2(each * lot.quantity)) for day, each in zip(payments.dates, payments.amounts, strict=True)]
    end = payments.dates[-1]
    deposit = Contract(bill.code, ContractKind.DEPOSIT, bill.currency, start, cost, bill.issuer, end)
    rows = [
        ContractFlow(bill.code, day, principal := cost if day == end else ZERO, sum_ - principal) for day, sum_ in dues
    ]
    past = [due for due in dues if due.date <= book.date]
    held = position(terms_on(deposit, (), rows, book.date), [Movement(start, cost)], past, book.date)
    key, left = f"security:{bill.code}", held.instalments
    debt = Debt(key, DebtKind.DEPOSIT, bill.issuer, bill.currency, flows(left), held.owed, start, security=bill.code)
    return Claim(debt, Section.SECURITIES, left, (), at_bank=True, position=held)


def bill_line(book: Book, bill: Security, quantity: Decimal) -> Line | None:
    """None for any other security, and where the ruleset prices bills as it does the rest."""
    rule = book.rules.contracts.bank_bills
    if not rule.covers(bill.kind) or book.counterparties[bill.issuer].kind is not CounterpartyKind.BANK:
        return None
    held = lots(operations_in(book, bill.code), book.date)
    if (bought := total(lot.quantity for lot in held)) != quantity:
        raise Missing(NO_LOTS(bought=bought, held=quantity))
    reasons, amount, impairment, judgements = [AS_DEPOSIT(clause=rule.clause)], ZERO, ZERO, set()
    for lot in held:
        claim = _as_claim(book, bill, lot)
        assert claim.position
        deposit, (valued, fields) = claim.position.terms.contract, claim_value(book, claim)
        figures: dict[str, Any] = {"quantity": lot.quantity, "day": deposit.start, "end": deposit.end}
        figures |= {"cost": deposit.amount, "rate": deposit.rate or ZERO, "owed": claim.debt.owed}
        reasons.append(LOT(value=valued.amount, details=valued.reasons, **figures))
        amount, impairment = amount + valued.amount, impairment + fields.get("impairment", ZERO)
        judgements.update(fields.get("judgements", ()))
    return line(
        book,
        f"security:{bill.code}",
        Side.ASSET,
        Section.SECURITIES,
        bill.currency,
        Valued(amount, AS_DEPOSIT.code, tuple(reasons), level=2),
        impairment=impairment,
        name=bill.name,
        quantity=quantity,
        security=bill.code,
        counterparty=bill.issuer,
        judgements=tuple(sorted(judgements)),
    )
