"""The ways of valuing that deposits, repos, claims and debts share."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from funds.ledger.contracts import SHAPES, Contract
from funds.ledger.positions import Instalment, Position
from funds.rules.contracts.claims import Discounting
from funds.rules.contracts.common import Term
from funds.rules.contracts.deposits import AmortisedCost
from navsite.money import r2, round_to, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book
from valuation.engine.contracts.values.effective import is_close, measured
from valuation.engine.discounting import present_value
from valuation.engine.facts.market import BankRateKind
from valuation.engine.market.bank_rates import HOME, check_rate, market_rate, published
from valuation.engine.market.fx import RUB, rate
from valuation.engine.results import Line, Section, Side

AT_FACE = Phrase("contract.at_face", "At the amount owed")
ACCRUED = Phrase("contract.accrued", "Principal and accrued interest")
PRESENT = Phrase("contract.present_value", "Present value")
STRAIGHT_LINE = Phrase("contract.straight_line", "Amortised cost, straight-line")
EFFECTIVE = Phrase("contract.effective_rate", "Amortised cost at the effective rate")

DISCOUNTED = Phrase(
    "contract.discounted",
    "Σ flow / (1 + {rate:n10}%)^(days / 365) = {value:money}.",
    columns=[(N_("Due"), "date"), (N_("Days"), "n"), (N_("Flow"), "money")],
)
ALREADY_DUE = Phrase("contract.already_due", "With {due:money} that is already due: {value:money}.")
LONG_TERM = Phrase(
    "contract.long_term", "The term, {start:date} to {end:date}, is longer than {count} {unit:TermUnit}.", rejects=True
)
SHORT_TERM = Phrase("contract.short_term", "The term, {start:date} to {end:date}, is at most {count} {unit:TermUnit}.")
YIELD = Phrase(
    "contract.yield", "The effective rate, at which the payments repay {lent:money} of {start:date}, is {rate:n10}%."
)
RESTARTED = Phrase(
    "contract.yield_restarted",
    "The effective rate started again on {start:date}, from that day's carrying amount of {lent:money}: {rate:n10}%.",
)
CLOSE = Phrase(
    "contract.close_enough", "Straight-line gives {straight:money}, within {tolerance:n}% of {effective:money}."
)
APART = Phrase(
    "contract.too_far_apart",
    "Straight-line gives {straight:money}, more than {tolerance:n}% from {effective:money}.",
    rejects=True,
)


class Valued(NamedTuple):
    #: In the debt's own currency.
    amount: Decimal
    method: str
    reasons: tuple[Reason, ...] = ()
    level: int | None = None

    def after(self, *reasons: Reason) -> "Valued":
        """The same value, with the reasons that led to its method."""
        return self._replace(reasons=(*reasons, *self.reasons))


def at_face(position: Position, clause: str) -> Valued:
    phrase = ACCRUED if position.interest else AT_FACE
    return Valued(position.owed, phrase.code, (phrase(clause=clause),))


def days_left(book: Book, instalments: Sequence[Instalment]) -> int:
    """Until the last payment; 0 if all is due or on demand."""
    last = instalments[-1].date if instalments else None
    return max((last - book.date).days, 0) if last else 0


def discounted(book: Book, instalments: Sequence[Instalment], yearly: Decimal, clause: str) -> Valued:
    """What is already due counts at face."""
    rows = [
        (row.date, (row.date - book.date).days, row.amount) for row in instalments if row.date and row.date > book.date
    ]
    value = present_value([(days, amount, yearly) for _, days, amount in rows], 2)
    reasons = [DISCOUNTED(rate=round_to(yearly, 12), value=value, rows=rows, clause=clause)]
    if due := total(row.amount for row in instalments if not row.date or row.date <= book.date):
        value += due
        reasons.append(ALREADY_DUE(due=due, value=value))
    return Valued(value, PRESENT.code, tuple(reasons))


def is_short(position: Position, limit: Term, clause: str) -> tuple[bool, Reason]:
    start, end = position.terms.term_from, position.terms.contract.end or position.terms.term_from
    return _term_test(start, end, limit, clause)


def _term_test(start: dt.date, end: dt.date, limit: Term, clause: str) -> tuple[bool, Reason]:
    short = limit.holds(start, end)
    phrase = SHORT_TERM if short else LONG_TERM
    return short, phrase(start=start, end=end, count=limit.count, unit=limit.unit, clause=clause)


def discounted_if_long(book: Book, position: Position, rule: Discounting | None, clause: str) -> Valued:
    """At face, or at the market rate for loans if the term was long when the debt was recognised."""
    contract, left = position.terms.contract, days_left(book, position.instalments)
    if not rule or not left:
        return at_face(position, clause)
    start, end = position.terms.first_term or (contract.start, contract.start)
    short, term = _term_test(start, end, rule.above, rule.clause)
    if short:
        return at_face(position, clause).after(term)
    source = published(book, BankRateKind.LOAN, contract.currency, left, book.date)
    market = market_rate(book, rule.market_rate, source, book.date, debtor_country(book, contract))
    yearly, reasons = market
    if rule.own_rate_within and contract.rate:
        tested = check_rate(contract.rate, rule.own_rate_within, market, source)
        yearly, reasons = contract.rate if tested.at_market else yearly, (tested.reason,)
    return discounted(book, position.instalments, yearly, rule.clause).after(term, *reasons)


def debtor_country(book: Book, contract: Contract) -> str:
    party = None if SHAPES[contract.kind].owes else book.counterparties.get(contract.counterparty or "")
    return party.country if party else HOME


def amortised(book: Book, position: Position, rule: AmortisedCost) -> Valued:
    if not days_left(book, position.instalments):
        return at_face(position, rule.clause)
    measure = measured(book, position, rule)
    effective = discounted(book, position.instalments, measure.rate, rule.clause)._replace(method=EFFECTIVE.code)
    phrase = YIELD if measure.start == position.terms.contract.start else RESTARTED
    effective = effective.after(phrase(lent=measure.amount, start=measure.start, rate=round_to(measure.rate, 12)))
    short, term = is_short(position, rule.straight_line_term, rule.clause)
    if not short:
        return effective.after(term)
    if not measure.short:
        return effective
    close = is_close(position.owed, effective.amount, rule)
    verdict = (CLOSE if close else APART)(
        straight=position.owed,
        tolerance=rule.tolerance,
        effective=effective.amount,
        details=effective.reasons if close else (),
    )
    return Valued(position.owed, STRAIGHT_LINE.code, (term, verdict)) if close else effective.after(term, verdict)


def line_name(book: Book, counterparty: str, code: str) -> str:
    """`Bank, D-17`: the code tells a counterparty's accounts and contracts apart."""
    return ", ".join(filter(None, (book.counterparties[counterparty].name if counterparty else "", code)))


def line(
    book: Book,
    key: str,
    side: Side,
    section: Section,
    currency: str,
    valued: Valued,
    *,
    interest: Decimal | None = None,
    impairment: Decimal | None = None,
    **fields: Any,
) -> Line:
    """`interest` and `impairment` are given in `currency`, as the value is."""
    fx = rate(book, currency)
    value, working = fx.convert(valued.amount)
    return Line(
        key=key,
        side=side,
        section=section,
        value=value,
        method=valued.method,
        level=valued.level,
        currency=currency,
        fx_rate=fx.value,
        amount=None if currency == RUB else r2(valued.amount),
        interest=min(value, r2(interest * fx.value)) if interest else None,
        impairment=r2(impairment * fx.value) if impairment else None,
        trace=(*valued.reasons, *working),
        **fields,
    )
