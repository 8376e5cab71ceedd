"""The ruleset's section: fees."""

from pydantic import ConfigDict

from funds.rules.base import Part
from navsite.text import N_


class FeeRules(Part):
    model_config = ConfigDict(title=N_("Fees"))
