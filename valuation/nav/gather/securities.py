"""Securities, their appraisals, and as much market data as their prices need."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import reduce
from operator import attrgetter, or_
from typing import Any, TypeVar

from django.db.models import Q, QuerySet
from msgspec.structs import replace

from funds import models
from funds.ledger import securities
from navsite.dates import add_months
from navsite.facts.records import records
from valuation.engine.book import Book, grouped
from valuation.engine.facts import appraisals, market
from valuation.engine.inputs import Inputs
from valuation.engine.needs import Needs, needs, priced_securities, recent_since, wanting
from valuation.market import coverage
from valuation.market import models as stored
from valuation.nav.gather.scope import Scope
from valuation.risk.models import Analogue, Appraisal, Appraiser, Sanction

R = TypeVar("R")

#: Reports this much older than the rules allow are still read, to say that they have lapsed.
LAPSED_MONTHS = 12


def _analogues(scope: Scope) -> QuerySet[Any]:
    return scope.known(Analogue).exclude(since__gt=scope.date).exclude(until__lt=scope.date)


def relate(scope: Scope) -> None:
    """Add the securities that those in scope turn into, or take their prices from."""
    related: dict[int, list[int]] = defaultdict(list)
    derived = models.Security.objects.exclude(main_issue=None, underlying=None)
    for rows in (
        derived.values_list("pk", "main_issue", "underlying"),
        scope.known(models.CorporateAction).values_list("security", "new_security"),
        _analogues(scope).values_list("security", "analogue"),
    ):
        for source, *targets in rows.order_by():
            related[source] += filter(None, targets)
    waiting = list(scope.securities & related.keys())
    while waiting:
        new = set(related[waiting.pop()]) - scope.securities
        scope.securities |= new
        waiting += new


def widen(scope: Scope) -> None:
    relate(scope)
    terms = models.Security.objects.filter(pk__in=scope.securities).order_by()
    for issuer, guarantor, currency in terms.values_list("issuer", "guarantor", "currency").distinct():
        scope.counterparties |= {issuer, guarantor or issuer}
        scope.currencies.add(currency)


def facts(scope: Scope) -> dict[str, Any]:
    ours = {"security__in": scope.securities}
    oldest = add_months(scope.date, -scope.rules.securities.appraisals.months - LAPSED_MONTHS)
    reports = scope.known(Appraisal).filter(valued_on__gte=oldest)
    authors = reports.values("appraiser")
    return {
        "securities": records(models.Security.objects.filter(pk__in=scope.securities), securities.Security),
        "bond_events": records(scope.known(models.BondEvent).filter(**ours), securities.BondEvent),
        "corporate_actions": records(scope.known(models.CorporateAction).filter(**ours), securities.CorporateAction),
        "analogues": records(_analogues(scope).filter(**ours), appraisals.Analogue),
        "appraisals": records(reports, appraisals.Appraisal),
        "appraisers": records(Appraiser.objects.filter(pk__in=authors), appraisals.Appraiser),
        "sanctions": records(scope.known(Sanction).filter(appraiser__in=authors), appraisals.Sanction),
    }


def _merged(*tables: Iterable[R], by: tuple[str, ...]) -> tuple[R, ...]:
    return tuple(sorted({row for table in tables for row in table}, key=attrgetter(*by)))


def _prices(scope: Scope, need: Needs, ids: list[int]) -> tuple[market.Price, ...]:
    """Each source's last two: a rule takes the latest, or the latest before the NAV date."""
    windows = (Q(source=source, date__gte=scope.date - dt.timedelta(days)) for source, days in need.prices.items())
    rows = scope.known(stored.Price).filter(reduce(or_, windows, Q(pk__in=[])), security__in=ids)
    series = grouped(records(rows, market.Price), attrgetter("security", "source"))
    return tuple(row for prices in series.values() for row in prices[-2:])


def _curves(scope: Scope, inputs: Inputs, need: Needs, modelled: bool) -> dict[str, Any]:
    """With those that other areas have gathered. Credit risk and deposits read only the latest."""
    rules = scope.rules.securities
    latest = need.gcurve + rules.curves.foreign_days
    indices = scope.known(stored.IndexValue, need.long if modelled else latest).filter(code__in=need.indices)
    points = scope.known(stored.CurvePoint, need.long if inputs.analogues else rules.curves.foreign_days)
    points = points.filter(currency__in=scope.currencies)
    curves = scope.known(stored.GCurve, need.gcurve)
    return {
        "indices": _merged(inputs.indices, records(indices, market.IndexValue), by=("code", "date")),
        "gcurve": _merged(inputs.gcurve, records(curves, market.GCurve), by=("date",)),
        "curve_points": _merged(inputs.curve_points, records(points, market.CurvePoint), by=stored.CurvePoint.key),
    }


def _indexed_faces(scope: Scope, inputs: Inputs, need: Needs) -> tuple[securities.IndexedFace, ...]:
    """Of the recent days, and of every payment."""
    indexed = {row.code for row in inputs.securities if row.indexed}
    paid_on = {row.date for row in inputs.bond_events if row.security in indexed}
    days = Q(date__gte=scope.date - dt.timedelta(need.long)) | Q(date__in=paid_on)
    return records(scope.known(stored.IndexedFace).filter(days, security__code__in=indexed), securities.IndexedFace)


def _with_rates(scope: Scope, inputs: Inputs, need: Needs) -> Inputs:
    """A quote or an index may be in a currency that nothing else in the fund is."""
    venues = {row.venue for row in inputs.listings}
    of_indices = {row.index_currency for row in scope.rules.securities.venues if row.code in venues}
    new = {*of_indices, *(row.currency for row in inputs.quotes)} - {None, "", "RUB", *scope.currencies}
    if not new:
        return inputs
    rates = scope.known(stored.FxRate, need.long + need.gcurve).filter(currency__in={"USD", *new})
    return replace(
        inputs, fx_rates=_merged(inputs.fx_rates, records(rates, market.FxRate), by=("currency", "base", "date"))
    )


def with_market_data(scope: Scope, inputs: Inputs) -> Inputs:
    """The recent quotes first; they show which securities need older ones, or other prices."""
    rules, date = scope.rules.securities, scope.date
    closures = scope.known(stored.VenueClosure, 366).filter(venue__in=[venue.code for venue in rules.venues])
    inputs = replace(inputs, venue_closures=records(closures, market.VenueClosure))
    need = needs(scope.rules, max(Counter(row.venue for row in inputs.venue_closures).values(), default=0))
    book, oldest = Book(inputs), date - dt.timedelta(need.long)
    priced, recent = priced_securities(book), recent_since(book)
    codes = dict(models.Security.objects.filter(pk__in=scope.securities).order_by().values_list("pk", "code"))
    ids = {code: pk for pk, code in codes.items() if code in priced}

    listed = coverage.listings(ids.values(), date)
    venues = {venue for _pk, venue in listed}
    named = {venue for code in priced for venue in book.securities[code].venues.split()}
    quotes = stored.Quote.current().filter(venue__in=venues)
    inputs = replace(
        inputs,
        listings=tuple(market.Listing(*row) for row in sorted((codes[pk], venue) for pk, venue in listed)),
        venue_days=tuple(
            market.VenueDay(*row) for row in coverage.loaded_days({rules.home_venue, *venues, *named}, oldest, date)
        ),
        quotes=records(quotes.filter(security__in=ids.values(), date__range=(recent, date)), market.Quote),
        indexed_faces=_indexed_faces(scope, inputs, need),
    )
    more = wanting(Book(inputs), priced)
    older = quotes.filter(security__in=[ids[code] for code in more.history], date__gte=oldest, date__lt=recent)
    inputs = replace(
        inputs,
        quotes=(*records(older, market.Quote), *inputs.quotes),
        prices=_prices(scope, need, [ids[code] for code in more.other_prices]),
        **_curves(scope, inputs, need, bool(more.other_prices)),
    )
    return _with_rates(scope, inputs, need)
