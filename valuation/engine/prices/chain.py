"""A security's price: the first of its class's methods that gives one."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from funds.ledger.securities import Security
from funds.rules.securities import CreditScope
from funds.rules.securities.markets import Pick
from funds.rules.securities.steps import EitherStep, MainIssueStep, Step, UnderlyingStep
from navsite.money import ONE, ZERO, r8
from navsite.reasons import Missing, Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.decisions import judgement
from valuation.engine.facts.risk import JudgementKind
from valuation.engine.faults import log_if_fault
from valuation.engine.market import fx
from valuation.engine.prices import (
    analogues,
    clearing,
    curve_model,
    decided,
    exchange,
    failure,
    moved,
    new_issues,
    sources,
)
from valuation.engine.prices.classes import class_of
from valuation.engine.prices.priced import Outcome, Pending, Priced, accrued_on, point

MAIN_ISSUE = Phrase("method.main_issue", "Price of the main issue")
UNDERLYING = Phrase("method.underlying", "Price of the represented security")

OF_MAIN = Phrase("related.main_issue", "An additional issue takes the price of its main issue, {other}: {price:n}.")
OF_UNDERLYING = Phrase(
    "related.underlying", "A receipt stands for {count:n} of {other} at {price:n} {currency:currency}."
)
NO_RELATED = Phrase("related.none", "{other}, whose price it would take, has none that will do.", rejects=True)
EITHER = Phrase(
    "price.either",
    "{pick:Pick} of two prices is taken.",
    columns=[(N_("Price"), "n"), (N_("Currency"), ""), (N_("Fair-value level"), "n")],
)
NEITHER = Phrase("price.neither", "Neither of the two methods gives a price.", rejects=True)
UNPRICED = Phrase(
    "price.none",
    "No method gives {security} a price. Supply what one of the methods below lacks: "
    "a price, analogues, a decision or an appraiser's report.",
    fix="appraisals",
)
CIRCULAR = Phrase(
    "price.circular", "The price of {security} depends on itself. Check the securities it refers to.", fix="securities"
)

#: Below this many bonds, importing numpy costs more than it saves.
BATCH_FROM = 200


def own_price(book: Book, code: str, worst_level: int) -> Priced | Reason:
    """Another security's price, for one that takes it over. A zero for want of a price is none."""
    found = _settled(book, code)
    if isinstance(found, Reason):
        return NO_RELATED(other=code, details=found.details)
    if (found.level or 3) > worst_level or found.reasons[-1].code == decided.NOTHING_LEFT.code:
        return NO_RELATED(other=code, details=found.reasons)
    return found


def _by_main_issue(book: Book, security: Security, step: MainIssueStep) -> Outcome:
    if not security.main_issue:
        return None
    found = own_price(book, security.main_issue, step.worst_level)
    if isinstance(found, Reason):
        return found
    reason = OF_MAIN(other=security.main_issue, price=found.quoted, clause=step.clause, details=found.reasons)
    clean = found.clean / point(book, book.securities[security.main_issue]) * point(book, security)
    return found._replace(clean=clean, level=max(found.level or 3, 2), method=MAIN_ISSUE.code, reasons=(reason,))


def _by_underlying(book: Book, security: Security, step: UnderlyingStep) -> Outcome:
    if not security.underlying:
        return None
    found, count = own_price(book, security.underlying, step.worst_level), security.multiplier or ONE
    if isinstance(found, Reason):
        return found
    reason = OF_UNDERLYING(
        count=count,
        other=security.underlying,
        price=found.clean,
        currency=found.currency,
        clause=step.clause,
        details=found.reasons,
    )
    price, level = found.clean * count, max(found.level or 3, 2)
    return found._replace(clean=price, quoted=price, level=level, method=UNDERLYING.code, reasons=(reason,))


def _by_either(book: Book, security: Security, step: EitherStep) -> Outcome:
    def in_roubles(priced: Priced) -> Decimal:
        accrued = accrued_on(book, security, book.date) if priced.accrues else ZERO
        return (priced.clean + accrued) * fx.rate(book, priced.currency).value

    outcomes = [_now(_run(book, security, each)) for each in step.steps]
    prices = [found for found in outcomes if isinstance(found, Priced)]
    refusals = [found for found in outcomes if isinstance(found, Reason)]
    if len(prices) < 2:
        return prices[0].after(refusals) if prices else NEITHER(clause=step.clause, details=refusals)
    taken, other = sorted(prices, key=in_roubles, reverse=step.pick is Pick.HIGHER)
    rows = [(r8(found.quoted), found.currency, found.level) for found in (taken, other)]
    return taken.after([EITHER(pick=step.pick, rows=rows, clause=step.clause, details=other.reasons)])


_STEPS: dict[str, Callable[[Book, Security, Any], Outcome]] = {
    "exchange": exchange.by_exchange,
    "best_market": exchange.by_best_market,
    "clearing": clearing.by_clearing,
    "last_price": exchange.by_last_price,
    "source": sources.by_source,
    "capm": moved.by_capm,
    "index": moved.by_index,
    "curve": curve_model.by_curve,
    "adequacy": curve_model.by_adequacy,
    "analogues": analogues.by_analogues,
    "placement": new_issues.by_placement,
    "conversion": new_issues.by_conversion,
    "main_issue": _by_main_issue,
    "underlying": _by_underlying,
    "large_stake": decided.by_large_stake,
    "appraisal": decided.by_appraisal,
    "expert": decided.by_expert,
    "special_control": decided.by_special_control,
    "cost": decided.by_cost,
    "zero": decided.by_zero,
    "either": _by_either,
}


def _run(book: Book, security: Security, step: Step) -> Outcome:
    return _STEPS[step.method](book, security, step)


def _now(outcome: Outcome) -> Priced | Reason | None:
    return outcome.alone() if isinstance(outcome, Pending) else outcome


def _first_price(book: Book, security: Security, refusals: list[Reason], skip: str = "") -> Priced | Pending | None:
    """A bond that credit risk will value anyway tries only the exchange, so that it needs no other input."""
    only_exchange = None
    for step in class_of(book, security).steps:
        if step.method == skip:
            continue
        if step.method not in ("exchange", "large_stake", "either"):
            if only_exchange is None:
                only_exchange = failure.replaces_models(book, security)
            if only_exchange:
                continue
        found = _run(book, security, step)
        if isinstance(found, Reason):
            refusals.append(found)
        elif found:
            return found
    return None


def price_of_the_day(book: Book, security: Security) -> Priced | None:
    """What the market or a model makes of it on the NAV date, with nothing carried over a corporate action."""
    found = _now(_first_price(book, security, [], skip="conversion"))
    return found if isinstance(found, Priced) and found.date == book.date and (found.level or 3) < 3 else None


def _with_credit_risk(book: Book, security: Security, found: Priced | Pending | None) -> Priced | Pending | None:
    if isinstance(found, Priced) and (found.level == 1 or found.credit):
        return found
    scope = failure.scope(book, security)
    if scope is CreditScope.NONE:
        return found
    priced = found.alone() if isinstance(found, Pending) else found
    modelled = priced and (priced.discounted or failure.stale_appraisal(book, security, priced))
    if scope is CreditScope.BELOW_LEVEL_1 or modelled:
        return failure.for_credit_risk(book, security, priced)
    return priced


@remembered
def _under_way(book: Book) -> set[str]:
    return set()


@remembered
def _found(book: Book) -> dict[str, Priced | Pending | Reason]:
    return {}


def _search(book: Book, code: str) -> Priced | Pending | Reason:
    security, under_way, known = book.securities[code], _under_way(book), _found(book)
    if code in known:
        return known[code]
    if code in under_way:
        raise Missing(CIRCULAR(security=code))
    refusals: list[Reason] = []
    under_way.add(code)
    try:
        found = failure.bankrupt(book, security) or _with_credit_risk(
            book, security, _first_price(book, security, refusals)
        )
    finally:
        under_way.discard(code)
    known[code] = UNPRICED(security=code, details=refusals) if found is None else found.after(refusals)
    return known[code]


def _settled(book: Book, code: str) -> Priced | Reason:
    found = _search(book, code)
    if isinstance(found, Pending):
        found = _found(book)[code] = found.alone()
    return found


def price_of(book: Book, code: str) -> Priced:
    """Any security's fair price. Raises `Missing` if it has none."""
    found = _settled(book, code)
    if isinstance(found, Reason):
        raise Missing(found)
    if inactive := judgement(book, JudgementKind.MARKET_INACTIVE, security=code):
        return found._replace(judgements=(inactive.id, *found.judgements))
    return found


def price_together(book: Book, codes: Iterable[str]) -> None:
    """Discount all of these that need a model in one batch. What fails here fails again when its price is asked."""
    waiting = {}
    for code in codes:
        try:
            if isinstance(found := _search(book, code), Pending):
                waiting[code] = found
        except Exception as error:
            log_if_fault(error, code)
    if len(waiting) < BATCH_FROM:
        return
    from valuation.engine.discounting_arrays import Schedules  # brings in numpy

    for basis, group in grouped(waiting.items(), lambda pair: pair[1].basis).items():
        try:
            schedules = Schedules([row.payments for _, row in group])
            values = schedules.present_values(basis, [row.spread for _, row in group])
        except Exception as error:
            log_if_fault(error, group[0][0])
            continue
        for (code, pending), value in zip(group, values, strict=True):
            try:
                _found(book)[code] = pending.finish(value)
            except Exception as error:
                log_if_fault(error, code)
