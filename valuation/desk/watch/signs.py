"""Signs that await a judgement, and the reviews and checks that fall due by the calendar."""

import datetime as dt
from collections.abc import Iterator, Sequence

from funds.ledger.kinds import CounterpartyKind
from funds.rules.credit.monitoring import CheckTopic, SmallAssets
from funds.rules.credit.signs import Sign
from navsite.dates import add_months, month_end
from navsite.money import HUNDRED, ZERO
from navsite.reasons import Phrase
from navsite.text import N_
from valuation.desk.watch.alerts import Alert, TaskKind, deadline, exposed_to, held, period
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.credit import standing
from valuation.engine.credit.lateness import OVERDUE, debts_of, overdue
from valuation.engine.credit.probability import counted_ratings
from valuation.engine.credit.reported import reported_findings
from valuation.engine.facts.risk import Judgement, JudgementKind
from valuation.engine.market.fx import RUB
from valuation.engine.market.ratings import current_ratings

FOUND = Phrase("watch.sign", "{sign:Sign}.")
REVIEW = Phrase(
    "watch.review",
    "Unrated counterparties with no planned judgement since {since:date}: {count:n}.",
    columns=[(N_("Counterparty"), "")],
)
CHECK = Phrase(
    "watch.check", "{topic:CheckTopic}: the check for {first:date} – {last:date}.", columns=[(N_("Counterparty"), "")]
)


def sign_alerts(book: Book, party: str) -> Iterator[Alert]:
    """One for each sign whose cause lasts. Lateness dates from its oldest payment, any other from its latest case."""
    rules = book.rules.credit.monitoring
    lasting = (found for found in standing(book, party).signs if found.ended_on is None and found.judgement is None)
    by_sign = grouped(lasting, lambda found: found.sign)
    if Sign.LONG_OVERDUE in by_sign:  # the graver finding says it all
        by_sign.pop(Sign.OVERDUE, None)
    for sign, cases in by_sign.items():
        since = (min if sign.is_lateness else max)(found.since for found in cases)
        yield Alert(
            TaskKind.SIGN if rules.judgement_within else TaskKind.NOTICE,
            f"{party}:{sign}:{since}",
            FOUND(sign=sign, clause=rules.clause, details=[found.reason for found in cases]),
            deadline(book, rules.judgement_within, book.date),
            since,
            party,
            cause=sign,
        )


def notices(book: Book, party: str) -> Iterator[Alert]:
    """Where the ruleset has no stages, late payments and credit events are still worth knowing of."""
    for late in overdue(book, party):
        reason = OVERDUE(kind=late.kind, debt=late.debt, due=late.due)
        yield Alert(TaskKind.NOTICE, f"{late.key}:{late.due}", reason, counterparty=party)
    for found in reported_findings(book, party):
        if found.ended_on is None and found.judgement is None:
            yield Alert(TaskKind.NOTICE, f"{party}:{found.sign}:{found.since}", found.reason, counterparty=party)


@remembered
def _unrated(book: Book) -> list[str]:
    ratings = counted_ratings if book.rules.credit.model else current_ratings
    states = {party.code for party in book.inputs.counterparties if party.kind is CounterpartyKind.STATE}
    return [code for code in exposed_to(book) if code not in states and not ratings(book, code)]


def review_alerts(book: Book, decided: Sequence[Judgement]) -> Iterator[Alert]:
    """For the planned judgement whose time came last."""
    rules = book.rules.credit.monitoring
    windows = [
        (add_months(first, 1 - plan.notice_months), month_end(first))
        for plan in rules.planned_reviews
        for first in (dt.date(book.date.year + shift, plan.month, 1) for shift in (-1, 0, 1))
    ]
    since, due_on = max((window for window in windows if window[0] <= book.date), default=(None, None))
    if since is None or due_on is None or due_on < book.inputs.fund.kept_from:
        return
    reviewed = {row.counterparty for row in decided if row.kind is JudgementKind.REVIEW and row.starts_on >= since}
    if waiting := [(book.counterparties[code].name,) for code in _unrated(book) if code not in reviewed]:
        reason = REVIEW(since=since, count=len(waiting), clause=rules.clause, rows=sorted(waiting))
        yield Alert(TaskKind.PLANNED_REVIEW, str(due_on), reason, due_on, since)


def _subjects(book: Book, topic: CheckTopic) -> list[str]:
    if topic is CheckTopic.COURTS:
        return _unrated(book)
    people = {code for code in exposed_to(book) if book.counterparties[code].kind is CounterpartyKind.INDIVIDUAL}
    wanted = topic is CheckTopic.INDIVIDUALS
    return [code for code in exposed_to(book) if topic is CheckTopic.OTHER or (code in people) is wanted]


def _all_small(book: Book, parties: list[str], rule: SmallAssets) -> bool:
    """Only debts in roubles can be told small unvalued. The last NAV stands for the assets, which are no less."""
    navs, issuers = book.inputs.earlier_navs, {book.securities[code].issuer for code in held(book)}
    limit = min(rule.below, navs[-1].nav * rule.below_per_cent / HUNDRED) if navs else ZERO
    return all(
        party not in issuers and owed and all(debt.currency == RUB and debt.owed < limit for debt in owed)
        for party in parties
        for owed in [debts_of(book, party)]
    )


def check_alerts(book: Book) -> Iterator[Alert]:
    for check in book.rules.credit.monitoring.checks:
        if parties := _subjects(book, check.topic):
            small = check.small_assets
            first, last = period(
                book.date, small.months if small and _all_small(book, parties, small) else check.months
            )
            names = sorted((book.counterparties[code].name,) for code in parties)
            reason = CHECK(topic=check.topic, first=first, last=last, clause=check.clause, rows=names)
            yield Alert(TaskKind.CHECK, f"{check.topic}:{first}", reason, last)
