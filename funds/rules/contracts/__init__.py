"""The ruleset's section: deposits, claims and debts."""

from pydantic import ConfigDict, Field

from funds.rules.base import Part
from funds.rules.contracts.claims import ByCreditRisk, IncomeRules, LeaseRules, PayableRules, ReceivableRules
from funds.rules.contracts.deposits import AmortisedCost, BankBills, CashRules, MarketTest, ReposAsDebts, ReposByMarket
from navsite.text import N_


class ContractRules(Part):
    model_config = ConfigDict(title=N_("Deposits, claims and debts"))

    cash: CashRules = Field(title=N_("Cash and failed banks"))
    deposits: MarketTest | AmortisedCost = Field(discriminator="method", title=N_("Deposits"))
    bank_bills: BankBills = Field(default_factory=BankBills, title=N_("Banks' bills and certificates of deposit"))
    repos: ReposByMarket | AmortisedCost | ReposAsDebts = Field(discriminator="method", title=N_("Repos"))
    income: IncomeRules = Field(title=N_("Income due on securities"))
    receivables: ReceivableRules = Field(title=N_("Receivables and loans"))
    payables: PayableRules = Field(title=N_("Payables"))
    leases: LeaseRules = Field(title=N_("Leases"))

    @property
    def by_credit_risk(self) -> bool:
        return isinstance(self.receivables.impairment, ByCreditRisk)
