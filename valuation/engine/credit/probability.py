"""The probability of default: annual, then raised for lateness, then for a flow's term. All are fractions."""

import math
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from funds.ledger.kinds import CounterpartyKind
from funds.ledger.parties import Counterparty
from funds.rules.ratings import grade, lowered, rank, spelled
from navsite.money import EXACT, HUNDRED, ONE, round_to
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, remembered
from valuation.engine.credit.default_rates import default_rate
from valuation.engine.credit.findings import model
from valuation.engine.credit.implied import implied_rating
from valuation.engine.credit.lateness import default_limit, overdue
from valuation.engine.credit.spreads import traded_bonds
from valuation.engine.credit.stages import standing
from valuation.engine.credit.statements import annual_revenue
from valuation.engine.discounting import rounded_if_clear
from valuation.engine.facts.market import Rating
from valuation.engine.market.ratings import current_ratings

RATED = Phrase("credit.pd_rated", "Annual PD {pd:n6}: the highest default rate among its ratings.")
NOTCHED = Phrase("credit.notched", "It is impaired, so {rating} of {agency:Agency} is taken as {taken}.")
BY_SPREAD = Phrase("credit.pd_implied", "Annual PD {pd:n6}: it is unrated, and its bonds are traded.")
LARGE = Phrase("credit.pd_large", "Annual PD {pd:n6}: it is large and unrated.")
SMALL = Phrase("credit.pd_small", "Annual PD {pd:n6}: a small or medium business ({country}) of OKVED class {okved}.")
SMALL_OTHER = Phrase(
    "credit.pd_small_other",
    "Annual PD {pd:n6}: a small or medium business ({country}) in none of the listed industries.",
)
SMALL_IMPAIRED = Phrase("credit.pd_small_impaired", "It is impaired: PD = ({base:n6} + 1) / 2 = {pd:n6}.")
LATE = Phrase(
    "credit.pd_overdue",
    "Raised for its worst overdue debt, {debt}, in {day_kind:DayKind}: "
    "PD = {base:n6} + {days} / ({limit} + 1) × (1 − {base:n6}) = {pd:n10}.",
)
NO_REVENUE = Phrase(
    "credit.no_revenue",
    "{party} is unrated, and its size is unknown. Enter its annual revenue, "
    "or mark it as in the SME register or as not disclosing its revenue.",
    fix="counterparties",
)
NO_OKVED = Phrase(
    "credit.no_okved", "{party} is a small unrated business, and its OKVED code is not entered.", fix="counterparties"
)
NO_INDUSTRY = Phrase(
    "credit.no_industry",
    "The ruleset has no probability of default for {party} ({country}), of OKVED {okved}. "
    "Check the code, or add its class to the ruleset.",
    fix="counterparties",
)


class Chance(NamedTuple):
    pd: Decimal
    reasons: tuple[Reason, ...]
    small: bool = False


def counted_ratings(book: Book, counterparty: str) -> list[Rating]:
    rules = model(book).rated
    named = [row for row in current_ratings(book, counterparty) if row.agency in rules.agencies]
    return [row for row in named if rules.international_first and row.agency.international] or named


def _rated(book: Book, ratings: list[Rating], weakened: bool) -> Chance:
    rules, rates, details = model(book).rated, [], []
    for row in ratings:
        taken = grade(row.agency, row.rating)
        if weakened:
            taken = min(lowered(row.agency, taken, rules.impaired_notches), rules.lowest, key=rank)
            details.append(NOTCHED(rating=row.rating, agency=row.agency, taken=spelled(row.agency, taken)))
        rate, reason = default_rate(book, row.agency, spelled(row.agency, taken))
        rates.append(rate.pd / HUNDRED)
        details.append(reason)
    return Chance(max(rates), (RATED(pd=max(rates), clause=rules.clause, details=details),))


def _is_small(book: Book, party: Counterparty) -> bool:
    """Banks and public bodies have no revenue to speak of, and without one are large. So is one that hides it."""
    revenue = annual_revenue(book, party.code)
    if party.sme_register:
        return True
    if revenue is not None:
        return revenue <= model(book).small.revenue_up_to
    if party.revenue_undisclosed or party.kind in (
        CounterpartyKind.BANK,
        CounterpartyKind.STATE,
        CounterpartyKind.REGION,
    ):
        return False
    raise Missing(NO_REVENUE(party=party.name))


def _by_industry(book: Book, party: Counterparty) -> tuple[Decimal, Reason]:
    rules, code = model(book).small, party.okved.partition(".")[0].strip()
    table = rules.russian if party.country == "RU" else rules.foreign
    row = next((row for row in table if code.isdecimal() and int(code) in row.classes), None)
    if row:
        return row.pd / HUNDRED, SMALL(pd=row.pd / HUNDRED, country=party.country, okved=code, clause=rules.clause)
    if party.country != "RU" and rules.foreign_other is not None:
        pd = rules.foreign_other / HUNDRED
        return pd, SMALL_OTHER(pd=pd, country=party.country, clause=rules.clause)
    if not code:
        raise Missing(NO_OKVED(party=party.name))
    raise Missing(NO_INDUSTRY(party=party.name, country=party.country, okved=party.okved))


def _small(book: Book, party: Counterparty, weakened: bool) -> Chance:
    rules, (base, reason) = model(book).small, _by_industry(book, party)
    if not weakened:
        return Chance(base, (reason,), small=True)
    pd = (base + 1) / 2
    return Chance(pd, (reason, SMALL_IMPAIRED(base=base, pd=pd, clause=rules.clause)), small=True)


def chance_if_punctual(book: Book, counterparty: str, *, if_sound: bool = False) -> Chance:
    """The annual PD with no rise for lateness, and `if_sound` none for its other signs."""
    rules, party = model(book), book.counterparties[counterparty]
    weakened = not if_sound and standing(book, counterparty).weakened
    if ratings := counted_ratings(book, counterparty):
        return _rated(book, ratings, weakened)
    if rules.implied and traded_bonds(book, counterparty):
        rating, implied = implied_rating(book, rules.implied, counterparty)
        rate, stated = default_rate(book, rules.implied.agency, rating)
        pd = rate.pd / HUNDRED
        return Chance(pd, (BY_SPREAD(pd=pd, clause=rules.implied.clause, details=[implied, stated]),))
    if _is_small(book, party):
        return _small(book, party, weakened)
    rate, stated = default_rate(book, rules.large.agency, rules.large.impaired if weakened else rules.large.standard)
    pd = rate.pd / HUNDRED
    return Chance(pd, (LARGE(pd=pd, clause=rules.large.clause, details=[stated]),))


@remembered
def chance(book: Book, counterparty: str) -> Chance:
    """The annual PD of a legal entity that is not in default, raised for the worst of its overdue debts."""
    annual = worst = chance_if_punctual(book, counterparty)
    for late in overdue(book, counterparty):
        if (limit := default_limit(book, counterparty, late.kind)) is None:
            continue
        # Lateness outlasts its limit only where that is not a sign of default, and then counts as the limit.
        if book.past(limit, late.due):
            days = limit.days
        else:
            days = (
                book.calendar.working_days_after(late.due, book.date) if limit.working else (book.date - late.due).days
            )
        pd = annual.pd + days * (1 - annual.pd) / (limit.days + 1)
        if pd > worst.pd:
            reason = LATE(
                debt=late.debt,
                day_kind=limit.kind,
                days=days,
                limit=limit.days,
                base=annual.pd,
                pd=round_to(pd, 12),
                clause=model(book).clause,
            )
            worst = annual._replace(pd=pd, reasons=(*annual.reasons, reason))
    return worst


@lru_cache(maxsize=16384)
def for_term(pd: Decimal, days: int, places: int) -> Decimal:
    """`1 − (1 − PD)^(days / 365)`, rounded."""
    if pd >= 1:
        return round_to(ONE, places)
    clear = rounded_if_clear(1 - math.pow(1 - pd, days / 365), 1e-12, places)
    return round_to(1 - EXACT.power(1 - pd, EXACT.divide(days, 365)), places) if clear is None else clear
