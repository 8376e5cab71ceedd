"""The value of a debt, adjusted for credit risk."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.kinds import CounterpartyKind
from funds.rules.credit.signs import Stage
from navsite.money import HUNDRED, ONE, ZERO, r2, round_to, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book, remembered
from valuation.engine.credit.findings import model
from valuation.engine.credit.lateness import overdue
from valuation.engine.credit.loss import loss_on
from valuation.engine.credit.pledges import pledged
from valuation.engine.credit.probability import Chance, chance, chance_if_punctual, for_term
from valuation.engine.credit.stages import standing
from valuation.engine.debts import Debt
from valuation.engine.discounting import present_value
from valuation.engine.facts.risk import CollateralKind
from valuation.engine.market.curve import curve
from valuation.engine.results import CreditFigures

ADJUSTED = Phrase("credit.adjusted", "Present value adjusted for credit risk")
DEFAULTED = Phrase("credit.defaulted", "What is expected to be recovered after default")
FLOWS = Phrase(
    "credit.flows",
    "Σ flow × (1 − PD × LGD) / (1 + rate)^(days / 365) = {value:n} {currency:currency}.",
    columns=[
        (N_("Due"), "date"),
        (N_("Days"), "n"),
        (N_("Flow"), "money"),
        (N_("PD"), "n"),
        (N_("Risk-free rate, %"), "n6"),
    ],
)
RECOVERED = Phrase(
    "credit.recovered", "All unpaid flows, {flows:money}, × (1 − {lgd:n10}) = {value:n} {currency:currency}."
)
NOT_RAISED = Phrase(
    "credit.not_raised",
    "A default never raises a value, so it stays at what it would be worth without one: {value:n} {currency:currency}.",
)
BY_TERM = Phrase("credit.by_term", "Each flow's PD is 1 − (1 − PD)^(days / 365), to {places} places.")
SHORT_OVERDUE = Phrase(
    "credit.short_overdue", "It has an overdue debt, so flows due in under a year take the whole PD."
)
SHORT_UNPAID = Phrase(
    "credit.short_unpaid",
    "It is small, impaired and has never paid on this debt, so flows due in under a year take the whole PD.",
)
COST_OF_RISK = Phrase(
    "credit.cost_of_risk",
    "An individual, with housing of {housing:money} pledged against {owed:money} owed (secured from {share:n}%): "
    "the cost of risk, {cost:n}%, stands for PD × LGD.",
)


class Adjusted(NamedTuple):
    #: In the debt's currency.
    value: Decimal
    #: The code of the phrase that names the method.
    method: str
    reasons: tuple[Reason, ...]
    judgements: tuple[int, ...]
    figures: CreditFigures


class Risk(NamedTuple):
    pd: Decimal
    lgd: Decimal
    cover: Decimal
    #: A flow's PD by its days.
    at: Callable[[int], Decimal]
    reasons: tuple[Reason, ...]
    judgements: tuple[int, ...] = ()


def days_late(book: Book, debt: Debt) -> int:
    first = debt.flows[0].date if debt.flows else None
    first = book.calendar.payable_on(first) if first and first < book.date else None
    return max((book.date - (debt.overdue_since or first or book.date)).days, 0)


def _individual(book: Book, debt: Debt, stage: Stage) -> Risk:
    rules = model(book).individuals
    housing = total(row.value for row in pledged(book, debt.contract) if row.kind is CollateralKind.RESIDENTIAL)
    secured = bool(housing) and housing * HUNDRED >= debt.owed * rules.secured_from
    if stage is Stage.STANDARD:
        cost = rules.standard_secured if secured else rules.standard_unsecured
    else:
        cost = rules.impaired_secured if secured else rules.impaired_unsecured
    reason = COST_OF_RISK(housing=housing, owed=debt.owed, share=rules.secured_from, cost=cost, clause=rules.clause)
    return Risk(cost / HUNDRED, ONE, housing, lambda _: cost / HUNDRED, (reason,))


def _entity(book: Book, debt: Debt, stage: Stage) -> Risk:
    rules, annual, loss = model(book), chance(book, debt.counterparty), loss_on(book, debt)
    whole = []
    if _is_overdue(book, debt.counterparty):
        whole = [SHORT_OVERDUE()]
    elif annual.small and stage is Stage.IMPAIRED and not debt.ever_paid:
        whole = [SHORT_UNPAID()]

    def at(days: int) -> Decimal:
        return for_term(annual.pd, max(days, 365) if whole else days, rules.pd_places)

    by_term = BY_TERM(places=rules.pd_places, clause=rules.clause, details=whole)
    return Risk(annual.pd, loss.lgd, loss.cover, at, (*annual.reasons, by_term, *loss.reasons), loss.judgements)


def annual_risk(book: Book, debt: Debt) -> tuple[Decimal, Decimal, tuple[Reason, ...]]:
    """The PD for a year and the LGD, with their working. The debtor is not in default."""
    if book.counterparties[debt.counterparty].kind is CounterpartyKind.INDIVIDUAL:
        risk = _individual(book, debt, standing(book, debt.counterparty).stage)
        return risk.pd, risk.lgd, risk.reasons
    annual, loss = chance(book, debt.counterparty), loss_on(book, debt)
    return annual.pd, loss.lgd, (*annual.reasons, *loss.reasons)


@remembered
def _is_overdue(book: Book, counterparty: str) -> bool:
    return bool(overdue(book, counterparty))


@remembered
def _curve_reason(book: Book, currency: str) -> Reason:
    return curve(book, currency).reason


def _discounted(book: Book, debt: Debt, risk: Risk, places: int) -> tuple[Decimal, Reason]:
    rates, rows = curve(book, debt.currency), []
    for flow in debt.flows:
        due = flow.date
        days = max((due - book.date).days, 1) if due else 1
        rows.append((due, days, flow.amount, risk.at(days), rates.at_days(days)))
    value = present_value([(days, amount * (1 - pd * risk.lgd), rate) for _, days, amount, pd, rate in rows], places)
    details = [_curve_reason(book, debt.currency)]
    return value, FLOWS(value=value, currency=debt.currency, clause=model(book).clause, rows=rows, details=details)


def _short_of_default(book: Book, debt: Debt, risk: Risk, places: int) -> tuple[Decimal, tuple[Reason, ...]] | None:
    """What a debt with payments still to come would be worth if its debtor had not defaulted, nor been late."""
    if not any(flow.date and flow.date > book.date for flow in debt.flows):
        return None
    if book.counterparties[debt.counterparty].kind is CounterpartyKind.INDIVIDUAL:
        before = _individual(book, debt, Stage.IMPAIRED)
    else:
        annual = chance_if_punctual(book, debt.counterparty) if risk.lgd else Chance(ZERO, ())
        whole = 365 if annual.small and not debt.ever_paid else 0
        before = risk._replace(
            at=lambda days: for_term(annual.pd, max(days, whole), model(book).pd_places), reasons=annual.reasons
        )
    value, working = _discounted(book, debt, before, places)
    return value, (*before.reasons, working)


def value_if_standard(book: Book, debt: Debt) -> Decimal:
    """What a debt that is always adjusted would be worth if its debtor showed no sign."""
    if book.counterparties[debt.counterparty].kind is CounterpartyKind.INDIVIDUAL:
        return _discounted(book, debt, _individual(book, debt, Stage.STANDARD), 2)[0]
    pd, places = chance_if_punctual(book, debt.counterparty, if_sound=True).pd, model(book).pd_places
    risk = Risk(pd, loss_on(book, debt).lgd, ZERO, lambda days: for_term(pd, days, places), ())
    return _discounted(book, debt, risk, 2)[0]


def value_debt(book: Book, debt: Debt, places: int = 2, *, in_default: bool = False) -> Adjusted:
    """`in_default`: a rule outside the credit model has put this debt in default."""
    clause, found = model(book).clause, standing(book, debt.counterparty)
    person = book.counterparties[debt.counterparty].kind is CounterpartyKind.INDIVIDUAL
    if in_default and found.stage is not Stage.DEFAULT:
        found = found._replace(stage=Stage.DEFAULT, reasons=())
    if found.stage is Stage.DEFAULT:
        loss, flows, method = loss_on(book, debt), total(flow.amount for flow in debt.flows), DEFAULTED
        risk = Risk(ONE, loss.lgd, loss.cover, lambda _: ONE, loss.reasons, loss.judgements)
        value = round_to(flows * (1 - loss.lgd), places)
        working = RECOVERED(flows=flows, lgd=round_to(loss.lgd, 12), value=value, currency=debt.currency, clause=clause)
        if value and (ceiling := _short_of_default(book, debt, risk, places)) and ceiling[0] < value:
            risk = risk._replace(reasons=(*risk.reasons, working))
            value, working = ceiling[0], NOT_RAISED(value=ceiling[0], currency=debt.currency, details=ceiling[1])
    else:
        risk, method = (_individual if person else _entity)(book, debt, found.stage), ADJUSTED
        value, working = _discounted(book, debt, risk, places)
    lgd = None if person and method is ADJUSTED else round_to(risk.lgd, 6)
    figures = CreditFigures(debt.owed, found.stage, days_late(book, debt), round_to(risk.pd, 6), lgd, r2(risk.cover))
    used = tuple(sorted({*found.judgements, *risk.judgements}))
    return Adjusted(value, method.code, (*found.reasons, *risk.reasons, working), used, figures)
