"""What an issuer's bankruptcy, default or impairment does to its securities."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.operations import OperationKind
from funds.ledger.securities import Security
from funds.rules.securities import CreditScope
from navsite.money import ONE, ZERO
from navsite.reasons import Phrase, Reason
from valuation.engine.appraisals import APPRAISAL
from valuation.engine.bonds import schedule
from valuation.engine.book import Book, remembered
from valuation.engine.credit import Stage, standing, value_debt
from valuation.engine.credit.lateness import debts_of
from valuation.engine.debts import Debt, DebtKind, Due
from valuation.engine.decisions import credit_event
from valuation.engine.facts.risk import CreditEventKind
from valuation.engine.prices.decided import ZEROED
from valuation.engine.prices.priced import Priced, accrued_on, has_schedule, is_debt, whole
from valuation.engine.recognition import open_trades

BANKRUPT = Phrase("failure.bankrupt", "The issuer's bankruptcy was published on {day:date}, so the value is zero.")
UNPAID = Phrase(
    "failure.unpaid",
    "A payment on {security} due on {day:date} is unpaid after {days} {kind:DayKind}, so all the issuer's bonds are "
    "in default.",
)
FOR_RISK = Phrase(
    "failure.for_risk", "With no level-1 price, it is adjusted for the issuer's credit risk, for one piece."
)


class Trouble(NamedTuple):
    scope: CreditScope
    in_default: bool = False
    #: When the latest sign of it arose.
    since: dt.date | None = None
    reasons: tuple[Reason, ...] = ()


def bankrupt(book: Book, security: Security) -> Priced | None:
    rules = book.rules.securities.issuer_failure
    event = credit_event(book, security.issuer, CreditEventKind.BANKRUPTCY)
    if event is None or security.kind not in rules.bankruptcy_zeroes:
        return None
    return whole(book, security, ZERO, book.date, ZEROED.code, BANKRUPT(day=event.date, clause=rules.clause))


def _unpaid(book: Book, issuer: str) -> Iterator[tuple[str | None, dt.date]]:
    """Its bonds' coupons and redemptions that are still owed, and the offers that it has not settled."""
    for debt in debts_of(book, issuer):
        if debt.kind in (DebtKind.COUPON, DebtKind.REDEMPTION):
            yield debt.security, book.calendar.payable_on(debt.started_on)
    for trade in open_trades(book):
        if trade.due_date and trade.kind is OperationKind.SELL and trade.counterparty == issuer:
            bond = book.securities[trade.security or ""]
            if bond.issuer == issuer and is_debt(book, bond):
                yield bond.code, book.calendar.payable_on(trade.due_date)


@remembered
def issuer_trouble(book: Book, issuer: str) -> Trouble:
    rules = book.rules.securities.issuer_failure
    if limit := rules.default_after:
        for bond, day in _unpaid(book, issuer):
            if book.past(limit, day):
                reason = UNPAID(security=bond, day=day, days=limit.days, kind=limit.kind, clause=rules.clause)
                return Trouble(rules.when_in_default, True, day, (reason,))
    found = standing(book, issuer)
    if found.stage is Stage.STANDARD:
        return Trouble(CreditScope.NONE)
    in_default, since = found.stage is Stage.DEFAULT, max((sign.since for sign in found.signs), default=None)
    return Trouble(rules.when_in_default if in_default else rules.when_impaired, in_default, since)


def scope(book: Book, security: Security) -> CreditScope:
    if security.kind not in book.rules.securities.issuer_failure.credit_risk_kinds:
        return CreditScope.NONE
    return issuer_trouble(book, security.issuer).scope


def has_payments(book: Book, security: Security) -> bool:
    return is_debt(book, security) and has_schedule(book, security)


def replaces_models(book: Book, security: Security) -> bool:
    """Whether credit risk will value the bond unless it has a level-1 price."""
    return has_payments(book, security) and scope(book, security) is CreditScope.BELOW_LEVEL_1


def stale_appraisal(book: Book, security: Security, priced: Priced) -> dt.date | None:
    """The day of a sign of impairment that arose after the report was made."""
    since = issuer_trouble(book, security.issuer).since if priced.method == APPRAISAL.code else None
    return since if since and since > priced.date else None


def _adjusted(book: Book, security: Security, currency: str, flows: list[Due], owed: Decimal) -> Priced:
    trouble, started = issuer_trouble(book, security.issuer), security.issue_date or book.date
    code = security.code
    debt = Debt(
        f"security:{code}", DebtKind.BOND, security.issuer, currency, tuple(flows), owed, started, security=code
    )
    paid = has_payments(book, security) and min(schedule(book, code).coupon_dates, default=book.date) < book.date
    found = value_debt(book, debt._replace(ever_paid=paid), 8, in_default=trouble.in_default)
    reasons = (FOR_RISK(clause=book.rules.securities.issuer_failure.clause), *trouble.reasons, *found.reasons)
    priced = whole(book, security, found.value, book.date, found.method, *reasons)
    return priced._replace(currency=currency, judgements=found.judgements, credit=found.figures)


def for_credit_risk(book: Book, security: Security, priced: Priced | None) -> Priced | None:
    """A bond's own payments, or for anything else its price as a sum on demand, less the expected loss.

    With no price to start from, only a total loss gives an answer.
    """
    if has_payments(book, security):
        bond = schedule(book, security.code)
        flows, owed = bond.flows(book.date), bond.face(book.date) + accrued_on(book, security, book.date)
        dues = list(map(Due, flows.dates, flows.amounts))
        return _adjusted(book, security, security.currency, dues, owed).after(flows.assumed)
    if priced is None:
        lost = _adjusted(book, security, security.currency, [Due(None, ONE)], ONE)
        return None if lost.clean else lost._replace(credit=None)
    return _adjusted(book, security, priced.currency, [Due(None, priced.clean)], priced.clean).after(priced.reasons)
