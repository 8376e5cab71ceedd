"""The ruleset's section: securities."""

from pydantic import ConfigDict, Field

from funds.rules.base import Part, Rule
from navsite.text import N_


class Venue(Part):
    code: str
    russian: bool = False


class RiskFreeCurve(Part):
    currency: str
    country: str
    overnight_rate: str = ""


class Curves(Rule):
    foreign_days: int = 7
    risk_free: list[RiskFreeCurve] = [
        RiskFreeCurve(currency="USD", country="US", overnight_rate="SOFR"),
        RiskFreeCurve(currency="EUR", country="EU", overnight_rate="ESTR"),
    ]


class SecurityRules(Part):
    model_config = ConfigDict(title=N_("Securities"))

    home_venue: str = "MOEX"
    venues: list[Venue] = Field([Venue(code="MOEX", russian=True)])
    curves: Curves = Curves()
