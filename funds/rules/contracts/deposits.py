"""Rules for money at banks, and for repos."""

from decimal import Decimal
from typing import Literal

from pydantic import ConfigDict, Field

from funds.ledger.securities import SecurityKind
from funds.rules.base import Part, PerCent, Rule
from funds.rules.contracts.common import Band, MarketRate, Term, WriteDown
from navsite.text import N_, Labelled


class CashRules(Rule):
    model_config = ConfigDict(title=N_("Cash and failed banks"))

    bank_failures: list[WriteDown] = Field([], title=N_("Write-downs of accounts and deposits at a failed bank"))


class BrokerRules(Rule):
    model_config = ConfigDict(title=N_("Money at brokers"))

    risk_of_bank: bool = Field(False, title=N_("The credit risk is that of the bank where the broker keeps it"))


class WhenTested(Labelled):
    EVERY_DATE = "every_date", N_("On every NAV date")
    ONCE = "once", N_("Once, at the start")


class ShortDeposits(Labelled):
    ALWAYS = "always", N_("At any rate")
    AT_MARKET_RATE = "at_market_rate", N_("Only at a market rate")


class LongAtMarket(Labelled):
    ACCRUED = "accrued", N_("Principal and accrued interest")
    PRESENT_VALUE = "present_value", N_("Present value at the contract's rate")


class OffMarket(Labelled):
    MARKET_RATE = "market_rate", N_("The market rate")
    NEARER_EDGE = "nearer_edge", N_("The nearer edge of the band")


class MarketTest(Rule):
    model_config = ConfigDict(title=N_("Fair value, with a test of the rate"))

    method: Literal["market_test"] = Field("market_test", title=N_("Method"))
    short_term: Term = Field(title=N_("A deposit is short for a term of at most"))
    short_is_accrued: ShortDeposits = Field(title=N_("A short deposit stands at principal and interest"))
    breakable_is_short: bool = Field(False, title=N_("A deposit that can be broken without loss is short"))
    key_rate_jump: PerCent | None = Field(
        None, title=N_("No deposit stays short after a step in the key rate of more points than")
    )
    tested: WhenTested = Field(WhenTested.EVERY_DATE, title=N_("The rate is tested"))
    market_rate: MarketRate = Field(title=N_("Market rate"))
    band: Band = Field(title=N_("A contract's rate is a market rate"))
    long_at_market: LongAtMarket = Field(title=N_("A long deposit at a market rate stands at"))
    off_market: OffMarket = Field(OffMarket.MARKET_RATE, title=N_("Any other is discounted at"))
    early_termination_floor: bool = Field(False, title=N_("Never below what early termination pays"))


class AmortisedCost(Rule):
    model_config = ConfigDict(title=N_("Amortised cost"))

    method: Literal["amortised_cost"] = Field("amortised_cost", title=N_("Method"))
    straight_line_term: Term = Field(title=N_("Straight-line for a term of at most"))
    tolerance: PerCent = Field(Decimal(5), title=N_("And a difference from the effective rate of at most, per cent"))


class BankBills(Rule):
    model_config = ConfigDict(title=N_("Banks' bills and certificates of deposit"))

    as_deposits: bool = Field(False, title=N_("Bills are valued as deposits"))
    certificates_as_deposits: bool = Field(False, title=N_("Certificates of deposit are valued as deposits"))

    def covers(self, kind: SecurityKind) -> bool:
        if kind is SecurityKind.DEPOSIT_CERTIFICATE:
            return self.certificates_as_deposits
        return self.as_deposits and kind is SecurityKind.BILL


class ReposByMarket(Rule):
    model_config = ConfigDict(title=N_("Fair value, by the kind of repo"))

    method: Literal["by_market"] = Field("by_market", title=N_("Method"))
    short_term: Term = Field(title=N_("A repo is short for a term of at most"))
    exchange_clause: str = Field("", title=N_("Clause on exchange repos with banks"))
    borrowing_rate: MarketRate = Field(title=N_("Market rate for other borrowing"))
    lending_clause: str = Field("", title=N_("Clause on lending to others than banks"))
    volatility_months: int = Field(12, ge=1, le=36, title=N_("Months of history of the zero rate"))


class ReposAsDebts(Part):
    model_config = ConfigDict(title=N_("As loans and payables"))

    method: Literal["as_debts"] = Field("as_debts", title=N_("Method"))
