"""The fund, its journal, accounts and counterparties, and exchange rates."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from funds import models
from funds.ledger import parties
from funds.ledger.dues import RATES_BACK
from funds.ledger.income_dues import RECEIPTS
from funds.ledger.payments import paying_kinds
from funds.ledger.securities import Dividend
from navsite.dates import DAY, days
from navsite.facts.records import records
from valuation.engine.book import grouped
from valuation.engine.facts import market
from valuation.engine.facts.brought_forward import BroughtForward
from valuation.engine.market.fx import RUB, USD
from valuation.engine.needs import needs
from valuation.market.models import FxRate
from valuation.nav.gather.scope import Scope, named

#: Longer than any run of days off, after which a rate is missing anyway.
RATES_DAYS_BACK = 20


def fund(scope: Scope) -> parties.Fund:
    stored = models.Fund.objects.filter(pk=scope.fund.pk)
    return scope.shelf.once("fund", lambda: records(stored, parties.Fund)[0])


def widen(scope: Scope) -> None:
    accounts = scope.rows(models.Account, parties.Account)
    scope.securities |= {
        *named(scope.operations, "security", "derivative"),
        *(scope.fold.brought_forward.holdings if scope.fold else ()),
    }
    scope.counterparties |= named(accounts, "counterparty") | named([fund(scope)], "manager")
    open_or_late = (
        row for row in scope.operations if row.counterparty and (row.due_date or row.settles_on > scope.date)
    )
    scope.counterparties |= named(open_or_late, "counterparty")
    scope.currencies |= named(accounts, "currency")
    if scope.rules.contracts.brokers.risk_of_bank:
        scope.counterparties |= named(scope.parties(bik=named(accounts, "bank_bik")), "code")


def facts(scope: Scope) -> dict[str, Any]:
    accounts = scope.rows(models.Account, parties.Account)
    return {
        "letterhead": scope.shelf.once("letterhead", lambda: _letterhead(scope)),
        "operations": scope.operations,
        "brought_forward": _brought_forward(scope),
        "accounts": accounts,
        "counterparties": scope.parties(code=scope.counterparties),
        "fx_rates": _fx_rates(scope, accounts),
    }


def _brought_forward(scope: Scope) -> BroughtForward | None:
    """Without what concerns only those with whom the fund no longer deals."""
    if scope.fold is None:
        return None
    old = scope.fold.brought_forward
    receipts = {party: days for party, days in old.receipts.items() if party in scope.counterparties}
    return replace(old, paying=tuple(code for code in old.paying if code in scope.securities), receipts=receipts)


def _letterhead(scope: Scope) -> parties.Letterhead:
    columns = [f"{party}__{field}" for party in ("depositary", "manager") for field in ("name", "inn", "kpp", "ogrn")]
    number, date, *found = models.Fund.objects.values_list("rules_number", "rules_date", *columns).get(pk=scope.fund.pk)
    depositary, manager = (parties.Organisation(*(text or "" for text in part)) for part in (found[:4], found[4:]))
    company = next(iter(records(models.Company.objects.all(), parties.Organisation)), parties.Organisation())
    return parties.Letterhead(company, depositary, manager, number, date)


def _conversion_days(scope: Scope, accounts: Sequence[parties.Account]) -> set[dt.date]:
    """The days of past operations whose amounts the NAV may have to express in another currency."""
    paid_in = {account.code: account.currency for account in accounts}
    issued_in = {row.code: row.currency for row in scope.terms()}
    declared_in = grouped(scope.rows(models.Dividend, Dividend, security=scope.securities), lambda row: row.security)
    contracts, found = {row.code: row for row in scope.contracts}, set()
    against = (row for row in scope.operations if row.security or row.contract)
    for row in against:
        if row.contract:
            wanted = {contracts[row.contract].currency}
        elif row.kind in RECEIPTS and row.security in declared_in:
            wanted = {dividend.currency for dividend in declared_in.get(row.security or "", ())}
        else:
            wanted = {issued_in[row.security or ""]}
        paying = row.kind in (paying_kinds(contracts[row.contract]) if row.contract else RECEIPTS)
        if paying and wanted != {RUB}:  # the size of a rounding difference is set in roubles
            found.add(row.date)
        if row.account and row.to_amount is None and wanted - {paid_in[row.account]}:
            found |= {row.date, min(row.settles_on, scope.date)}
            if paying:  # it may match its due at the rate of any day since
                since = contracts[row.contract].start if row.contract else dt.date.min
                found.update(days(max(since, row.date - RATES_BACK), row.date))
    return found


def _fx_rates(scope: Scope, accounts: Sequence[parties.Account]) -> tuple[market.FxRate, ...]:
    """All of the days whose prices are read, and before those only what was in force on a day of conversion."""
    if not (currencies := scope.currencies - {RUB}):
        return ()
    recent = scope.date - dt.timedelta(needs(scope.rules).long + RATES_DAYS_BACK)
    old = {day for day in _conversion_days(scope, accounts) if day < recent + dt.timedelta(RATES_DAYS_BACK)}
    oldest = min(old, default=recent) - dt.timedelta(RATES_DAYS_BACK)
    rates = scope.rows(FxRate, market.FxRate, oldest, currency={USD, *currencies})
    in_force = set()
    for series in grouped(rates, lambda row: (row.currency, row.base)).values():
        for day in (*old, *(day - DAY for day in old)):  # a cross rate may take the previous day's leg
            if position := bisect_right(series, day, key=lambda row: row.date):
                in_force.add(series[position - 1])
    return tuple(row for row in rates if row.date >= recent or row in in_force)
