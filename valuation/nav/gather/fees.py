"""Fee terms and caps, fund events, and the fees that a fund moved in with."""

import datetime as dt
from typing import Any

from funds import models
from funds.ledger.events import FundEvent
from funds.ledger.kinds import CapKind
from funds.models.rulesets import versions_of
from navsite.facts.records import records
from valuation.engine.facts import history, market
from valuation.engine.fees.caps import EXPENSES
from valuation.engine.market.fx import RUB, USD
from valuation.market.models import FxRate
from valuation.nav.gather.books import RATES_DAYS_BACK
from valuation.nav.gather.scope import Scope
from valuation.nav.schedule import same_dates_since


def facts(scope: Scope) -> dict[str, Any]:
    opening = scope.known(models.OpeningFee).filter(date__lt=scope.fund.kept_from)
    return {
        "fund_events": records(scope.known(models.FundEvent), FundEvent),
        "fee_rates": records(scope.known(models.FeeRate), history.FeeRate),
        "fixed_fees": records(scope.known(models.FixedFee), history.FixedFee),
        "performance_fees": records(scope.known(models.PerformanceFee), history.PerformanceFee),
        "fee_caps": records(scope.known(models.FeeCap), history.FeeCap),
        "opening_fees": records(opening, history.OpeningFee),
        "nav_dates_since": same_dates_since(versions_of(scope.fund.pk), scope.rules, scope.date),
    }


def with_rates_of_expenses(scope: Scope, gathered: dict[str, Any]) -> tuple[market.FxRate, ...]:
    """The exchange rates gathered, and those at which a cap counts expenses in currency."""
    if not any(cap.kind is CapKind.EXPENSES for cap in gathered["fee_caps"]):
        return gathered["fx_rates"]
    currency = {account.code: account.currency for account in gathered["accounts"] if account.currency != RUB}
    year = (gathered["carried"] or scope).date.year  # a year's first NAV closes the year before
    spent = [
        row
        for row in gathered["operations"]
        if row.kind in EXPENSES and row.account in currency and row.date.year >= year
    ]
    if not spent:
        return gathered["fx_rates"]
    days = {row.date - dt.timedelta(back) for row in spent for back in range(RATES_DAYS_BACK + 1)}
    rates = scope.known(FxRate).filter(currency__in={USD, *(currency[row.account] for row in spent)}, date__in=days)
    return tuple(dict.fromkeys((*gathered["fx_rates"], *records(rates, market.FxRate))))
