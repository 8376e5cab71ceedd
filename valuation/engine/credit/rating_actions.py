"""Signs in the agencies' actions: downgrades and withdrawals."""

import datetime as dt
from collections.abc import Iterator
from itertools import pairwise

from funds.ledger.kinds import CounterpartyKind
from funds.rules.credit.signs import Sign
from funds.rules.ratings import WITHDRAWN, Agency, Outlook, grade, notches
from navsite.dates import add_months
from navsite.reasons import Phrase
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.credit.findings import Finding, model
from valuation.engine.facts.market import Rating
from valuation.engine.market.ratings import rating_history

DOWNGRADED = Phrase("credit.downgraded", "{agency:Agency} lowered the rating from {before} to {after} on {day:date}.")
TAKEN_AWAY = Phrase("credit.withdrawn", "{agency:Agency} withdrew its only rating on {day:date}.")


def _fall(before: Rating, after: Rating) -> int:
    """By how many notches; zero for anything but a downgrade."""
    if before.rating == after.rating or WITHDRAWN in (before.rating, after.rating):
        return 0
    return notches(after.agency, grade(before.agency, before.rating), grade(after.agency, after.rating))


def _by_agency(rows: list[Rating]) -> list[list[Rating]]:
    return list(grouped(rows, lambda row: row.agency).values())


@remembered
def _sovereign_downgrades(book: Book) -> set[tuple[Agency, dt.date]]:
    return {
        (after.agency, after.date)
        for party in book.inputs.counterparties
        if party.kind is CounterpartyKind.STATE and party.country == "RU"
        for rows in _by_agency(rating_history(book, party.code))
        for before, after in pairwise(rows)
        if _fall(before, after)
    }


def _steady_until(book: Book, since: list[Rating]) -> dt.date | None:
    """The day after a long enough run of a stable or positive outlook. No outlook counts as stable."""
    months, start = model(book).rating_actions.stable_months, None
    if months is None:
        return None
    for row in since:
        if start and row.date > add_months(start, months):
            break
        start = None if row.outlook in (Outlook.NEGATIVE, Outlook.DEVELOPING) else start or row.date
    return add_months(start, months) + dt.timedelta(days=1) if start else None


def _downgrade(book: Book, rows: list[Rating]) -> Finding | None:
    """One agency's last downgrade. It ends with an upgrade, a withdrawal or a steady outlook."""
    rules = model(book).rating_actions
    for position in range(len(rows) - 1, 0, -1):
        before, after = rows[position - 1], rows[position]
        if _fall(before, after) < rules.notches:
            continue
        if rules.excused_with_sovereign and (after.agency, after.date) in _sovereign_downgrades(book):
            continue
        since = rows[position:]
        ends = [new.date for old, new in pairwise(since) if new.rating == WITHDRAWN or _fall(new, old)]
        if (steady := _steady_until(book, since)) and steady <= book.date:
            ends.append(steady)
        reason = DOWNGRADED(agency=after.agency, before=before.rating, after=after.rating, day=after.date)
        return Finding(Sign.DOWNGRADE, after.date, reason, ended_on=min(ends, default=None))
    return None


def _withdrawal(rows: list[Rating]) -> Finding | None:
    """The last time it was left with no rating. It ends with a rating from any agency."""
    rated: set[Agency] = set()
    found = None
    for day, actions in grouped(rows, lambda row: row.date).items():
        had = set(rated)
        for row in actions:
            (rated.discard if row.rating == WITHDRAWN else rated.add)(row.agency)
        if had and not rated:
            found = Finding(Sign.RATING_WITHDRAWN, day, TAKEN_AWAY(agency=min(had), day=day))
        elif found and rated and not had:
            found = found._replace(ended_on=day)
    return found


def rating_findings(book: Book, counterparty: str) -> Iterator[Finding]:
    rows = [row for row in rating_history(book, counterparty) if row.agency in model(book).rated.agencies]
    yield from filter(None, [*(_downgrade(book, own) for own in _by_agency(rows)), _withdrawal(rows)])
