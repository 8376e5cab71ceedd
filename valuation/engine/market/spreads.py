"""Rating groups, and their credit spreads over state bonds."""

import datetime as dt
import statistics
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.kinds import CounterpartyKind
from funds.ledger.securities import Security
from funds.rules.ratings import Agency, grade, means_default, rank
from funds.rules.securities.curves import Average, RatingGroup, Spread, Spreads
from navsite.dates import DAY
from navsite.money import ZERO, round_to, total
from navsite.reasons import Missing, Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book, remembered
from valuation.engine.facts.market import Rating
from valuation.engine.market.ratings import current_ratings, rating_history
from valuation.engine.market.series import Series, yields
from valuation.engine.market.trading_days import is_regular

RATED = Phrase("spread.rated", "Rating group {group}: {subject} is rated {rating} by {agency:Agency} from {day:date}.")
UNRATED = Phrase("spread.unrated", "Rating group {group}: it has no rating good enough for a higher one.")
SPREAD = Phrase(
    "spread.indices",
    "Spread {spread:n10}%: {average:Average} over {days} trading days of ({indices} − {base}) × {times:n}.",
    columns=[
        (N_("Date"), "date"),
        (N_("Group's yield, %"), "n6"),
        (N_("State yield, %"), "n"),
        (N_("Spread, %"), "n6"),
    ],
)
NO_SPREAD = Phrase("spread.none", "No spread.")
NO_RULES = Phrase("spread.no_rules", "The ruleset has no rating groups, and a credit spread is needed.")


class Grouped(NamedTuple):
    group: RatingGroup
    reason: Reason
    #: It is rated, and its best rating says that it is in default.
    in_default: bool


def spread_rules(book: Book) -> Spreads:
    if book.rules.securities.spreads is None:
        raise Missing(NO_RULES())
    return book.rules.securities.spreads


@remembered
def _floors(book: Book) -> list[dict[Agency, int]]:
    groups = spread_rules(book).groups
    return [{row.agency: rank(grade(row.agency, row.rating)) for row in group.down_to} for group in groups]


def _ratings(book: Book, subject: str | None) -> list[Rating]:
    """Only the agencies in the ruleset's table count."""
    rows = current_ratings(book, subject) if subject else []
    return [row for row in rows if any(row.agency in floors for floors in _floors(book))]


def counts_for_group(book: Book, security: Security, rating: Rating) -> bool:
    in_currency = not spread_rules(book).issue_rating_in_currency or rating.currency in ("", security.currency)
    return in_currency and rating in _ratings(book, rating.subject)


def _group(book: Book, ratings: list[Rating], kind: CounterpartyKind, listing_level: int | None) -> Grouped:
    rules, grades = spread_rules(book), [grade(row.agency, row.rating) for row in ratings]
    in_default = bool(ratings) and all(means_default(row.agency, row.rating) for row in ratings)
    for group, floors in zip(rules.groups, _floors(book), strict=True):
        if (group.issuer_kinds and kind not in group.issuer_kinds) or group.listing_level not in (None, listing_level):
            continue
        for row, own in zip(ratings, grades, strict=True):
            if rank(own) <= floors.get(row.agency, -1):
                reason = RATED(
                    group=group.name,
                    subject=row.subject,
                    rating=row.rating,
                    agency=row.agency,
                    day=row.date,
                    clause=rules.clause,
                )
                return Grouped(group, reason, in_default)
        if not floors:
            break
    return Grouped(group, UNRATED(group=group.name, clause=rules.clause), in_default)


def bond_group(book: Book, security: Security) -> Grouped:
    rated_issue = security.code if rating_history(book, security.code) else None
    return _bond_group(book, rated_issue, security.issuer, security.guarantor, security.listing_level)


@remembered
def _bond_group(book: Book, issue: str | None, issuer: str, guarantor: str | None, level: int | None) -> Grouped:
    rules, ratings = spread_rules(book), _ratings(book, issue)
    if issue and rules.issue_rating_in_currency:
        ratings = [row for row in ratings if row.currency in ("", book.securities[issue].currency)]
    if not (ratings and rules.issue_rating_first):
        ratings += _ratings(book, issuer) + _ratings(book, guarantor)
    return _group(book, ratings, book.counterparties[issuer].kind, level)


@remembered
def spread_days(book: Book) -> list[dt.date]:
    """The home exchange's last trading days; a weekend session counts only if indices were published for it."""
    rules, day = spread_rules(book), book.date
    found: list[dt.date] = []
    while len(found) < rules.days:
        if day in yields(book, rules.base_index).by_day or is_regular(book, book.rules.securities.home_venue, day):
            found.append(day)
        day -= DAY
    return found[::-1]


def averaged(book: Book, values: list[Decimal]) -> Decimal:
    median = spread_rules(book).average is Average.MEDIAN
    return statistics.median(values) if median else total(values) / len(values)


def _complete(book: Book, codes: tuple[str, ...], fallback: str) -> list[Series]:
    """The indices, or the fallback for the whole window if they lack any day of it and it lacks none."""

    def whole(code: str) -> bool:
        return all(day in yields(book, code).by_day for day in spread_days(book))

    chosen = (fallback,) if fallback and not all(map(whole, codes)) and whole(fallback) else codes
    return [yields(book, code) for code in chosen]


@remembered
def _spread(book: Book, codes: tuple[str, ...], times: Decimal, fallback: str) -> tuple[Decimal, Reason]:
    rules = spread_rules(book)
    if not codes:
        return ZERO, NO_SPREAD()
    indices, [base], rows = (
        _complete(book, codes, fallback),
        _complete(book, (rules.base_index,), rules.fallback_index),
        [],
    )
    for day in spread_days(book):
        own, state = total(index.on(day) for index in indices) / len(indices), base.on(day)
        rows.append((day, own, state, (own - state) * times))
    spread = averaged(book, [row[-1] for row in rows])
    spread = spread if rules.places is None else round_to(spread, rules.places)
    names = " + ".join(index.code for index in indices)
    return spread, SPREAD(
        spread=spread,
        average=rules.average,
        days=rules.days,
        indices=names if len(indices) == 1 else f"({names}) / {len(indices)}",
        base=base.code,
        times=times,
        rows=rows,
        clause=rules.clause,
    )


def spread_of(book: Book, spread: Spread) -> tuple[Decimal, Reason]:
    """In per cent a year."""
    return _spread(book, tuple(spread.indices), spread.times, spread.fallback_index)


def group_spread(book: Book, counterparty: str) -> tuple[Decimal, tuple[Reason, ...]] | None:
    """The spread of a counterparty's rating group, in per cent; None if it has no rating that counts."""
    if not (ratings := _ratings(book, counterparty)):
        return None
    found = _group(book, ratings, book.counterparties[counterparty].kind, None)
    spread, reason = spread_of(book, found.group.spread)
    return spread, (found.reason, reason)
