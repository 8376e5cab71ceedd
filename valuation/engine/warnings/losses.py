"""What the product has taken off each asset without anybody's decision, and why."""

import datetime as dt
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from msgspec.structs import replace

from funds.rules.credit.signs import Sign, Stage
from navsite.money import HUNDRED, ZERO, r2, total
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine import recognition
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts.claims import REVOKED
from valuation.engine.contracts.outstanding import outstanding
from valuation.engine.contracts.values.assets import LAPSED, name_of
from valuation.engine.contracts.values.write_downs import AGED, FAILED
from valuation.engine.credit import standing
from valuation.engine.credit.adjustment import FLOWS, RECOVERED, value_if_standard
from valuation.engine.credit.finishing import PROVIDED
from valuation.engine.credit.lateness import OVERDUE, debts_of, overdue
from valuation.engine.credit.pledges import pledged
from valuation.engine.credit.reported import EVENT
from valuation.engine.debts import DebtKind
from valuation.engine.decisions import credit_event
from valuation.engine.facts.risk import CreditEventKind
from valuation.engine.market import fx
from valuation.engine.prices.decided import NOTHING_LEFT
from valuation.engine.prices.failure import BANKRUPT, FOR_RISK, UNPAID
from valuation.engine.prices.priced import accrued_on, in_todays_pieces, point
from valuation.engine.results import Line, Section, Side

GUARANTOR = Phrase("write_down.guarantor", "This is the trouble of its guarantor, {party}.")


class Cause(NamedTuple):
    #: The steps that it has taken a line down. One that the last NAV lacked begins or deepens a write-down.
    stages: tuple[str, ...]
    #: None: no method gave a price.
    sign: Sign | None
    since: dt.date
    reasons: tuple[Reason, ...]


class Loss(NamedTuple):
    key: str
    name: str
    section: Section
    #: Whose trouble it is; blank if nobody's.
    debtor: str
    #: In roubles: what is left, and what is taken off. None for a holding whose earlier worth is not known.
    value: Decimal
    amount: Decimal | None
    causes: tuple[Cause, ...]

    @property
    def stages(self) -> tuple[str, ...]:
        return tuple(sorted({stage for cause in self.causes for stage in cause.stages}))


def losses(book: Book, sheet: Sheet) -> Iterator[Loss]:
    """A portfolio's lines are left to the portfolio's own NAV."""
    for line in sheet.lines:
        if _may_be_reduced(line) and not line.key.startswith("portfolio:") and (loss := _loss_on(book, line)):
            yield loss
    if any(row.kind is CreditEventKind.LIQUIDATION for row in book.inputs.credit_events):
        yield from _liquidated_holdings(book)
        yield from _liquidated_claims(book)


def _may_be_reduced(line: Line) -> bool:
    """A gain on a sale is no loss, whatever became of its security."""
    if line.key.startswith("trade:") and line.side is Side.ASSET:
        return _is_adjusted(line)
    bought = line.section is Section.TRADES
    return bought or (line.side is Side.ASSET and bool(line.impairment or not line.value or _is_adjusted(line)))


def _is_adjusted(line: Line) -> bool:
    return line.credit is not None and line.credit.pd is not None and line.credit.lgd != 0


def _applied(reasons: Iterable[Reason]) -> Iterator[Reason]:
    for reason in reasons:
        if not reason.rejects:
            yield reason
            yield from _applied(reason.details)


def _loss_on(book: Book, line: Line) -> Loss | None:
    applied = list(_applied(line.trace))
    codes = {reason.code for reason in applied}
    debtor = next((part.counterparty for part in line.parts if part.impairment), line.counterparty) or ""
    if line.key.startswith("trade:") and line.side is Side.LIABILITY:
        debtor = book.securities[line.security].issuer if line.security else ""
    causes = [cause for reason in applied for cause in _stated(book, line, debtor, reason, applied)]
    if debtor and codes & {FLOWS.code, RECOVERED.code, FOR_RISK.code}:
        causes += [*_by_stage(book, debtor), *_by_guarantors(book, line)]
    if not causes:
        return None
    if line.key.startswith("trade:") and line.side is Side.LIABILITY:
        return Loss(line.key, line.name, line.section, debtor, ZERO, line.value, tuple(causes))
    provided = total(row.figures["before"] - row.figures["after"] for row in applied if row.code == PROVIDED.code)
    amount: Decimal | None = (line.impairment or ZERO) - provided
    if amount and line.section is Section.SECURITIES and line.quantity:  # the market may have taken much off already
        last = _last_worth(book, line.security or "", line.quantity)
        amount = amount if last is None else max(ZERO, last - line.value)
    if FLOWS.code in codes and not amount:
        amount = _below_standard(book, line)
    if codes & {BANKRUPT.code, NOTHING_LEFT.code} and not amount:
        held = [part for part in line.parts or [line] if part.section is Section.SECURITIES and not part.value]
        worths = [_last_worth(book, part.security or "", part.quantity or ZERO) for part in held]
        amount = None if None in worths else total(filter(None, worths))
    return Loss(line.key, line.name, line.section, debtor, line.value, amount, tuple(causes))


def _stated(book: Book, line: Line, debtor: str, reason: Reason, applied: list[Reason]) -> Iterator[Cause]:
    """The write-downs that one of the line's own reasons tells of."""
    code, figures = reason.code, reason.figures
    if code == NOTHING_LEFT.code:
        yield Cause(("no price",), None, book.date, (*(row for row in line.trace if row.rejects), reason))
    elif code == BANKRUPT.code:
        yield Cause((Sign.BANKRUPTCY.value,), Sign.BANKRUPTCY, figures["day"], (reason,))
    elif code == UNPAID.code:
        yield Cause(_DOWN_TO[Stage.DEFAULT], Sign.LONG_OVERDUE, figures["day"], (reason,))
    elif code == FAILED.code and figures["per_cent"]:
        sign = Sign(figures["event"])
        yield Cause((sign.value,), sign, figures["day"], (reason,))
    elif code == LAPSED.code:
        dues = [late for late in overdue(book, debtor) if late.key == line.key]
        reasons = [OVERDUE(kind=late.kind, debt=late.debt, due=late.due) for late in dues]
        yield Cause(("lapsed",), Sign.OVERDUE, dues[0].due if dues else book.date, (*reasons, reason))
    elif code == AGED.code:
        revoked = [row for row in applied if row.code == REVOKED.code]
        for due, _days, owed, share, _base, kept in reason.rows:
            if kept < owed:
                sign = Sign.LICENCE_REVOKED if revoked else Sign.OVERDUE
                yield Cause((f"{due} less {(HUNDRED - share).normalize():f}%",), sign, due, (*revoked, reason))


_DOWN_TO = {
    Stage.IMPAIRED: (Stage.IMPAIRED.value,),
    Stage.DEFAULT: (Stage.IMPAIRED.value, Stage.DEFAULT.value),
}


def _by_stage(book: Book, debtor: str) -> Iterator[Cause]:
    """Arrears are a step of their own, since they raise the PD of a debtor that was impaired already."""
    with suppress(Missing):  # an unpaid bond puts its issuer in default without asking for the stage
        found, rules = standing(book, debtor), book.rules.credit.model
        meanings = {row.sign: Stage(row.stage) for row in rules.signs} if rules else {}
        for sign in (sign for sign in found.signs if sign.judgement is None):
            stage = Stage.IMPAIRED if found.stage is Stage.IMPAIRED else meanings[sign.sign]
            in_arrears = found.stage is Stage.IMPAIRED and sign.sign.is_lateness and sign.ended_on is None
            yield Cause(
                (*_DOWN_TO[stage], *(["in arrears"] if in_arrears else [])), sign.sign, sign.since, (sign.reason,)
            )


def _by_guarantors(book: Book, line: Line) -> Iterator[Cause]:
    """A guarantor's trouble takes cover away, however sound the debtor is."""
    vouching = {row.provider for row in pledged(book, line.contract)} if line.contract else set()
    vouching.add(book.securities[line.security].guarantor if line.security and not line.contract else None)
    for code in sorted(filter(None, vouching - {line.counterparty})):
        for cause in _by_stage(book, code):
            stages = tuple(f"guarantor {code} {stage}" for stage in cause.stages)
            whose = GUARANTOR(party=book.counterparties[code].name, details=cause.reasons)
            yield cause._replace(stages=stages, reasons=(whose,))


def _below_standard(book: Book, line: Line) -> Decimal:
    """A loan at a high rate may be written down and still stand above what is owed."""
    with suppress(Missing):
        for debt in debts_of(book, line.counterparty or ""):
            if debt.key == line.key and debt.kind is DebtKind.LOAN:
                return max(ZERO, r2(value_if_standard(book, debt) * line.fx_rate) - line.value)
    return ZERO


def _last_worth(book: Book, code: str, quantity: Decimal) -> Decimal | None:
    """At the price of the last NAV, and today's exchange rate."""
    carried, security = book.inputs.carried, book.securities[code]
    with suppress(Missing):
        if last := carried.prices.get(code) if carried else None:
            each = in_todays_pieces(book, code, last.price, last.date)[0] * point(book, security)
            each += accrued_on(book, security, last.date) if last.accrues else ZERO
            return r2(quantity * each * fx.rate(book, last.currency or security.currency).value)
    return None


def _liquidation(book: Book, party: str) -> Cause | None:
    event = credit_event(book, party, CreditEventKind.LIQUIDATION)
    if event is None:
        return None
    return Cause((Sign.LIQUIDATION.value,), Sign.LIQUIDATION, event.date, (EVENT(day=event.date, kind=event.kind),))


def _liquidated_holdings(book: Book) -> Iterator[Loss]:
    for code, quantity in recognition.held(book).items():
        security = book.securities[code]
        if quantity > 0 and (cause := _liquidation(book, security.issuer)):
            amount = _last_worth(book, code, quantity)
            yield Loss(f"security:{code}", security.name, Section.SECURITIES, security.issuer, ZERO, amount, (cause,))


def _liquidated_claims(book: Book) -> Iterator[Loss]:
    """They have no lines, so they are found by asking what would be owed had nobody been liquidated."""
    events = tuple(row for row in book.inputs.credit_events if row.kind is not CreditEventKind.LIQUIDATION)
    otherwise = Book(replace(book.inputs, credit_events=events))
    left = {claim.debt.key for claim in outstanding(book).claims}
    for claim in outstanding(otherwise).claims:
        debt = claim.debt
        debtor = book.accounts[claim.account].counterparty if claim.account and not debt.contract else debt.counterparty
        cause = None if debt.key in left else _liquidation(book, debtor)
        if cause and not (debt.security and debt.started_on > cause.since):
            amount = None
            with suppress(Missing):
                amount = r2(debt.owed * fx.rate(book, debt.currency).value)
            yield Loss(debt.key, name_of(book, claim), claim.section, debtor, ZERO, amount, (cause,))
