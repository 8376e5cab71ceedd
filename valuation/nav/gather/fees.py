"""Fee terms and caps, fund events, and the fees that a fund moved in with."""

import datetime as dt
from typing import Any

from funds import models
from funds.ledger.events import FundEvent
from funds.ledger.kinds import CapKind
from valuation.engine.facts import history, market
from valuation.engine.fees.caps import capped_expenses
from valuation.engine.market.fx import RUB, USD
from valuation.market.models import FxRate
from valuation.nav.gather.books import RATES_DAYS_BACK
from valuation.nav.gather.scope import Scope
from valuation.nav.schedule import same_dates_since


def facts(scope: Scope) -> dict[str, Any]:
    opening = scope.rows(models.OpeningFee, history.OpeningFee)
    return {
        "fund_events": scope.rows(models.FundEvent, FundEvent),
        "fee_rates": scope.rows(models.FeeRate, history.FeeRate),
        "fixed_fees": scope.rows(models.FixedFee, history.FixedFee),
        "performance_fees": scope.rows(models.PerformanceFee, history.PerformanceFee),
        "fee_caps": scope.rows(models.FeeCap, history.FeeCap),
        "opening_fees": tuple(row for row in opening if row.date < scope.fund.kept_from),
        "nav_dates_since": same_dates_since(scope.shelf.versions(), scope.rules, scope.date),
    }


def with_rates_of_expenses(scope: Scope, gathered: dict[str, Any]) -> tuple[market.FxRate, ...]:
    """The exchange rates gathered, and those at which a cap counts expenses in currency."""
    if not any(cap.kind is CapKind.EXPENSES for cap in gathered["fee_caps"]):
        return gathered["fx_rates"]
    year = (gathered["carried"] or scope).date.year  # a year's first NAV closes the year before
    expenses = capped_expenses(gathered["accounts"], scope.operations, scope.contracts)
    if not (spent := [row for row in expenses if row.currency != RUB and row.date.year >= year]):
        return gathered["fx_rates"]
    days = {row.date - dt.timedelta(back) for row in spent for back in range(RATES_DAYS_BACK + 1)}
    rates = scope.rows(FxRate, market.FxRate, min(days), currency={USD, *(row.currency for row in spent)})
    return tuple(dict.fromkeys((*gathered["fx_rates"], *(row for row in rates if row.date in days))))
