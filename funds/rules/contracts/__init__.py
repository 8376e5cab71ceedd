"""The ruleset's section: deposits, claims and debts."""

from pydantic import ConfigDict, Field

from funds.rules.base import Part
from funds.rules.contracts.claims import (
    ByCreditRisk,
    Discounting,
    IncomeRules,
    LeaseRules,
    PayableRules,
    ReceivableRules,
)
from funds.rules.contracts.common import MarketRate, VolatilityBand
from funds.rules.contracts.deposits import (
    AmortisedCost,
    BankBills,
    BrokerRules,
    CashRules,
    MarketTest,
    ReposAsDebts,
    ReposByMarket,
    WhenTested,
)
from funds.rules.contracts.settlement import SettlementRules
from navsite.text import N_


class ContractRules(Part):
    model_config = ConfigDict(title=N_("Deposits, claims and debts"))

    cash: CashRules = Field(title=N_("Cash and failed banks"))
    brokers: BrokerRules = Field(default_factory=lambda: BrokerRules.model_validate({}), title=N_("Money at brokers"))
    deposits: MarketTest | AmortisedCost = Field(discriminator="method", title=N_("Deposits"))
    bank_bills: BankBills = Field(
        default_factory=lambda: BankBills.model_validate({}), title=N_("Banks' bills and certificates of deposit")
    )
    repos: ReposByMarket | AmortisedCost | ReposAsDebts = Field(discriminator="method", title=N_("Repos"))
    income: IncomeRules = Field(title=N_("Income due on securities"))
    receivables: ReceivableRules = Field(title=N_("Receivables and loans"))
    payables: PayableRules = Field(title=N_("Payables"))
    leases: LeaseRules = Field(title=N_("Leases"))
    settlement: SettlementRules = Field(
        default_factory=lambda: SettlementRules.model_validate({}), title=N_("Rounding differences in payments")
    )

    @property
    def by_credit_risk(self) -> bool:
        return isinstance(self.receivables.impairment, ByCreditRisk)

    @property
    def tests_once(self) -> bool:
        return isinstance(self.deposits, MarketTest) and self.deposits.tested is WhenTested.ONCE

    @property
    def _discountings(self) -> list[Discounting]:
        return [rule for rule in (self.receivables.discounting, self.payables.discounting) if rule]

    @property
    def market_rates(self) -> list[MarketRate]:
        """Every way in which a published rate is adjusted."""
        deposits = [self.deposits.market_rate] if isinstance(self.deposits, MarketTest) else []
        repos = [self.repos.borrowing_rate] if isinstance(self.repos, ReposByMarket) else []
        return [*deposits, *repos, *(rule.market_rate for rule in self._discountings), self.leases.market_rate]

    @property
    def months_of_rates(self) -> int:
        """How many published months the longest test reads."""
        bands = [getattr(self.deposits, "band", None), *(rule.own_rate_within for rule in self._discountings)]
        return max((band.months for band in bands if isinstance(band, VolatilityBand)), default=1)
