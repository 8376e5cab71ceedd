"""The ruleset's section: credit risk."""

from pydantic import ConfigDict

from funds.rules.base import Part
from navsite.text import N_


class CreditRules(Part):
    model_config = ConfigDict(title=N_("Credit risk"))
