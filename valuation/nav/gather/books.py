"""The fund, its journal, accounts and counterparties, and exchange rates."""

from typing import Any

from funds import journal, models
from funds.ledger import parties
from navsite.facts.records import records
from valuation.engine.facts import market
from valuation.market.models import FxRate
from valuation.nav.gather.scope import Scope

#: Longer than any run of days off, after which a rate is missing anyway.
RATES_DAYS_BACK = 20


def widen(scope: Scope) -> None:
    scope.securities |= scope.ids(models.Operation, "security")
    scope.counterparties |= scope.ids(models.Account, "counterparty")
    scope.currencies |= scope.ids(models.Account, "currency")


def facts(scope: Scope) -> dict[str, Any]:
    currencies = scope.currencies - {"RUB"}
    rates = scope.known(FxRate, RATES_DAYS_BACK).filter(currency__in={"USD", *currencies} if currencies else ())
    return {
        "fund": records(models.Fund.objects.filter(pk=scope.fund.pk), parties.Fund)[0],
        "operations": journal.entries(scope.fund.pk, scope.date),
        "accounts": records(scope.known(models.Account), parties.Account),
        "counterparties": records(
            models.Counterparty.objects.filter(pk__in=scope.counterparties), parties.Counterparty
        ),
        "fx_rates": records(rates, market.FxRate),
    }
