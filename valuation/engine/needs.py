"""How much market history a NAV reads, so that no more need be loaded.

A count of days is how many calendar days before the NAV date the oldest row may be. No result depends on older rows.
"""

from collections.abc import Iterator
from decimal import localcontext
from typing import NamedTuple

from funds.ledger.securities import Security
from funds.rules.base import Days
from funds.rules.schema import Ruleset
from funds.rules.securities import SecurityRules
from funds.rules.securities import steps as step
from funds.rules.securities.markets import VenueChoice, Window, WindowKind
from navsite.money import EXACT
from navsite.reasons import Missing
from valuation.engine.book import Book
from valuation.engine.inputs import Inputs
from valuation.engine.prices.activity import eligible_venues, venue_choice
from valuation.engine.prices.chain import class_of
from valuation.engine.prices.exchange import level_one
from valuation.engine.prices.moved import REPEAT
from valuation.engine.prices.new_issues import BEFORE_ACTION
from valuation.engine.prices.priced import Priced

#: From the last day of a quarter back to the first of the one before.
TWO_QUARTERS = 184


class Needs(NamedTuple):
    #: Quotes that suffice for a security whose level-1 price of the date is taken.
    short: int
    #: Quotes for any other; and `venue_days`, `fx_rates`, `indices` and `curve_points`.
    long: int
    #: `prices`, by source. No other source is read.
    prices: dict[str, int]
    gcurve: int
    #: The codes of the indices and reference rates that are read.
    indices: frozenset[str]


def _span(days: int, closures: int) -> int:
    """Calendar days sure to hold this many trading or working days: weekends, holidays and declared closures."""
    return (days + closures) * 7 // 5 + 14 + days // 12


def _window(window: Window, closures: int) -> int:
    return _span(window.days, closures) if window.kind is WindowKind.TRADING else window.days


def _limit(limit: Days) -> int:
    return _span(limit.days + 1, 0) if limit.working else limit.days


def _reaches(rules: SecurityRules, one_day: int, closures: int) -> Iterator[int]:
    """How far back each method reads quotes and indices; testing one day's price reads `one_day`."""
    if rules.spreads:
        yield _span(rules.spreads.days, closures) + rules.curves.foreign_days
    if rules.derivatives.beyond_clearing:
        yield rules.derivatives.within_days
    for each in rules.all_steps():
        if isinstance(each, step.LastPriceStep | step.IndexStep | step.CapmStep | step.PlacementStep):
            yield _limit(each.limit) + max(one_day, REPEAT.days)
        if isinstance(each, step.CapmStep):
            yield _span(each.beta_days + 1, closures) + REPEAT.days
        if isinstance(each, step.ConversionStep):
            yield _limit(each.limit) + BEFORE_ACTION.days + one_day
        if isinstance(each, step.AdequacyStep):
            yield each.within_days


def _indices(rules: SecurityRules) -> Iterator[str]:
    yield from (venue.index for venue in rules.venues)
    yield from (curve.overnight_rate for curve in rules.curves.risk_free)
    for each in rules.all_steps():
        yield from (getattr(each, name, "") for name in ("fallback_index", "foreign_rate"))
    if rules.spreads:
        yield from (rules.spreads.base_index, rules.spreads.fallback_index)
        for spread in (row for group in rules.spreads.groups for row in (group.spread, group.least, group.most) if row):
            yield from (*spread.indices, spread.fallback_index)


def needs(ruleset: Ruleset, closures: int = 0) -> Needs:
    """`closures`: the most days that any one venue was declared closed in the year before the NAV date."""
    rules, last_day = ruleset.securities, _span(1, closures)
    windows = (_window(window, closures) for window in (rules.active_market.window, rules.main_venue.window))
    short = max(*windows, rules.level_1.look_back_days, last_day)
    by_quarter = VenueChoice.LAST_QUARTER in (rules.main_venue.russian, rules.main_venue.foreign)
    one_day = max(short, TWO_QUARTERS) if by_quarter else short
    prices: dict[str, int] = {}
    for each in rules.all_steps():
        if isinstance(each, step.AnaloguesStep):
            prices.setdefault(each.source, 0)
        elif isinstance(each, step.SourceStep):
            days = {step.SourceDay.NAV_DATE: 0, step.SourceDay.TRADING_DAY: last_day}.get(each.day, each.within_days)
            prices[each.source] = max(days, prices.get(each.source, 0))
    long = max(one_day, *_reaches(rules, one_day, closures), last_day + rules.curves.foreign_days)
    return Needs(short, long, prices, last_day, frozenset(_indices(rules)) - {""})


def _short_suffices(book: Book, security: Security) -> bool:
    venues = eligible_venues(book, security)
    if not venues:
        return True
    if len(venues) > 1 and venue_choice(book, security) is VenueChoice.LAST_QUARTER:
        return False
    methods = [
        each.method for each in class_of(book, security).steps if each.method not in ("large_stake", "underlying")
    ]
    return methods[:1] == ["exchange"] and isinstance(level_one(book, security.code, book.date), Priced)


def wanting_history(inputs: Inputs) -> set[str]:
    """Given inputs with the short window of quotes, the securities that need the long one."""
    with localcontext(EXACT):
        book, wanted = Book(inputs), {row.analogue for row in inputs.analogues}
        wanted.update(row.security for row in inputs.corporate_actions)
        for security in inputs.securities:
            try:
                if security.kind.derivative or not _short_suffices(book, security):
                    wanted.add(security.code)
            except Missing:
                wanted.add(security.code)
        return wanted
