"""The credit spread of a bond in a foreign currency, from the analogues that pass the ruleset's tests."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import Security
from funds.rules.securities.curves import AnalogueTests
from navsite.money import r2, round_to, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.bonds import schedule
from valuation.engine.book import Book
from valuation.engine.discounting import discounted
from valuation.engine.market.curve import foreign_curve
from valuation.engine.market.spreads import averaged, bond_group, spread_rules
from valuation.engine.market.trading_days import trading_days
from valuation.engine.prices.activity import main_market
from valuation.engine.prices.analogues import chosen, sector_of, yield_at
from valuation.engine.prices.priced import risk_country
from valuation.engine.prices.quotes import quotes_of

SPREAD = Phrase(
    "analogues.spread",
    "Spread {spread:n}%: {average:Average} over {days} trading days of the analogues' yields at the close, "
    "less the state curve at their terms.",
    columns=[
        (N_("Date"), "date"),
        (N_("Analogue"), ""),
        (N_("Closing price"), "n"),
        (N_("Yield, %"), "n6"),
        (N_("State yield, %"), "n6"),
    ],
)
NONE_ACTIVE = Phrase(
    "analogues.none_active",
    "The curve model in {currency} needs an analogue with an active market. Analogues chosen: {chosen}.",
    rejects=True,
    fix="analogues",
)
OTHER_GROUP = Phrase(
    "analogues.other_group", "{other} is in rating group {group}, and the bond in {own}.", rejects=True
)
UNRELATED = Phrase(
    "analogues.unrelated",
    "{other} is neither the same issuer's, nor of the same sector with the country of risk {country}.",
    rejects=True,
)
DURATIONS = Phrase(
    "analogues.durations",
    "The bond's duration is {days:n} days. That of each analogue taken, or else their mean, must be within "
    "{gap} days of it. The issuer's own bonds come first.",
    columns=[(N_("Analogue"), ""), (N_("Duration, days"), "n")],
)
NONE_ALIKE = Phrase(
    "analogues.none_alike",
    "None of the analogues with an active market passes the tests.",
    rejects=True,
    fix="analogues",
)


class Close(NamedTuple):
    day: dt.date
    price: Decimal
    rate: Decimal
    #: To the offer or the maturity.
    days: int


def _closes(book: Book, bond: Security) -> Iterator[Close]:
    """Of the spread's window, oldest first. None if its market is not active."""
    market = main_market(book, bond, book.date)
    if market.venue and market.active:
        quotes = quotes_of(book, bond.code, market.venue)
        for day in trading_days(book, market.venue, book.date, spread_rules(book).days):
            if day in quotes and (close := quotes[day].close):
                yield Close(day, close, *yield_at(book, bond.code, close, day)[1:])


def _duration(book: Book, bond: Security, rate: Decimal) -> Decimal:
    """Macaulay's, in whole days."""
    payments = schedule(book, bond.code).flows(book.date).from_day(book.date)
    values = [(days, discounted(amount, rate, days)) for days, amount in payments]
    return round_to(total(days * value for days, value in values) / total(value for _, value in values), 0)


def _unlike(book: Book, bond: Security, other: Security, tests: AnalogueTests) -> Reason | None:
    own, group = (bond_group(book, each).group.name for each in (bond, other))
    if group != own:
        return OTHER_GROUP(other=other.code, group=group, own=own)
    peer = sector_of(book, other) is sector_of(book, bond) and risk_country(book, other) == tests.risk_country
    return None if peer or other.issuer == bond.issuer else UNRELATED(other=other.code, country=tests.risk_country)


def _alike(
    book: Book, bond: Security, yields: dict[Security, Decimal], tests: AnalogueTests
) -> tuple[list[Security], list[Reason]]:
    """The bond has no yield of its own yet, so its duration is taken at the mean of its analogues'."""
    faults = {other: _unlike(book, bond, other, tests) for other in yields}
    reasons, fit = list(filter(None, faults.values())), [other for other in yields if not faults[other]]
    if not fit:
        return [], reasons
    wanted = _duration(book, bond, total(yields[other] for other in fit) / len(fit))
    apart = {other: _duration(book, other, yields[other]) - wanted for other in fit}
    rows = [(other.code, wanted + days) for other, days in apart.items()]
    reasons.append(DURATIONS(days=wanted, gap=tests.duration_days, rows=rows))
    own = [other for other in fit if other.issuer == bond.issuer]
    near = [[other for other in pool if abs(apart[other]) <= tests.duration_days] for pool in (own, fit)]
    for pool in (*near, own, fit):
        if pool and abs(total(apart[other] for other in pool)) <= tests.duration_days * len(pool):
            return pool, reasons
    return [], reasons


def analogue_spread(
    book: Book, bond: Security, tests: AnalogueTests | None, clause: str
) -> tuple[Decimal, tuple[Reason, ...]] | Reason:
    """Over the state curve of the bond's country of risk."""
    analogues = chosen(book, bond)
    closes = {other: found for other in analogues if (found := list(_closes(book, other)))}
    if not closes:
        return NONE_ACTIVE(currency=bond.currency, chosen=len(analogues), clause=clause)
    latest = {other: found[-1].rate for other, found in closes.items()}
    taken, reasons = _alike(book, bond, latest, tests) if tests else (list(closes), [])
    if not taken:
        return NONE_ALIKE(clause=clause, details=reasons)
    country, rules = risk_country(book, bond), spread_rules(book)
    rows = sorted(
        (day, other.code, price, rate, foreign_curve(book, bond.currency, country, day).at_days(days))
        for other in taken
        for day, price, rate, days in closes[other]
    )
    spread = r2(averaged(book, [rate - state for *_, rate, state in rows]))
    shown = [(*row, round_to(rate, 8), round_to(state, 8)) for *row, rate, state in rows]
    return spread, (*reasons, SPREAD(spread=spread, average=rules.average, days=rules.days, rows=shown, clause=clause))
