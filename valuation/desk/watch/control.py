"""The criteria for the special-control list, and the work that the list brings."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import BondEventKind, Security, SecurityKind
from funds.rules.credit.monitoring import Criterion, SpecialControlRules
from funds.rules.ratings import grade, means_default, rank
from funds.rules.securities.steps import SourceStep
from navsite.dates import DAY, add_months, month_end
from navsite.money import HUNDRED, round_to
from navsite.reasons import Phrase, Reason
from valuation.desk.watch.alerts import Alert, TaskKind, period
from valuation.engine.bonds import events_of
from valuation.engine.book import Book
from valuation.engine.credit.reported import EVENT
from valuation.engine.credit.spreads import last_traded
from valuation.engine.decisions import STOPPED_PAYING, credit_event
from valuation.engine.facts.risk import Judgement, JudgementKind, SpecialControl
from valuation.engine.market.fx import RUB
from valuation.engine.market.ratings import current_ratings
from valuation.engine.prices.classes import class_of
from valuation.engine.prices.priced import split_ratio
from valuation.engine.prices.sources import latest_price

MET = Phrase("watch.criterion", "{criterion:Criterion}.")
FELL = Phrase("watch.price_fell", "From {before:n} on {first:date} to {after:n} on {last:date}: by {fall:n2}%.")
RERATED = Phrase("watch.rerated", "The issuer's internal rating went from {before} to {after}.")
BELOW = Phrase("watch.rated_below", "The issuer's internal rating is {internal}, and its worst public one {worst}.")
SHARE = Phrase("watch.share_of_nav", "It was {share:n2}% of the NAV of {day:date}.")
RATED = Phrase("watch.default_rating", "{agency:Agency}: {rating}.")
SCORED = Phrase("watch.scored", "The {source:publisher} price of {day:date} is scored {score:n}.")
UNPRICED = Phrase("watch.unpriced", "There is no {source:publisher} price in the last {days} days.")
CALCULATE = Phrase(
    "watch.calculate", "It is on the list, and has no approved individual calculation since {since:date}."
)
VERIFY = Phrase("watch.verify", "The valuations are to be verified by sample for {first:date} – {last:date}.")


class Weights(NamedTuple):
    """Each security's share, in per cent, of the last NAV of the month reported on."""

    day: dt.date
    shares: Mapping[str, Decimal]


class Met(NamedTuple):
    criterion: Criterion
    details: tuple[Reason, ...] = ()
    #: What would make it a new finding.
    occasion: object = ""


def reported_month_end(day: dt.date) -> dt.date:
    return day if day == month_end(day) else day.replace(day=1) - DAY


def _fall(book: Book, rules: SpecialControlRules, security: Security) -> Iterator[Met]:
    limits = {
        SecurityKind.BOND: (Criterion.BOND_FALL, rules.bond_fall),
        SecurityKind.SHARE: (Criterion.SHARE_FALL, rules.share_fall),
    }
    criterion, limit = limits.get(security.kind, (Criterion.OTHER, None))
    end = reported_month_end(book.date)
    then, now = (last_traded(book, security.code, day) for day in (end.replace(day=1) - DAY, end))
    if limit is None or then is None or now is None:
        return
    before = then.price
    if security.kind is SecurityKind.SHARE:
        before *= split_ratio(book, security.code, now.day) / split_ratio(book, security.code, then.day)
    if (fall := (before - now.price) * HUNDRED / before) > limit:
        reason = FELL(before=round_to(before, 8), first=then.day, after=now.price, last=now.day, fall=round_to(fall, 4))
        yield Met(criterion, (reason,), end)


def _terms(book: Book, rules: SpecialControlRules, security: Security) -> Iterator[Met]:
    coupons = (row for row in events_of(book).get(security.code, ()) if row.kind is BondEventKind.COUPON)
    horizon = min(
        (
            row.date
            for row in events_of(book).get(security.code, ())
            if row.kind is BondEventKind.OFFER and row.date > book.date
        ),
        default=dt.date.max,
    )
    floating = any(book.date < row.date <= horizon and row.amount is None and row.rate is None for row in coupons)
    if rules.variable_flows and (floating or security.indexed):
        yield Met(Criterion.VARIABLE_FLOWS)
    if rules.subordinated and security.subordinated:
        yield Met(Criterion.SUBORDINATED)


def _ratings(book: Book, rules: SpecialControlRules, security: Security, internal: list[Judgement]) -> Iterator[Met]:
    public = current_ratings(book, security.issuer)
    if rules.default_rating and security.kind is SecurityKind.BOND:
        for row in [*current_ratings(book, security.code), *public]:
            if means_default(row.agency, row.rating):
                yield Met(Criterion.DEFAULT_RATING, (RATED(agency=row.agency, rating=row.rating),))
        if event := credit_event(book, security.issuer, *STOPPED_PAYING):
            yield Met(Criterion.DEFAULT_RATING, (EVENT(day=event.date, kind=event.kind),))
    if rules.rating_notches is None or not internal:
        return
    now, details = internal[-1], []
    if len(internal) > 1 and abs(rank(now.grade) - rank(internal[-2].grade)) > rules.rating_notches:
        details.append(RERATED(before=internal[-2].grade, after=now.grade))
    worst = max((grade(row.agency, row.rating) for row in public), key=rank, default=None)
    if worst and rank(now.grade) - rank(worst) > rules.rating_notches:
        details.append(BELOW(internal=now.grade, worst=worst))
    if details:
        yield Met(Criterion.INTERNAL_RATING, tuple(details), now.id)


def _score(book: Book, rules: SpecialControlRules, security: Security) -> Iterator[Met]:
    scored = (step for step in class_of(book, security).steps if isinstance(step, SourceStep) and step.least_score)
    if rules.score_below is None or (step := next(scored, None)) is None:
        return
    row = latest_price(book, security.code, step.source, book.date - dt.timedelta(step.within_days - 1), book.date)
    if row and (row.score is None or row.score < rules.score_below):
        yield Met(Criterion.WEAK_SCORE, (SCORED(source=step.source, day=row.date, score=row.score),))
    elif not row and security.kind is SecurityKind.BOND and security.currency != RUB:
        yield Met(Criterion.WEAK_SCORE, (UNPRICED(source=step.source, days=step.within_days),))


def criterion_alerts(
    book: Book, code: str, rules: SpecialControlRules, weights: Weights | None, decided: Sequence[Judgement]
) -> Iterator[Alert]:
    """For a security that is held, and is neither on the list nor proposed for it. `decided` is oldest first."""
    security = book.securities[code]
    internal = [
        row
        for row in decided
        if row.kind is JudgementKind.INTERNAL_RATING
        and row.counterparty == security.issuer
        and row.starts_on <= book.date
    ]
    found = [*_fall(book, rules, security), *_terms(book, rules, security), *_score(book, rules, security)]
    found += _ratings(book, rules, security, internal)
    if weights and rules.share_of_nav and (share := weights.shares.get(code, 0)) > rules.share_of_nav:
        found.append(Met(Criterion.SHARE_OF_NAV, (SHARE(share=share, day=weights.day),), weights.day))
    for criterion, details, occasion in found:
        reason = MET(criterion=criterion, clause=rules.clause, details=details)
        yield Alert(TaskKind.CRITERION, f"{code}:{criterion}:{occasion}", reason, security=code, cause=criterion)


def calculation_alerts(book: Book, rules: SpecialControlRules, entry: SpecialControl) -> Iterator[Alert]:
    """The first is needed at once; each later one by the end of the month after the last."""
    first = book.date.replace(day=1)
    if entry.calculated_on is None or entry.calculated_on < first:
        due_on = month_end(add_months(entry.calculated_on, 1)) if entry.calculated_on else entry.listed_on
        reason = CALCULATE(since=max(first, entry.listed_on), clause=rules.clause)
        yield Alert(TaskKind.CALCULATION, f"{entry.security}:{due_on}", reason, due_on, security=entry.security)


def verification_alerts(book: Book, rules: SpecialControlRules, verified: Sequence[dt.date]) -> Iterator[Alert]:
    first, last = period(book.date, rules.verification_months)
    if not any(first <= day <= last for day in verified):
        yield Alert(TaskKind.VERIFICATION, str(first), VERIFY(first=first, last=last, clause=rules.clause), last, first)
