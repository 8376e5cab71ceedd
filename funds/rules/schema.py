"""A ruleset: one fund's rulebook as a validated document."""

from functools import lru_cache

from pydantic import ConfigDict, Field

from funds.rules.amendments import AmendmentRules
from funds.rules.base import Part
from funds.rules.closing import ClosingRules
from funds.rules.contracts import ContractRules
from funds.rules.credit import CreditRules
from funds.rules.fees import FeeRules
from funds.rules.general import CurrencyRules, NavRules
from funds.rules.securities import SecurityRules
from navsite.text import N_


class Ruleset(Part):
    model_config = ConfigDict(title=N_("Ruleset"))

    title: str = Field(min_length=1, max_length=300, title=N_("Title"))
    nav: NavRules = Field(title=N_("NAV dates and totals"))
    currencies: CurrencyRules = Field(title=N_("Currencies"))
    securities: SecurityRules = Field(title=N_("Securities"))
    contracts: ContractRules = Field(title=N_("Deposits, claims and debts"))
    credit: CreditRules = Field(title=N_("Credit risk"))
    fees: FeeRules = Field(title=N_("Fees"))
    closing: ClosingRules = Field(default_factory=ClosingRules, title=N_("Closing and reconciliation"))
    amendments: AmendmentRules = Field(default_factory=AmendmentRules, title=N_("Amending the rules"))

    def to_json(self) -> str:
        """The form in which a ruleset is stored and sealed, with every default written out."""
        return self.model_dump_json(by_alias=True)


@lru_cache(maxsize=64)
def from_json(document: str) -> Ruleset:
    return Ruleset.model_validate_json(document)
