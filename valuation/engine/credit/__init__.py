"""Credit risk: a counterparty's stage, and the value of what it owes."""

from funds.rules.credit.signs import Stage
from valuation.engine.credit.adjustment import Adjusted, value_debt
from valuation.engine.credit.stages import Standing, standing

__all__ = ["Adjusted", "Stage", "Standing", "standing", "value_debt"]
