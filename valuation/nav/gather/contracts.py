"""Contracts, income due on securities, and the rates that value them."""

from typing import Any

from funds import models
from funds.ledger import contracts, securities
from navsite.facts.records import records
from valuation.engine.facts import market
from valuation.market.models import BankRate, KeyRate
from valuation.nav.gather.scope import Scope


def widen(scope: Scope) -> None:
    scope.counterparties |= scope.ids(models.Contract, "counterparty")
    scope.currencies |= scope.ids(models.Contract, "currency")
    dividends = models.Dividend.objects.filter(security__in=scope.securities)
    scope.currencies |= set(dividends.values_list("currency", flat=True))


def facts(scope: Scope) -> dict[str, Any]:
    dividends = scope.known(models.Dividend).filter(security__in=scope.securities)
    return {
        "contracts": records(scope.known(models.Contract), contracts.Contract),
        "contract_flows": records(scope.known(models.ContractFlow), contracts.ContractFlow),
        "dividends": records(dividends, securities.Dividend),
        "key_rate": records(scope.known(KeyRate), market.KeyRate),
        "bank_rates": records(scope.known(BankRate).filter(currency__in=scope.currencies), market.BankRate),
    }
