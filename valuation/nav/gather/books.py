"""The fund, its journal, accounts and counterparties, and exchange rates."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

from funds import journal, models
from funds.ledger import parties
from funds.ledger.operations import Operation, OperationKind
from navsite.dates import DAY
from navsite.facts.records import records
from valuation.engine.book import grouped
from valuation.engine.facts import market
from valuation.engine.market.fx import RUB, USD
from valuation.engine.needs import needs
from valuation.market.models import FxRate
from valuation.nav.gather.scope import Scope

#: Longer than any run of days off, after which a rate is missing anyway.
RATES_DAYS_BACK = 20


def widen(scope: Scope) -> None:
    scope.securities |= scope.ids(models.Operation, "security")
    scope.counterparties |= scope.ids(models.Account, "counterparty")
    scope.currencies |= scope.ids(models.Account, "currency")
    if scope.rules.contracts.brokers.risk_of_bank and (biks := scope.ids(models.Account, "bank_bik")):
        scope.counterparties.update(models.Counterparty.objects.filter(bik__in=biks).values_list("pk", flat=True))


def facts(scope: Scope) -> dict[str, Any]:
    operations = journal.entries(scope.fund.pk, scope.date)
    accounts = records(scope.known(models.Account), parties.Account)
    counterparties = models.Counterparty.objects.filter(pk__in=scope.counterparties)
    return {
        "fund": records(models.Fund.objects.filter(pk=scope.fund.pk), parties.Fund)[0],
        "letterhead": _letterhead(scope),
        "operations": operations,
        "accounts": accounts,
        "counterparties": records(counterparties, parties.Counterparty),
        "fx_rates": _fx_rates(scope, operations, accounts),
    }


def _letterhead(scope: Scope) -> parties.Letterhead:
    named = [f"{party}__{field}" for party in ("depositary", "manager") for field in ("name", "inn", "kpp", "ogrn")]
    number, date, *found = models.Fund.objects.values_list("rules_number", "rules_date", *named).get(pk=scope.fund.pk)
    depositary, manager = (parties.Organisation(*(text or "" for text in part)) for part in (found[:4], found[4:]))
    company = next(iter(records(models.Company.objects.all(), parties.Organisation)), parties.Organisation())
    return parties.Letterhead(company, depositary, manager, number, date)


def _conversion_days(
    scope: Scope, operations: Sequence[Operation], accounts: Sequence[parties.Account]
) -> set[dt.date]:
    """The days of past operations in securities whose amounts the NAV may have to express in another currency."""
    paid_in = {account.code: account.currency for account in accounts}
    issued_in = dict(models.Security.objects.filter(pk__in=scope.securities).values_list("code", "currency"))
    declared = models.Dividend.objects.filter(security__in=scope.securities).order_by()
    declared_in = grouped(declared.values_list("security__code", "currency").distinct(), lambda row: row[0])
    days = set()
    for row in (row for row in operations if row.account and row.to_amount is None):
        if row.kind is OperationKind.DIVIDEND:
            wanted = {currency for _, currency in declared_in.get(row.security, ())}
        else:
            wanted = {issued_in[row.security]} if row.security else set()
        if wanted - {paid_in[row.account or ""]}:
            days |= {row.date, min(row.settles_on, scope.date)}
    return days


def _fx_rates(
    scope: Scope, operations: Sequence[Operation], accounts: Sequence[parties.Account]
) -> tuple[market.FxRate, ...]:
    """All of the days whose prices are read, and before those only what was in force on a day of conversion."""
    if not (currencies := scope.currencies - {RUB}):
        return ()
    recent = scope.date - dt.timedelta(needs(scope.rules).long + RATES_DAYS_BACK)
    days = {
        day for day in _conversion_days(scope, operations, accounts) if day < recent + dt.timedelta(RATES_DAYS_BACK)
    }
    oldest = min(days, default=recent) - dt.timedelta(RATES_DAYS_BACK)
    rates = records(scope.known(FxRate).filter(currency__in={USD, *currencies}, date__gte=oldest), market.FxRate)
    in_force = set()
    for series in grouped(rates, lambda row: (row.currency, row.base)).values():
        for day in (*days, *(day - DAY for day in days)):  # a cross rate may take the previous day's leg
            if position := bisect_right(series, day, key=lambda row: row.date):
                in_force.add(series[position - 1])
    return tuple(row for row in rates if row.date >= recent or row in in_force)
