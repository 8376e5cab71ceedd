"""How much market history a NAV reads, so that no more need be loaded.

A count of days is how many calendar days before the NAV date the oldest row may be. No result depends on older rows.
"""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import localcontext
from typing import NamedTuple

from funds.ledger.securities import Security, SecurityKind
from funds.rules.base import Days
from funds.rules.schema import Ruleset
from funds.rules.securities import SecurityRules
from funds.rules.securities import steps as step
from funds.rules.securities.markets import VenueChoice, Window, WindowKind
from navsite.money import EXACT
from navsite.reasons import Missing
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.credit.spreads import PRICE_DAYS
from valuation.engine.derivatives import positions
from valuation.engine.facts.market import Quote
from valuation.engine.faults import log_if_fault
from valuation.engine.market.ratings import current_ratings
from valuation.engine.market.trading_days import trading_days
from valuation.engine.prices.activity import eligible_venues
from valuation.engine.prices.classes import class_of
from valuation.engine.prices.exchange import level_one
from valuation.engine.prices.moved import REPEAT
from valuation.engine.prices.new_issues import BEFORE_ACTION
from valuation.engine.prices.placement import may_hold
from valuation.engine.prices.priced import Priced, actions_giving
from valuation.engine.prices.quotes import window_days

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
    for each in rules.all_steps():
        if isinstance(each, step.LastPriceStep | step.IndexStep | step.CapmStep):
            yield _limit(each.limit) + max(one_day, REPEAT.days)
        if isinstance(each, step.CapmStep):
            yield _span(each.beta_days + 1, closures) + REPEAT.days
        if isinstance(each, step.ConversionStep | step.PlacementStep):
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
    model = ruleset.credit.model
    implied = model.implied if model else None
    traded = implied.price_days if implied else PRICE_DAYS if model else 0
    long = max(one_day, traded, *_reaches(rules, one_day, closures), last_day + rules.curves.foreign_days)
    indices = {*_indices(rules), *(row.index for row in (implied.indices if implied else ()))} - {""}
    return Needs(short, long, prices, last_day + traded * bool(implied), frozenset(indices))


def recent_since(book: Book) -> dt.date:
    """The first day of the quotes that test today's level-1 price. `book` needs only its calendar and closures."""
    rules = book.rules.securities
    try:
        windows = [window_days(book, venue.code, book.date, rules.active_market.window) for venue in rules.venues]
        last_days = [trading_days(book, venue.code, book.date, 1) for venue in rules.venues]
    except Missing:
        return book.date - dt.timedelta(needs(book.rules).short)
    looked_back = book.date - dt.timedelta(rules.level_1.look_back_days - 1)
    return min(looked_back, *(days[0] for days in (*windows, *last_days) if days))


def _tells_of_credit(book: Book, security: Security) -> bool:
    """An unrated issuer's bonds may give its probability of default, whether or not the fund holds them."""
    model = book.rules.credit.model
    if security.kind is not SecurityKind.BOND or model is None or model.implied is None:
        return False
    return not _is_rated(book, security.issuer, *model.rated.agencies)


@remembered
def _is_rated(book: Book, issuer: str, *agencies: str) -> bool:
    return any(row.agency in agencies for row in current_ratings(book, issuer))


def priced_securities(book: Book) -> set[str]:
    """Those whose prices the NAV may read: not, for instance, what the fund sold long ago. Needs no market data."""
    inputs = book.inputs
    open_ = (row for row in inputs.operations if row.settles_on > book.date)
    named = {row.security for rows in (open_, inputs.contracts, inputs.collateral, inputs.judgements) for row in rows}
    telling = {row.code for row in inputs.securities if _tells_of_credit(book, row)}
    chosen, found = grouped(inputs.analogues, lambda row: row.security), set()
    waiting = [*book.holdings.on(book.date), *positions(book), *named, *telling]
    while waiting:
        if (code := waiting.pop()) and code in book.securities and code not in found:
            found.add(code)
            waiting += [book.securities[code].main_issue, book.securities[code].underlying]
            waiting += [row.security for row in actions_giving(book).get(code, ())]
            waiting += [row.analogue for row in chosen.get(code, ())]
    return found


def _settled_today(book: Book, security: Security) -> bool:
    """Whether it takes today's level-1 price before any other method is tried."""
    methods = (each.method for each in class_of(book, security).steps)
    first = next((method for method in methods if method not in ("large_stake", "underlying")), "")
    return first == "exchange" and isinstance(level_one(book, security.code, book.date), Priced)


def _looks_back(book: Book, security: Security) -> bool:
    for each in class_of(book, security).all_steps():
        if each.method in ("last_price", "index", "capm", "adequacy"):
            return True
        if each.method == "placement" and may_hold(book, security, each.limit):
            return True
    return False


def wanting_history(book: Book, codes: Iterable[str]) -> set[str]:
    """Given the quotes from `recent_since`, which of these securities need the long window."""
    analogues, acted_on = {row.analogue for row in book.inputs.analogues}, book.inputs.corporate_actions
    special = analogues | {row.security for rows in (acted_on, book.inputs.judgements) for row in rows}

    def wants(security: Security) -> bool:
        try:
            if security.code in special or security.kind.derivative or len(eligible_venues(book, security)) > 1:
                return True
            could = _looks_back(book, security) or _tells_of_credit(book, security)
            return could and not _settled_today(book, security)
        except Exception as error:  # Its line will say what is wrong.
            log_if_fault(error, security.code)
            return True

    with localcontext(EXACT):
        return {code for code in codes if wants(book.securities[code])}


def uncleared(book: Book, quotes: Iterable[Quote]) -> set[str]:
    """The open derivatives with no clearing price in `quotes`. Theirs is sought as far as the ruleset says."""
    open_ = {code for code, position in positions(book).items() if position.quantity}
    return open_ and open_ - {row.security for row in quotes if row.clearing_price is not None}
