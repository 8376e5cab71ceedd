"""The ruleset's section: deposits, claims and debts."""

from pydantic import ConfigDict

from funds.rules.base import Part
from navsite.text import N_


class ContractRules(Part):
    model_config = ConfigDict(title=N_("Deposits, claims and debts"))
