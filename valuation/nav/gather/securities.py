"""Securities, their appraisals, and as much market data as their prices need."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable
from operator import attrgetter
from typing import Any, TypeVar

from django.db.models import Q
from msgspec.structs import replace

from funds import models
from funds.ledger import securities
from navsite.dates import add_months
from navsite.facts.records import records
from valuation.engine.bonds import has_grown
from valuation.engine.book import Book, grouped
from valuation.engine.facts import appraisals, market
from valuation.engine.inputs import Inputs
from valuation.engine.needs import Needs, needs, priced_securities, recent_since, uncleared, wanting_history
from valuation.engine.second_opinion import HOLDS_FOR
from valuation.market import models as stored
from valuation.market.publishers.boards import VENUE
from valuation.market.venues import loaded_days
from valuation.nav.gather.coverage import coverage, passed_over
from valuation.nav.gather.exchange_files import set_aside
from valuation.nav.gather.scope import Scope, named
from valuation.risk.models import Analogue, Appraisal, Appraiser, Sanction

R = TypeVar("R")

#: Reports this much older than the rules allow are still read, to say that they have lapsed.
LAPSED_MONTHS = 12
#: A source's older prices are read only for a security that has none of these days.
RECENT_PRICE_DAYS = 45


def codes_of(pk: int | None) -> set[str]:
    return set(models.Security.objects.filter(pk=pk).values_list("code", flat=True)) if pk else set()


def _analogues(scope: Scope) -> tuple[appraisals.Analogue, ...]:
    chosen = (row for row in scope.rows(Analogue, appraisals.Analogue) if row.security in scope.securities)
    return tuple(row for row in chosen if (row.since or scope.date) <= scope.date <= (row.until or scope.date))


def _actions(scope: Scope) -> tuple[securities.CorporateAction, ...]:
    actions = scope.rows(models.CorporateAction, securities.CorporateAction)
    return tuple(row for row in actions if row.security in scope.securities)


def relate(scope: Scope) -> None:
    """Add the securities that those in scope turn into, or take their prices from."""
    while True:
        related = named(scope.terms(), "main_issue", "underlying") | named(_actions(scope), "new_security")
        related |= named(_analogues(scope), "analogue")
        if related <= scope.securities:
            return
        scope.securities |= related


def widen(scope: Scope) -> None:
    relate(scope)
    terms = scope.terms()
    scope.counterparties |= named(terms, "issuer", "guarantor")
    scope.currencies |= named(terms, "currency")


def facts(scope: Scope) -> dict[str, Any]:
    oldest = add_months(scope.date, -scope.rules.securities.appraisals.months - LAPSED_MONTHS)
    reports = tuple(row for row in scope.rows(Appraisal, appraisals.Appraisal, oldest) if row.valued_on >= oldest)
    authors = named(reports, "appraiser")
    return {
        "securities": scope.terms(),
        "bond_events": scope.rows(models.BondEvent, securities.BondEvent, security=scope.securities),
        "corporate_actions": _actions(scope),
        "analogues": _analogues(scope),
        "appraisals": reports,
        "appraisers": scope.rows(Appraiser, appraisals.Appraiser, code=authors),
        "sanctions": scope.rows(Sanction, appraisals.Sanction, appraiser=authors),
    }


def _merged(*tables: Iterable[R], by: tuple[str, ...]) -> tuple[R, ...]:
    key = attrgetter(*by)
    return tuple(sorted({key(row): row for table in tables for row in table}.values(), key=key))


def _prices(scope: Scope, need: Needs, codes: set[str]) -> tuple[market.Price, ...]:
    """Each source's last two: a rule takes the latest, or the latest before the NAV date."""
    oldest = {source: scope.back(days) for source, days in need.prices.items()}
    if not oldest:
        return ()
    recent = max(min(oldest.values()), scope.back(RECENT_PRICE_DAYS))
    rows = scope.rows(stored.Price, market.Price, recent, only=Q(source__in=sorted(oldest)), security=codes)
    key = attrgetter("security", "source")
    series = grouped((row for row in rows if row.date >= oldest[row.source]), key)
    for source in (source for source, since in oldest.items() if since < recent):
        found = {code for (code, own), prices in series.items() if own == source and prices[0].date < scope.date}
        older = scope.rows(stored.Price, market.Price, oldest[source], only=Q(source=source), security=codes - found)
        series |= grouped(older, key)
    return tuple(row for prices in series.values() for row in prices[-2:])


def _curves(scope: Scope, inputs: Inputs, need: Needs, modelled: bool) -> dict[str, Any]:
    """With those that other areas have gathered. Credit risk and deposits read only the latest."""
    foreign_days = scope.rules.securities.curves.foreign_days
    since = scope.back(need.long if modelled else need.gcurve + foreign_days)
    indices = scope.rows(stored.IndexValue, market.IndexValue, since, code=need.indices)
    since = scope.back(need.long if inputs.analogues else foreign_days)
    points = scope.rows(stored.CurvePoint, market.CurvePoint, since, currency=scope.currencies)
    curves = scope.rows(stored.GCurve, market.GCurve, scope.back(need.gcurve))
    return {
        "indices": _merged(inputs.indices, indices, by=("code", "date")),
        "gcurve": _merged(inputs.gcurve, curves, by=("date",)),
        "curve_points": _merged(inputs.curve_points, points, by=stored.CurvePoint.key),
    }


def _indexed_faces(scope: Scope, inputs: Inputs, need: Needs) -> tuple[securities.IndexedFace, ...]:
    """Of the recent days, and of every payment."""
    if not (indexed := {row.code for row in inputs.securities if row.indexed}):
        return ()
    paid_on = {row.date for row in inputs.bond_events if row.security in indexed}
    days = Q(date__gte=scope.back(need.long)) | Q(date__in=paid_on)
    known = stored.IndexedFace.current().filter(days, security__code__in=indexed, date__lte=scope.date)
    return records(known, securities.IndexedFace)


def _bond_days(scope: Scope, inputs: Inputs, need: Needs, priced: set[str]) -> tuple[market.BondDay, ...]:
    """The date's; the recent ones where that has no accrued coupon; and for an indexed face, as `_indexed_faces`."""
    bonds = {row.code: row for row in inputs.securities if row.kind is securities.SecurityKind.BOND}
    wanted = priced & bonds.keys()
    today = scope.rows(stored.BondDay, market.BondDay, scope.date, security=wanted)
    lacking = wanted - {row.security for row in today if row.accrued and row.face_value}
    recent = scope.rows(stored.BondDay, market.BondDay, scope.date - HOLDS_FOR, security=lacking)
    indexed = {code for code, row in bonds.items() if row.indexed}
    indexed |= {row.security for row in (*today, *recent) if has_grown(bonds[row.security], [row])}
    older: tuple[market.BondDay, ...] = ()
    if indexed:
        paid_on = {row.date for row in inputs.bond_events if row.security in indexed}
        eves = {day - dt.timedelta(back) for day in paid_on for back in range(4)}  # a payment may fall on a weekend
        days = Q(date__gte=scope.back(need.long)) | Q(date__in=eves)
        known = stored.BondDay.current().filter(days, security__code__in=indexed, date__lte=scope.date)
        older = records(known, market.BondDay)
    return _merged(today, recent, older, by=("security", "date"))


def _with_rates(scope: Scope, inputs: Inputs, need: Needs) -> Inputs:
    """A quote or an index may be in a currency that nothing else in the fund is."""
    venues = {*named(inputs.listings, "venue"), *(venue for row in inputs.securities for venue in row.venues.split())}
    of_indices = {row.index_currency for row in scope.rules.securities.venues if row.code in venues}
    new = {*of_indices, *map(attrgetter("currency"), inputs.quotes)} - {None, "", "RUB", *scope.currencies}
    if not new:
        return inputs
    rates = scope.rows(stored.FxRate, market.FxRate, scope.back(need.long + need.gcurve), currency={"USD", *new})
    return replace(inputs, fx_rates=_merged(inputs.fx_rates, rates, by=("currency", "base", "date")))


def _venue_days(scope: Scope, venues: frozenset[str], days_back: int) -> list[tuple[str, dt.date]]:
    """For the whole run of dates."""
    first, last = scope.shelf.first - dt.timedelta(days_back), scope.shelf.through
    return scope.shelf.once(("venue days", venues, first), lambda: loaded_days(venues, first, last))


def with_market_data(scope: Scope, inputs: Inputs) -> Inputs:
    """The recent quotes first; they show which securities need older ones."""
    rules = scope.rules.securities
    closures = scope.rows(stored.VenueClosure, market.VenueClosure, scope.back(366), venue=named(rules.venues, "code"))
    inputs = replace(inputs, venue_closures=closures)
    need = needs(scope.rules, max(Counter(row.venue for row in closures).values(), default=0))
    book = Book(inputs)
    priced, recent = priced_securities(book), recent_since(book)

    listings = scope.shelf.listings(priced, scope.date)
    listings += passed_over(scope, book, priced, listings, need.long)
    entered = {venue for code in priced for venue in book.securities[code].venues.split()}
    loaded = _venue_days(scope, frozenset({rules.home_venue, *named(listings, "venue"), *entered}), need.long)
    aside = set_aside(scope, book, priced, need.long)

    def quotes(codes: set[str], since: dt.date) -> tuple[market.Quote, ...]:
        rows = scope.quotes(codes, since)
        if not aside.quotes:
            return rows
        return tuple(row for row in rows if row.venue != VENUE or (row.security, row.date) not in aside.quotes)

    inputs = replace(
        inputs,
        listings=tuple(listings),
        venue_days=tuple(market.VenueDay(*row) for row in loaded if scope.back(need.long) <= row[1] <= scope.date),
        quotes=quotes(priced, recent),
        indexed_faces=_indexed_faces(scope, inputs, need),
        bond_days=_bond_days(scope, inputs, need, priced),
    )
    wanting = wanting_history(Book(inputs), priced)
    older = quotes(wanting, scope.back(need.long))
    oldest = quotes(uncleared(book, older), scope.back(rules.derivatives.within_days))
    earlier = (
        *(row for row in oldest if row.date < scope.back(need.long)),
        *(row for row in older if row.date < recent),
    )
    inputs = replace(
        inputs,
        quotes=(*earlier, *inputs.quotes),
        prices=_prices(scope, need, priced),
        unpriced=scope.rows(stored.Unpriced, market.Unpriced, security=priced),
        **_curves(scope, inputs, need, bool(priced)),
    )
    since = {code: scope.back(need.long) if code in wanting else recent for code in priced}
    covered = replace(coverage(scope, Book(inputs), since, need, loaded), missing_boards=tuple(aside.boards))
    return _with_rates(scope, replace(inputs, coverage=covered), need)
