"""The books."""

from funds.models.company import Company
from funds.models.contracts import Contract, ContractChange, ContractFlow, RentForecast
from funds.models.fees import FeeCap, FeeRate, FixedFee, PerformanceFee
from funds.models.funds import Account, Fund
from funds.models.history import EarlierNav, FundEvent, OpeningFee
from funds.models.operations import Operation
from funds.models.parties import Counterparty
from funds.models.rulesets import RulesetVersion
from funds.models.securities import BondEvent, CorporateAction, Dividend, Security

__all__ = [
    "Account",
    "BondEvent",
    "Company",
    "Contract",
    "ContractChange",
    "ContractFlow",
    "CorporateAction",
    "Counterparty",
    "Dividend",
    "EarlierNav",
    "FeeCap",
    "FeeRate",
    "FixedFee",
    "Fund",
    "FundEvent",
    "OpeningFee",
    "Operation",
    "PerformanceFee",
    "RentForecast",
    "RulesetVersion",
    "Security",
]
