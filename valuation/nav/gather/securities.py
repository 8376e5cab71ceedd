"""Securities, their market data and their appraisals."""

import datetime as dt
from typing import Any

from funds import models
from funds.ledger import securities
from navsite.facts.records import records
from valuation.engine.facts import appraisals, market
from valuation.market import models as stored
from valuation.nav.gather.scope import Scope
from valuation.risk.models import Analogue, Appraisal, Appraiser

DAYS_BACK = 200


def widen(scope: Scope) -> None:
    scope.securities |= scope.ids(Analogue, "security", "analogue")
    terms = models.Security.objects.filter(pk__in=scope.securities).values_list("issuer", "guarantor", "currency")
    for issuer, guarantor, currency in terms:
        scope.counterparties |= {issuer, guarantor or issuer}
        scope.currencies.add(currency)
    quoted = scope.known(stored.Quote, DAYS_BACK).filter(security__in=scope.securities).exclude(currency="")
    scope.currencies |= set(quoted.order_by().values_list("currency", flat=True).distinct())


def facts(scope: Scope) -> dict[str, Any]:
    ours = {"security__in": scope.securities}
    listed = scope.known(stored.Quote).filter(**ours).values_list("security__code", "venue")
    reports = scope.known(Appraisal)
    return {
        "securities": records(models.Security.objects.filter(pk__in=scope.securities), securities.Security),
        "bond_events": records(scope.known(models.BondEvent).filter(**ours), securities.BondEvent),
        "analogues": records(scope.known(Analogue), appraisals.Analogue),
        "appraisals": records(reports, appraisals.Appraisal),
        "appraisers": records(Appraiser.objects.filter(pk__in=reports.values("appraiser")), appraisals.Appraiser),
        "quotes": records(scope.known(stored.Quote, DAYS_BACK).filter(**ours), market.Quote),
        "listings": tuple(market.Listing(*row) for row in sorted(listed.order_by().distinct())),
        "venue_days": _venue_days(scope),
        "venue_closures": records(scope.known(stored.VenueClosure, DAYS_BACK), market.VenueClosure),
        "prices": records(scope.known(stored.Price, DAYS_BACK).filter(**ours), market.Price),
        "indices": records(scope.known(stored.IndexValue, DAYS_BACK), market.IndexValue),
        "gcurve": records(scope.known(stored.GCurve, DAYS_BACK), market.GCurve),
        "curve_points": records(scope.known(stored.CurvePoint, DAYS_BACK), market.CurvePoint),
    }


def _venue_days(scope: Scope) -> tuple[market.VenueDay, ...]:
    loaded: set[tuple[str, dt.date]] = set()
    for model in (stored.Quote, stored.VenueDay):
        loaded.update(scope.known(model, DAYS_BACK).order_by().values_list("venue", "date").distinct())
    return tuple(market.VenueDay(*row) for row in sorted(loaded))
