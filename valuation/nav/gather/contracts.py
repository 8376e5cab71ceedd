"""Contracts, income due on securities, and the rates that value them."""

import datetime as dt
from typing import Any

from django.db.models import Q
from msgspec.structs import replace

from funds import models
from funds.ledger import contracts, securities
from funds.ledger.contracts import ContractKind
from funds.ledger.kinds import CounterpartyKind
from funds.models import ContractChange
from funds.rules.contracts.deposits import ReposByMarket
from navsite.dates import add_months
from navsite.facts.records import records
from valuation.engine.facts import market
from valuation.engine.inputs import Inputs
from valuation.engine.market.fx import RUB
from valuation.market.models import BankRate, CountryPremium, CurvePoint, GCurve, IndexValue, KeyRate, RepoRate
from valuation.nav.gather.scope import Scope, named

#: Longer than any run of days on which the exchange is closed.
REPO_DAYS_BACK = 20
#: How much older than it should be the latest month of published rates may be, and still be found.
SPARE_MONTHS = 12


def _dividends(scope: Scope) -> tuple[securities.Dividend, ...]:
    """Those that have arisen and are not part of the folded history, or that an unsettled trade will miss."""
    open_trades = (row for row in scope.operations if row.security and row.settles_on > scope.date)
    settling = {row.security: row.settles_on for row in sorted(open_trades, key=lambda row: row.settles_on)}
    folded = set(scope.fold.folded.securities if scope.fold else ())
    start = scope.fold.brought_forward.date if scope.fold else dt.date.min
    return tuple(
        row
        for row in scope.rows(models.Dividend, securities.Dividend, security=scope.securities)
        if (
            min(row.record_date, row.ex_date or row.record_date) <= scope.date
            or row.record_date < settling.get(row.security, dt.date.min)
        )
        and (row.security not in folded or max(row.record_date, row.ex_date or row.record_date) >= start)
    )


def widen(scope: Scope) -> None:
    scope.counterparties |= named(scope.contracts, "counterparty")
    scope.securities |= named(scope.contracts, "security")
    scope.currencies |= named((*scope.contracts, *_dividends(scope)), "currency")


def facts(scope: Scope) -> dict[str, Any]:
    codes, own = named(scope.contracts, "code"), Q(contract__fund=scope.fund.pk)
    flows = scope.rows(models.ContractFlow, contracts.ContractFlow, hint=own, contract=codes)
    amendments = scope.rows(ContractChange, contracts.ContractChange)
    changes = tuple(row for row in amendments if row.contract in codes and row.known_from <= scope.date)
    unset = named((row for row in scope.contracts if row.rent_unset_from), "code")
    on_exchange = named((row for row in scope.contracts if row.on_exchange), "security")
    return {
        "contracts": scope.contracts,
        "contract_flows": tuple(row for row in flows if not row.agreed_on or row.agreed_on <= scope.date),
        "contract_changes": changes,
        "rent_forecasts": scope.rows(models.RentForecast, contracts.RentForecast, contract=unset),
        "dividends": _dividends(scope),
        "key_rate": scope.rows(KeyRate, market.KeyRate),
        "repo_rates": scope.rows(RepoRate, market.RepoRate, scope.back(REPO_DAYS_BACK), security=on_exchange),
        **_published_rates(scope),
        **_curve_history(scope, named(changes, "contract")),
    }


def _published_rates(scope: Scope) -> dict[str, Any]:
    rules = scope.rules.contracts
    bills = any(rules.bank_bills.covers(row.kind) for row in scope.terms())
    if not bills and all(row.kind is ContractKind.PROPERTY for row in scope.contracts):
        return {}
    # A rate that is tested once is tested as of the day the deposit was made, however long ago.
    since = dt.date.min if rules.tests_once else add_months(scope.date, -rules.months_of_rates - SPARE_MONTHS)
    series = {
        row.series for rule in rules.market_rates for row in rule.reference_rates if row.currency in scope.currencies
    }
    published = scope.rows(BankRate, market.BankRate, since, currency=scope.currencies)
    return {
        "bank_rates": tuple(row for row in published if row.month >= since),
        "indices": scope.rows(IndexValue, market.IndexValue, since, code=series),
        "country_premiums": scope.rows(CountryPremium, market.CountryPremium),
    }


def _curve_history(scope: Scope, changed: set[str]) -> dict[str, Any]:
    """Lending against securities to others than banks is tested against months of zero rates."""
    rule, repos = scope.rules.contracts.repos, [row for row in scope.contracts if row.kind is ContractKind.REVERSE_REPO]
    if not isinstance(rule, ReposByMarket) or not repos:
        return {}
    banks = {row.code for row in scope.parties(code=scope.counterparties) if row.kind is CounterpartyKind.BANK}
    running = (row for row in repos if (row.end and row.end > scope.date) or row.code in changed)
    currencies = {row.currency for row in running if row.counterparty not in banks}
    since = add_months(scope.date, -rule.volatility_months)
    return {
        "gcurve": scope.rows(GCurve, market.GCurve, since) if RUB in currencies else (),
        "curve_points": scope.rows(CurvePoint, market.CurvePoint, since, currency=currencies - {RUB}),
    }


def with_future(inputs: Inputs, fund: models.Fund) -> Inputs:
    """With the contracts and dividends that are still to come, for the calendar of payments. Gather them `whole`."""
    flows = models.ContractFlow.objects.filter(fund=fund)
    dividends = models.Dividend.objects.filter(security__code__in=[row.code for row in inputs.securities])
    return replace(
        inputs,
        contracts=records(models.Contract.objects.filter(fund=fund), contracts.Contract),
        contract_flows=records(flows, contracts.ContractFlow),
        rent_forecasts=records(models.RentForecast.objects.filter(fund=fund), contracts.RentForecast),
        dividends=records(dividends, securities.Dividend),
    )
