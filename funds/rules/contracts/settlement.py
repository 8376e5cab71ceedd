"""Rules for when a payment settles what is due."""

from decimal import Decimal

from pydantic import ConfigDict, Field

from funds.rules.base import PerCent, Rule
from navsite.text import N_


class SettlementRules(Rule):
    """A remainder, either way, of up to the greater of the two figures is income or expense, and the due is settled."""

    model_config = ConfigDict(title=N_("Rounding differences in payments"))

    roubles: Decimal = Field(Decimal(1), ge=0, le=100_000, title=N_("A rounding difference is up to, roubles"))
    per_cent: PerCent = Field(Decimal("0.01"), le=5, title=N_("Or up to this per cent of the sum due"))

    def tolerance(self, amount: Decimal) -> Decimal:
        """For a sum in roubles."""
        return max(self.roubles, abs(amount) * self.per_cent / 100)
