"""The ruleset's section: credit risk."""

from pydantic import ConfigDict, Field

from funds.rules.base import Part, Rule
from funds.rules.credit.model import CreditModel
from funds.rules.credit.monitoring import Monitoring, SpecialControlRules
from funds.rules.credit.signs import DefaultLimits
from navsite.text import N_


class Provisions(Rule):
    model_config = ConfigDict(title=N_("Provisions by decision"))

    allowed: bool = Field(default=False, title=N_("An approved provision lowers the asset's value"))
    classified_only: bool = Field(
        default=False, title=N_("Of securities, only those available for sale or held to maturity")
    )


class CreditRules(Part):
    model_config = ConfigDict(title=N_("Credit risk"))

    provisions: Provisions = Field(default_factory=Provisions, title=N_("Provisions by decision"))
    monitoring: Monitoring = Field(default_factory=Monitoring, title=N_("Monitoring"))
    special_control: SpecialControlRules | None = Field(default=None, title=N_("Special-control list"))
    default_limits: DefaultLimits | None = Field(default=None, title=N_("Lateness that means default"))
    model: CreditModel | None = Field(default=None, title=N_("Adjustment for credit risk"))
