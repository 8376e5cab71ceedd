"""The ruleset's section: securities."""

from pydantic import ConfigDict

from funds.rules.base import Part
from navsite.text import N_


class SecurityRules(Part):
    model_config = ConfigDict(title=N_("Securities"))
