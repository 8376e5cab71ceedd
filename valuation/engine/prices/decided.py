"""Level 3: prices that people have set, and those that a rule imposes."""

import datetime as dt
from decimal import Decimal

from funds.ledger.holdings import Lot
from funds.ledger.securities import Security, SecurityKind
from funds.rules.securities.steps import (
    AppraisalStep,
    CostStep,
    ExpertStep,
    LargeStakeStep,
    SpecialControlStep,
    ZeroStep,
)
from navsite.dates import add_months, month_end
from navsite.money import HUNDRED, ZERO, r8, total
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.appraisals import APPRAISAL, report_for
from valuation.engine.bonds import schedule
from valuation.engine.book import Book, remembered
from valuation.engine.decisions import judgement
from valuation.engine.facts.risk import JudgementKind, SpecialControl
from valuation.engine.prices.lots import lots_held, unit_cost
from valuation.engine.prices.priced import Outcome, Priced, from_quote, in_todays_pieces, is_debt, whole
from valuation.engine.prices.source_gaps import require_some_source
from valuation.engine.recognition import held

EXPERT = Phrase("method.expert", "Expert opinion")
SPECIAL_CONTROL = Phrase("method.special_control", "Individual calculation under special control")
COST = Phrase("method.cost", "Cost of acquisition")
ZEROED = Phrase("method.zero", "Zero under the rules")

PART_REPAID = Phrase(
    "appraisal.part_repaid", "Part of the face has been repaid since: × {now:n} / {then:n} = {value:n}."
)
LARGE = Phrase(
    "stake.large", "The fund holds {share:n4}% of the shares, over {over:n}%, so the stake is appraised whole."
)
OPINION = Phrase("expert.opinion", "The expert opinion of {day:date}, judgement No. {number}: {price:n}.")
NO_OPINION = Phrase("expert.none", "There is no current expert opinion of the price.", rejects=True, fix="judgements")
NOT_RENEWED = Phrase(
    "expert.not_renewed",
    "The month's end needs a new expert opinion, of {first:date} or later. The last is of {day:date}.",
    rejects=True,
    fix="judgements",
)
CALCULATED = Phrase(
    "special_control.calculated",
    "On the special-control list since {since:date}. The individual calculation of {day:date}: {price:n}.",
)
NOT_CALCULATED = Phrase(
    "special_control.not_calculated",
    "It is on the special-control list since {since:date}, and needs a current approved individual calculation.",
    fix="special_control",
)
AT_COST = Phrase(
    "cost.taken", "An ineligible asset with no price stands at cost: {cost:money} / {quantity:n} = {price:n}."
)
NOTHING_LEFT = Phrase("zero.no_price", "No method gives a price, and the rules then take zero.")


def by_appraisal(book: Book, security: Security, step: AppraisalStep | LargeStakeStep) -> Priced | Reason:
    report, reasons = report_for(book, security.code)
    if report is None:
        return reasons[0]
    value, adjusted = in_todays_pieces(book, security.code, report.value, report.valued_on)
    if is_debt(book, security):
        then, now = (schedule(book, security.code).outstanding(day) for day in (report.valued_on, book.date))
        if then and now != then:
            value = r8(value * now / then)
            adjusted += (PART_REPAID(now=now, then=then, value=value),)
    return whole(book, security, value, report.valued_on, APPRAISAL.code, *reasons, *adjusted)


def by_large_stake(book: Book, security: Security, step: LargeStakeStep) -> Outcome:
    if security.kind is not SecurityKind.SHARE or security.preferred or not security.issue_size:
        return None
    share = book.holdings.quantity(security.code, book.date) * HUNDRED / security.issue_size
    if share <= step.over:
        return None
    large, found = LARGE(share=r8(share), over=step.over, clause=step.clause), by_appraisal(book, security, step)
    if isinstance(found, Reason):
        raise Missing(Reason(found.code, found.figures, found.clause, (large, *found.details)))
    return found.after([large])


def _current(book: Book, day: dt.date, months: int) -> bool:
    return day <= book.date <= month_end(add_months(day, months))


def by_expert(book: Book, security: Security, step: ExpertStep) -> Outcome:
    opinion = judgement(book, JudgementKind.EXPERT_PRICE, security=security.code)
    if opinion is None or opinion.value is None or not _current(book, opinion.starts_on, step.months):
        return NO_OPINION(wanted=JudgementKind.EXPERT_PRICE, clause=step.clause)
    renewing = step.renewed_at_month_end and book.date == month_end(book.date)
    if renewing and opinion.starts_on < (first := book.calendar.on_or_before(book.date)):
        return NOT_RENEWED(wanted=opinion.kind, first=first, day=opinion.starts_on, clause=step.clause)
    reason = OPINION(day=opinion.starts_on, number=opinion.id, price=opinion.value, clause=step.clause)
    priced = from_quote(book, security, opinion.value, opinion.starts_on, 3, EXPERT, reason)
    return priced._replace(judgements=(opinion.id,), accrues=bool(opinion.value))


@remembered
def _controlled(book: Book) -> dict[str, SpecialControl]:
    return {row.security: row for row in book.inputs.special_control if row.listed_on <= book.date}


def by_special_control(book: Book, security: Security, step: SpecialControlStep) -> Outcome:
    if (row := _controlled(book).get(security.code)) is None:
        return None
    if row.price is None or row.calculated_on is None or not _current(book, row.calculated_on, step.months):
        raise Missing(NOT_CALCULATED(since=row.listed_on, clause=step.clause))
    reason = CALCULATED(since=row.listed_on, day=row.calculated_on, price=row.price, clause=step.clause)
    priced = from_quote(book, security, row.price, row.calculated_on, 3, SPECIAL_CONTROL, reason)
    return priced._replace(accrues=bool(row.price))


def _cost_left(book: Book, security: Security, lot: Lot) -> Decimal:
    """What was paid for it, less the share of the face that has been repaid since."""
    cost = lot.quantity * unit_cost(book, security, lot.operation)
    if not is_debt(book, security):
        return cost
    bond = schedule(book, security.code)
    then, now = bond.outstanding(min(lot.acquired_on, book.date)), bond.outstanding(book.date)
    return cost * now / then if then and now != then else cost


def by_cost(book: Book, security: Security, step: CostStep) -> Outcome:
    if not security.ineligible or (quantity := held(book).get(security.code, ZERO)) <= 0:
        return None
    cost = total(_cost_left(book, security, lot) for lot in lots_held(book, security))
    price = cost / quantity
    reason = AT_COST(cost=cost, quantity=quantity, price=r8(price), clause=step.clause)
    return whole(book, security, price, book.date, COST.code, reason)


def by_zero(book: Book, security: Security, step: ZeroStep) -> Outcome:
    require_some_source(book, security)
    return whole(book, security, ZERO, book.date, ZEROED.code, NOTHING_LEFT(clause=step.clause))
