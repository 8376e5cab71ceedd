"""Contracts, income due on securities, and the rates that value them."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from django.db.models import Q, QuerySet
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
from valuation.nav.gather.scope import Scope

#: Longer than any run of days on which the exchange is closed.
REPO_DAYS_BACK = 20
#: How much older than it should be the latest month of published rates may be, and still be found.
SPARE_MONTHS = 12


def _begun(scope: Scope) -> QuerySet[Any]:
    """A contract that starts later, and that nothing has been paid under, is no part of this NAV."""
    paid = scope.known(models.Operation).filter(contract__isnull=False).values("contract")
    return scope.known(models.Contract).filter(Q(start__lte=scope.date) | Q(pk__in=paid))


def _dividends(scope: Scope) -> QuerySet[Any]:
    arisen = Q(record_date__lte=scope.date) | Q(ex_date__lte=scope.date)
    return scope.known(models.Dividend).filter(arisen, security__in=scope.securities)


def widen(scope: Scope) -> None:
    for counterparty, security, currency in (
        _begun(scope).order_by().values_list("counterparty", "security", "currency").distinct()
    ):
        scope.counterparties.update([counterparty] if counterparty else ())
        scope.securities.update([security] if security else ())
        scope.currencies.add(currency)
    scope.currencies |= set(_dividends(scope).order_by().values_list("currency", flat=True).distinct())


def facts(scope: Scope) -> dict[str, Any]:
    begun = _begun(scope)
    held = records(begun, contracts.Contract)
    flows = scope.known(models.ContractFlow).filter(contract__in=begun).exclude(agreed_on__gt=scope.date)
    on_exchange = {row.security for row in held if row.on_exchange}
    repo_rates = scope.known(RepoRate, REPO_DAYS_BACK).filter(security__code__in=on_exchange)
    return {
        "contracts": held,
        "contract_flows": records(flows, contracts.ContractFlow),
        "contract_changes": records(scope.known(ContractChange), contracts.ContractChange),
        "dividends": records(_dividends(scope), securities.Dividend),
        "key_rate": records(scope.known(KeyRate), market.KeyRate),
        "repo_rates": records(repo_rates, market.RepoRate),
        **_published_rates(scope, held),
        **_curve_history(scope, held),
    }


def _published_rates(scope: Scope, held: Sequence[contracts.Contract]) -> dict[str, Any]:
    rules = scope.rules.contracts
    bills = models.Security.objects.filter(pk__in=scope.securities, kind=securities.SecurityKind.BILL)
    if not (rules.bank_bills.as_deposits and bills.exists()) and all(row.kind is ContractKind.PROPERTY for row in held):
        return {}
    # A rate that is tested once is tested as of the day the deposit was made, however long ago.
    since = dt.date.min if rules.tests_once else add_months(scope.date, -rules.months_of_rates - SPARE_MONTHS)
    series = {
        row.series for rule in rules.market_rates for row in rule.reference_rates if row.currency in scope.currencies
    }
    published = scope.known(BankRate).filter(currency__in=scope.currencies, month__gte=since)
    return {
        "bank_rates": records(published, market.BankRate),
        "indices": records(scope.known(IndexValue).filter(code__in=series, date__gte=since), market.IndexValue),
        "country_premiums": records(scope.known(CountryPremium), market.CountryPremium),
    }


def _curve_history(scope: Scope, held: Sequence[contracts.Contract]) -> dict[str, Any]:
    """Lending against securities to others than banks is tested against months of zero rates."""
    rule = scope.rules.contracts.repos
    if not isinstance(rule, ReposByMarket) or not any(row.kind is ContractKind.REVERSE_REPO for row in held):
        return {}
    changed = scope.known(ContractChange).values("contract")
    lending = _begun(scope).filter(Q(end__gt=scope.date) | Q(pk__in=changed), kind=ContractKind.REVERSE_REPO)
    currencies = set(lending.exclude(counterparty__kind=CounterpartyKind.BANK).values_list("currency", flat=True))
    days = (scope.date - add_months(scope.date, -rule.volatility_months)).days
    curves = scope.known(GCurve, days) if RUB in currencies else GCurve.objects.none()
    points = scope.known(CurvePoint, days).filter(currency__in=currencies - {RUB})
    return {"gcurve": records(curves, market.GCurve), "curve_points": records(points, market.CurvePoint)}


def with_future(inputs: Inputs, fund: models.Fund) -> Inputs:
    """With the contracts and dividends that are still to come, for the calendar of payments."""
    flows = models.ContractFlow.objects.filter(fund=fund)
    dividends = models.Dividend.objects.filter(security__code__in=[row.code for row in inputs.securities])
    return replace(
        inputs,
        contracts=records(models.Contract.objects.filter(fund=fund), contracts.Contract),
        contract_flows=records(flows, contracts.ContractFlow),
        dividends=records(dividends, securities.Dividend),
    )
