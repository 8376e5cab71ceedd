"""Ratings, credit events, collateral and judgements."""

from typing import Any

from navsite.facts.records import records
from valuation.engine.facts import market, risk
from valuation.market.models import DefaultRate, Rating
from valuation.nav.gather.scope import Scope
from valuation.risk.models import Collateral, CreditEvent


def widen(scope: Scope) -> None:
    scope.counterparties |= scope.ids(Collateral, "provider")


def facts(scope: Scope) -> dict[str, Any]:
    events = scope.known(CreditEvent).filter(counterparty__in=scope.counterparties)
    return {
        "ratings": records(scope.known(Rating).filter(subject__in=scope.codes), market.Rating),
        "default_rates": records(scope.known(DefaultRate), market.DefaultRate),
        "credit_events": records(events, risk.CreditEvent),
        "collateral": records(scope.known(Collateral), risk.Collateral),
    }
